package io.sparsolve.fit.internal.subset;

import io.sparsolve.fit.internal.newton.ExactColumns;
import io.sparsolve.fit.internal.newton.QrNewton;
import io.sparsolve.fit.internal.objective.Curvature;
import io.sparsolve.fit.internal.objective.Design;
import io.sparsolve.fit.internal.objective.Effort;
import io.sparsolve.fit.internal.objective.MeanLoss;
import io.sparsolve.fit.internal.objective.Regulariser;
import io.sparsolve.internal.driver.Driver;
import io.sparsolve.internal.driver.Iteration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An iterated local search over subsets. A descent adds, drops and swaps single features, with all
 * the others refitted, until no such move gains. Each further step shakes the best subset and
 * descends again. For the squared loss the {@link Tableau} is exact. For the others it only
 * proposes moves, and a fit decides.
 */
final class SwapSearch implements Iteration {
  /** The proposals of each kind that are fitted, if the model is not exact. */
  private static final int PROPOSALS = 4;

  /** The shakes in a row that may gain nothing in a single fit. */
  private static final int PATIENCE = 100;

  private static final int SHAKES_BETWEEN_REBUILDS = 16;

  private final Design design;
  private final ExactColumns columns;
  private final QrNewton newton;
  private final MeanLoss loss;
  private final Driver driver;
  private final SplittableRandom random;
  private final int patience;
  private Regulariser penalty;
  private double tolerance;
  private Tableau tableau;
  private Subset current;
  private Subset best;
  private int fruitless;
  private int shakes;

  /** The solver must be at w = 0. */
  SwapSearch(
      Design design,
      ExactColumns columns,
      QrNewton newton,
      Regulariser penalty,
      Effort effort,
      Driver driver) {
    this.design = design;
    this.columns = columns;
    this.newton = newton;
    this.penalty = penalty;
    this.driver = driver;
    loss = newton.loss();
    random = new SplittableRandom(driver.settings().seed());
    patience = (int) effort.of(loss.isQuadratic() ? PATIENCE : PATIENCE / 4.0);
    tableau = newTableau();
    best = new Subset(new int[0], new double[design.columns()], loss.value());
    current = best;
  }

  /** Returns the best subset so far. */
  Subset best() {
    return best;
  }

  /** Descends from the last answer, and from a rival too if that is better still. */
  void begin(Regulariser penalty, double tolerance, @Nullable Subset rival) {
    this.penalty = penalty;
    this.tolerance = tolerance;
    fruitless = 0;
    for (Subset start : rival == null ? List.of(best) : List.of(best, rival)) {
      if (start.cost(penalty) <= best.cost(penalty)) {
        adopt(fit(start.features(), start.u()), /* afresh= */ false);
        descend();
        var _ = keepIfBetter();
      }
    }
  }

  void offer(int[] features) {
    Subset offered = fit(features, best.u());
    best = offered.cost(penalty) < best.cost(penalty) ? offered : best;
  }

  @Override
  public List<String> measures() {
    return List.of("shakes_left", "objective", "nonzeros");
  }

  @Override
  public void step(double[] measures) {
    if (fruitless < patience && best.value() > slack()) {
      newton.moveTo(best.u());
      adopt(best, ++shakes % SHAKES_BETWEEN_REBUILDS == 0);
      shake();
      descend();
      fruitless = keepIfBetter() ? 0 : fruitless + 1;
    } else {
      fruitless = patience;
    }
    measures[0] = patience - fruitless;
    measures[1] = best.cost(penalty) + loss.infimum();
    measures[2] = best.features().length;
  }

