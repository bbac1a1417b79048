package io.sparsolve.fit.internal.objective;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The Hessian H of the mean loss by the scores, at one point. It is diagonal, less a multiple of
 * ppᵀ in each row that has several scores. The free columns follow every move of the scores, so
 * what a move meets is the profiled Hessian H − Σ aaᵀ, over the {@link #absorbed} vectors a.
 */
public final class Curvature {
  /** Keeps a saturated row's curvature, and its square, from underflowing. */
  static final double LEAST = 1e-100;

  private final double[] diagonal;
  private final double @Nullable [] probabilities;
  private final double[] couplings;
  private final FreeColumns free;
  private final int rows;
  private @Nullable List<double[]> absorbed;

  /** Row a has the combination of free directions whose image is absorbed vector a. */
  private final List<double[]> combinations = new ArrayList<>();

  Curvature(
      double[] diagonal, double @Nullable [] probabilities, double[] couplings, FreeColumns free) {
    this.diagonal = diagonal;
    this.probabilities = probabilities;
    this.couplings = couplings;
    this.free = free;
    rows = couplings.length;
  }

  /** Returns the diagonal of H in one class's scores. */
  public double[] diagonal(int k) {
    double[] own = Vectors.part(diagonal, k, rows);
    for (int i = 0; probabilities != null && i < rows; i++) {
      double p = probabilities[k * rows + i];
      own[i] = Math.max(own[i] - couplings[i] * p * p, Math.ulp(1.0) * own[i]);
    }
    return own;
  }

  /** Returns Hd. */
  public double[] times(double[] d) {
    double[] image = new double[d.length];
    for (int at = 0; at < d.length; at++) {
      image[at] = diagonal[at] * d[at];
    }
    if (probabilities != null) {
      double[] means = means(probabilities, d);
      for (int first = 0; first < d.length; first += rows) {
        for (int i = 0; i < rows; i++) {
          image[first + i] -= couplings[i] * probabilities[first + i] * means[i];
        }
      }
    }
    return image;
  }

  /** Returns the part of Hd in one class's scores. */
  public double[] times(double[] d, int k) {
    double[] p = Objects.requireNonNull(probabilities);
    double[] image = means(p, d);
    for (int i = 0, at = k * rows; i < rows; i++, at++) {
      image[i] = diagonal[at] * d[at] - couplings[i] * p[at] * image[i];
    }
    return image;
  }

  /** Returns (H − Σ aaᵀ)d. */
  public double[] profiledTimes(double[] d) {
    double[] image = times(d);
    for (double[] vector : absorbed()) {
      Vectors.add(-Vectors.dot(vector, d), vector, image, d.length);
    }
    return image;
  }

  /** Returns Lᵀd, where H = LLᵀ. With several scores in a row, H must be undamped. */
  public double[] root(double[] d) {
    double[] means = probabilities == null ? new double[rows] : means(probabilities, d);
    double[] image = new double[d.length];
    for (int first = 0; first < d.length; first += rows) {
      for (int i = 0; i < rows; i++) {
        image[first + i] = Math.sqrt(diagonal[first + i]) * (d[first + i] - means[i]);
      }
    }
    return image;
  }

  /** Returns Hq for each q of a basis of the free directions that is orthonormal under H. */
  public List<double[]> absorbed() {
    if (absorbed == null) {
      absorbed = new ArrayList<>();
      for (int a = 0; a < free.directions(); a++) {
        double[] image = times(free.direction(a));
        double[] combination = new double[free.directions()];
        combination[a] = 1;
        double whole = free.along(a, image);
        for (int b = 0; b < absorbed.size(); b++) {
          double share = free.along(a, absorbed.get(b));
          Vectors.add(-share, absorbed.get(b), image, image.length);
          Vectors.add(-share, combinations.get(b), combination, a);
        }
        double rest = free.along(a, image);
        if (rest > 1e-14 * whole) {
          absorbed.add(Vectors.scaled(1 / Math.sqrt(rest), image));
          combinations.add(Vectors.scaled(1 / Math.sqrt(rest), combination));
        }
      }
    }
    return absorbed;
  }

  /** Returns the Newton step of the free coefficients, given the slopes along their directions. */
  double[] freeStep(double[] slopes) {
    var _ = absorbed();
    double[] step = new double[slopes.length];
    for (double[] combination : combinations) {
      Vectors.add(-Vectors.dot(combination, slopes), combination, step, step.length);
    }
    return step;
  }

  /** Returns about dᵀHd, given Hd. It has no cancellation where that is nearly 0. */
  public double energy(double[] image) {
    double energy = 0;
    for (int at = 0; at < image.length; at++) {
      energy += diagonal[at] > 0 ? image[at] * image[at] / diagonal[at] : 0;
    }
    return energy;
  }

  /** Returns the sum of the diagonal. */
  public double total() {
    return Vectors.sum(diagonal, diagonal.length);
  }

  /** Returns how much the diagonal differs from another's, as a share of its sum. */
  public double change(Curvature other) {
    double change = 0;
    for (int at = 0; at < diagonal.length; at++) {
      change += Math.abs(diagonal[at] - other.diagonal[at]);
    }
    return change / total();
  }

  /** Says whether every entry is within a factor of the other's, and so every quadratic form. */
  public boolean isWithin(double factor, Curvature other) {
    for (int at = 0; at < diagonal.length; at++) {
      if (diagonal[at] > factor * other.diagonal[at]
          || other.diagonal[at] > factor * diagonal[at]) {
        return false;
      }
    }
    return true;
  }

  private double[] means(double[] p, double[] d) {
    double[] means = new double[rows];
    for (int first = 0; first < d.length; first += rows) {
      for (int i = 0; i < rows; i++) {
        means[i] += p[first + i] * d[first + i];
      }
    }
    return means;
  }
}
