package io.sparsolve.fit.internal.objective;

import io.sparsolve.fit.FitOptions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A partition of coefficients into the groups of a group lasso, each with a weight. */
public final class Groups {
  private final int[] groupOf;
  private final int[][] members;
  private final double[] weights;

  private Groups(int[] labels, IntToDoubleFunction weightOfLabel) {
    Map<Integer, List<Integer>> byLabel = new LinkedHashMap<>();
    for (int j = 0; j < labels.length; j++) {
      byLabel.computeIfAbsent(labels[j], _ -> new ArrayList<>()).add(j);
    }
    members =
        byLabel.values().stream()
            .map(list -> list.stream().mapToInt(j -> j).toArray())
            .toArray(int[][]::new);
    weights = byLabel.keySet().stream().mapToDouble(weightOfLabel::applyAsDouble).toArray();
    groupOf = new int[labels.length];
    for (int g = 0; g < members.length; g++) {
      for (int j : members[g]) {
        groupOf[j] = g;
      }
    }
  }

  /**
   * Weighs each group by the root of the number of its penalised features. Null means no groups.
   */
  static @Nullable Groups of(FitOptions options) {
    int[] labels = options.groups();
    Map<Integer, Integer> sizes = new HashMap<>();
    Arrays.stream(labels).forEach(label -> sizes.merge(label, 1, Integer::sum));
    Arrays.stream(options.unpenalised())
        .forEach(
            j -> sizes.computeIfPresent(labels.length == 0 ? 0 : labels[j], (_, size) -> size - 1));
    return sizes.size() == labels.length
        ? null
        : new Groups(labels, label -> Math.sqrt(Math.max(1, sizes.getOrDefault(label, 1))));
  }

  /** Returns the partition of the listed coefficients, by their positions in the list. */
  Groups restrictedTo(int[] listed) {
    return new Groups(Arrays.stream(listed).map(j -> groupOf[j]).toArray(), g -> weights[g]);
  }

  public int count() {
    return members.length;
  }

  public int[] members(int group) {
    return members[group];
  }

  public double weight(int group) {
    return weights[group];
  }

  /** Returns all members of the groups that the listed coefficients are in. */
  public IntStream completed(int[] listed) {
    return Arrays.stream(listed)
        .map(j -> groupOf[j])
        .distinct()
        .flatMap(g -> Arrays.stream(members[g]));
  }

  public double norm(int group, double[] u) {
    double squares = 0;
    for (int j : members[group]) {
      squares += u[j] * u[j];
    }
    return Math.sqrt(squares);
  }
}
