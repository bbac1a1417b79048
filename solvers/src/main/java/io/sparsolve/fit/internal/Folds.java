package io.sparsolve.fit.internal;

import io.sparsolve.InvalidInputException;
import io.sparsolve.coordinate.internal.Shuffle;
import io.sparsolve.fit.FitOptions;
import io.sparsolve.fit.FoldCriterion;
import io.sparsolve.fit.PathOptions;
import io.sparsolve.fit.internal.objective.Requirements;
import io.sparsolve.fit.internal.objective.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Deals rows into folds, and refuses folds that cannot be fitted or judged. */
final class Folds {
  private final List<BitSet> folds = new ArrayList<>();
  private final double[] rowWeights;

  private Folds(double[] y, FitOptions options, PathOptions path, long seed) {
    rowWeights =
        options.rowWeights().length == 0 ? Vectors.filled(y.length, 1) : options.rowWeights();
    if (path.foldOfRow().length > 0) {
      gather(path.foldOfRow());
    } else if (path.folds() > 0) {
      deal(y, options.loss().classifies(), path.folds(), seed);
    }
    for (int fold = 0; fold < folds.size(); fold++) {
      BitSet rows = folds.get(fold);
      String place = "fold %s of %s".formatted(fold + 1, folds.size());
      long labels =
          rows.stream()
              .filter(i -> rowWeights[i] > 0)
              .mapToDouble(i -> y[i])
              .distinct()
              .limit(2)
              .count();
      if (labels < (path.criterion() == FoldCriterion.AUC ? 2 : 1)) {
        throw new InvalidInputException(
            place
                + (labels == 0
                    ? " has no row with a weight above 0"
                    : " holds one class only, so it has no AUC"));
      }
      try {
        Requirements.ofTargets(options, y, rows);
      } catch (InvalidInputException e) {
        throw new InvalidInputException("without " + place + ", " + e.getMessage(), e);
      }
    }
  }

  /** Returns the rows that each fold holds out. */
  static List<BitSet> of(double[] y, FitOptions options, PathOptions path, long seed) {
    return new Folds(y, options, path, seed).folds;
  }

  private void gather(int[] foldOfRow) {
    if (foldOfRow.length != rowWeights.length) {
      throw new InvalidInputException(
          "there are %s fold numbers for %s rows".formatted(foldOfRow.length, rowWeights.length));
    }
    Map<Integer, BitSet> byNumber = new TreeMap<>();
    for (int i = 0; i < foldOfRow.length; i++) {
      byNumber.computeIfAbsent(foldOfRow[i], _ -> new BitSet()).set(i);
    }
    folds.addAll(byNumber.values());
  }

  private void deal(double[] y, boolean byClass, int count, long seed) {
    int[] order =
        Arrays.stream(Shuffle.of(y.length, new SplittableRandom(seed)))
            .filter(i -> rowWeights[i] > 0)
            .toArray();
    if (count > order.length) {
      throw new InvalidInputException(
          count + " folds need at least as many rows, not " + order.length);
    }
    if (byClass) {
      // Dealing one class after another gives each fold its share of all.
      Collection<List<Integer>> classes =
          Arrays.stream(order)
              .boxed()
              .collect(Collectors.groupingBy(i -> -y[i], TreeMap::new, Collectors.toList()))
              .values();
      if (classes.size() < 2 || classes.stream().anyMatch(rows -> rows.size() < 2)) {
        throw new InvalidInputException("cross-validation needs at least 2 rows of each class");
      }
      order = classes.stream().flatMap(List::stream).mapToInt(i -> i).toArray();
    }
    for (int k = 0; k < order.length; k++) {
      if (k < count) {
        folds.add(new BitSet());
      }
      folds.get(k % count).set(order[k]);
    }
  }
}