  /** Either replaces some members by the best outsiders, or takes in more and sheds the weakest. */
  private void shake() {
    int size = tableau.size();
    int count = 1 + random.nextInt(Math.min(size, 2 + random.nextInt(1 + size / 2)) + 1);
    if (random.nextBoolean()) {
      List<Integer> members = new ArrayList<>(Arrays.stream(tableau.members()).boxed().toList());
      Collections.shuffle(members, random);
      List<Integer> leaving = members.subList(0, Math.min(count, size));
      for (int j : leaving) {
        tableau.apply(new Tableau.Move(j, -1, 0));
        tableau.bar(j, true);
      }
      force(count, () -> tableau.additions(1));
      leaving.forEach(j -> tableau.bar(j, false));
    } else {
      force(count, () -> tableau.additions(3));
      force(
          Math.min(count, 3),
          () -> tableau.swaps(1).stream().filter(move -> move.change() < 0).toList());
    }
    int wanted = penalty.weight() == 0 ? penalty.mostNonzeros() : size + random.nextInt(3);
    force(tableau.size() - wanted, () -> tableau.removals(1));
    int[] members = tableau.members();
    if (loss.isQuadratic()) {
      current = new Subset(members, tableau.coefficients(), tableau.value());
    } else {
      adopt(fit(members, best.u()), /* afresh= */ false);
    }
  }

  /** Makes one of the listed moves, at random, several times over. */
  private void force(int times, Supplier<List<Tableau.Move>> moves) {
    for (int k = 0; k < times; k++) {
      List<Tableau.Move> listed = moves.get();
      if (!listed.isEmpty()) {
        tableau.apply(listed.get(random.nextInt(listed.size())));
      }
    }
  }

  private void descend() {
    int count = loss.isQuadratic() ? 1 : PROPOSALS;
    // Rounding in the tableau could otherwise make moves go round in a circle.
    for (int moves = 0;
        moves < 100 + 20 * tableau.size()
            && current.value() > slack()
            && driver.interruption() == null;
        moves++) {
      boolean moved =
          (penalty.weight() > 0 && tries(tableau.removals(count), -penalty.weight()))
              || (tableau.size() < penalty.mostNonzeros()
                  && tries(tableau.additions(count), penalty.weight()))
              || tries(tableau.swaps(count), 0);
      if (!moved) {
        return;
      }
    }
  }

  /** Makes the first of the moves that gains, given what the penalty charges for it. */
  private boolean tries(List<Tableau.Move> moves, double charge) {
    for (Tableau.Move move : moves) {
      if (loss.isQuadratic()) {
        if (move.change() + charge < -slack()) {
          tableau.apply(move);
          current = new Subset(tableau.members(), tableau.coefficients(), tableau.value());
          return true;
        }
      } else if (move.change() + charge < Math.abs(move.change()) * (charge == 0 ? 2 : 0.5)) {
        int[] features =
            IntStream.concat(Arrays.stream(current.features()), IntStream.of(move.in()))
                .filter(j -> j >= 0 && j != move.out())
                .toArray();
        Subset next = fit(features, current.u());
        if (next.cost(penalty) < current.cost(penalty) - slack()) {
          adopt(next, /* afresh= */ false);
          return true;
        }
      }
    }
    return false;
  }

  /** The tableau's own values have its rounding, so a fit has the last word. */
  private boolean keepIfBetter() {
    if (!(current.cost(penalty) < best.cost(penalty) - slack())) {
      return false;
    }
    Subset fitted = fit(current.features(), current.u());
    boolean better = fitted.cost(penalty) < best.cost(penalty) - slack();
    best = better ? fitted : best;
    if (better && !loss.isQuadratic() && patience > 0 && !newton.separatesAll()) {
      tableau = newTableau();
    }
    return better;
  }

  private Subset fit(int[] features, double[] start) {
    var _ = newton.fit(features, start, penalty.smoothPart(), tolerance);
    // Separated classes have the infimum 0, however far the steps went.
    return new Subset(
        features, newton.coefficients(), newton.separatesAll() ? 0 : newton.objective());
  }

  /** The loss must be at the subset's fit. */
  private void adopt(Subset subset, boolean afresh) {
    current = subset;
    tableau.select(subset.features(), afresh);
    tableau.centre(subset, design.gradient(loss), curvature().total());
  }

  private Tableau newTableau() {
    return new Tableau(design, columns, curvature(), penalty.ridge());
  }

  private Curvature curvature() {
    return loss.curvature(loss.hasStraightParts() ? 0.1 : 0);
  }

  private double slack() {
    return tolerance * loss.scale();
  }
}
