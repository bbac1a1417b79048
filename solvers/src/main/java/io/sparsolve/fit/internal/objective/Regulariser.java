package io.sparsolve.fit.internal.objective;

import io.sparsolve.fit.FitOptions;
import io.sparsolve.fit.Penalty;
import io.sparsolve.internal.prox.ScalarPenalty;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The charge on one coefficient: a sparsity penalty plus (ridge/2)·u². With groups, the sparsity
 * penalty is on their norms, which only the methods on whole vectors know.
 */
public record Regulariser(
    Penalty kind,
    double weight,
    double ridge,
    ScalarPenalty sparsity,
    boolean nonNegative,
    @Nullable Groups groups,
    int mostNonzeros) {
  public static Regulariser of(FitOptions options) {
    Penalty kind = options.sparsity();
    double weight = options.weight(kind);
    ScalarPenalty sparsity =
        switch (kind) {
          case L1, L2 -> ScalarPenalty.l1(weight);
          case L0 -> ScalarPenalty.l0(weight);
          case MCP -> ScalarPenalty.mcp(weight, options.concavity());
          case SCAD -> ScalarPenalty.scad(weight, options.concavity());
        };
    double ridge = options.weight(Penalty.L2);
    int most = options.subsetSize().orElse(Integer.MAX_VALUE);
    return weight == 0
        ? new Regulariser(
            Penalty.L1, 0, ridge, ScalarPenalty.ZERO, options.nonNegative(), null, most)
        : new Regulariser(
            kind, weight, ridge, sparsity, options.nonNegative(), Groups.of(options), most);
  }

  /** Returns the penalty of the listed coefficients, by their positions in the list. */
  public Regulariser restrictedTo(int[] listed) {
    return groups == null
        ? this
        : new Regulariser(
            kind, weight, ridge, sparsity, nonNegative, groups.restrictedTo(listed), mostNonzeros);
  }

  /** Returns the ridge alone. */
  public Regulariser smoothPart() {
    return new Regulariser(
        Penalty.L1, 0, ridge, ScalarPenalty.ZERO, false, null, Integer.MAX_VALUE);
  }

  public boolean isSmooth() {
    return weight == 0 && !nonNegative;
  }

  public boolean isConvex() {
    return kind == Penalty.L1;
  }

  public boolean hasGap() {
    return isConvex() && (weight > 0 || ridge > 0);
  }

  public double value(double u) {
    return u == 0 ? 0 : sparsity.value(u) + ridge * u * u / 2;
  }

  public double total(double[] u) {
    double total = 0;
    if (groups != null) {
      for (int g = 0; g < groups.count(); g++) {
        total += weight * groups.weight(g) * groups.norm(g, u);
      }
      return total + ridge * Vectors.dot(u, u) / 2;
    }
    for (double entry : u) {
      total += value(entry);
    }
    return total;
  }

  /** Returns a minimiser of value(v) + (v − u)²/(2·step). */
  public double prox(double u, double step) {
    double shrink = 1 / (1 + step * ridge);
    return sparsity.prox((nonNegative ? Math.max(u, 0) : u) * shrink, step * shrink);
  }

  /**
   * Returns the slope of the sparsity penalty at |u|. That penalty is concave in |u|, so this
   * tangent lies above it.
   */
  public double slope(double u) {
    double size = Math.abs(u);
    double gamma = sparsity.second();
    return switch (kind) {
      case L1, L2 -> weight;
      case L0 -> size == 0 ? Double.POSITIVE_INFINITY : 0;
      case MCP -> Math.max(0, weight - size / gamma);
      case SCAD -> Math.clamp((gamma * weight - size) / (gamma - 1), 0, weight);
    };
  }

  /** Returns how hard a gradient pulls a zero coefficient in a direction that it may take. */
  public double pull(double gradient) {
    return nonNegative ? Math.max(-gradient, 0) : Math.abs(gradient);
  }

  /**
   * Returns a gradient that pulls each coefficient alone as hard as this one pulls its group, for
   * the group's weight. Without groups that is the gradient itself.
   */
  public double[] pooled(double[] gradient) {
    if (groups == null) {
      return gradient;
    }
    double[] pulls = Arrays.stream(gradient).map(this::pull).toArray();
    for (int g = 0; g < groups.count(); g++) {
      double pull = groups.norm(g, pulls) / groups.weight(g);
      for (int j : groups.members(g)) {
        pulls[j] = -pull;
      }
    }
    return pulls;
  }

  /** Returns the least weight at which a zero coefficient with this gradient stays zero. */
  public double entryWeight(double gradient, double curvature) {
    double size = pull(gradient);
    double total = curvature + ridge;
    double gamma = sparsity.second();
    return switch (kind) {
      case L1, L2 -> size;
      case L0 -> size * size / (2 * total);
      case MCP -> size * Math.max(1, 1 / Math.sqrt(total * gamma));
      case SCAD -> size * Math.max(1, 1 / Math.sqrt(total * (gamma + 1)));
    };
  }

  /** Says whether scaling all of u up would cost nothing. */
  public boolean isFlatBeyond(double[] u) {
    for (double entry : u) {
      if (entry != 0 && (ridge > 0 || slope(entry) > 0)) {
        return false;
      }
    }
    return ridge == 0;
  }
}
