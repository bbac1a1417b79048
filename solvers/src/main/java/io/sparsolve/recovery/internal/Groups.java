package io.sparsolve.recovery.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Which unknowns are zero together. The two parts of a complex entry are a group, so is a row of x
 * where the right-hand sides share a support, and so is whatever the caller has labelled alike.
 */
final class Groups {
  /**
   * How the unknowns of a real problem stand for the caller's.
   *
   * @param labels each unknown's group, counted from 0 without gaps
   * @param rarity for each group, a factor on the odds that it is zero; 0 if it is known not to be
   * @param wanted how many unknowns are x; any after them are errors in c
   * @param copies the matrix is block diagonal, with this many equal blocks
   * @param orthogonal whether the columns in each group are orthogonal
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed once made.
  record Layout(int[] labels, double[] rarity, int wanted, int copies, boolean orthogonal) {}

  /** Every unknown by itself. */
  static final Groups NONE =
      new Groups(new Layout(new int[0], new double[0], Integer.MAX_VALUE, 1, true));

  /** Stands for a rarity of 0 where a logarithm is taken. */
  static final double CERTAIN = 1e-12;

  final int[] starts;
  final int[] members;
  private final Layout layout;
  private final int[] known;

  Groups(Layout layout) {
    this.layout = layout;
    starts = new int[layout.rarity.length + 1];
    for (int label : layout.labels) {
      starts[label + 1]++;
    }
    Arrays.parallelPrefix(starts, Integer::sum);
    members = new int[layout.labels.length];
    int[] next = starts.clone();
    for (int j = 0; j < members.length; j++) {
      members[next[layout.labels[j]]++] = j;
    }
    known = IntStream.range(0, members.length).filter(j -> rarity(j) == 0).toArray();
  }

  boolean isNone() {
    return members.length == 0;
  }

  int copies() {
    return layout.copies;
  }

  /** Says whether the members of a group can be weighed one by one, and quickly. */
  boolean areSmallAndOrthogonal() {
    return layout.orthogonal
        && IntStream.range(1, starts.length).allMatch(g -> starts[g] - starts[g - 1] <= 8);
  }

  boolean isWanted(int column) {
    return column < layout.wanted;
  }

  double[] rarities() {
    return layout.rarity;
  }

  double rarity(int column) {
    return isNone() ? 1 : layout.rarity[layout.labels[column]];
  }

  /** Returns how many groups have to be chosen from, among this many unknowns. */
  int choices(int unknowns) {
    return isNone() ? unknowns : layout.rarity.length;
  }

  /** Returns these columns with the rest of their groups, and the groups that are known. */
  int[] closed(int[] columns) {
    return isNone()
        ? columns
        : IntStream.concat(IntStream.of(known), IntStream.of(columns))
            .map(j -> layout.labels[j])
            .distinct()
            .flatMap(g -> Arrays.stream(members, starts[g], starts[g + 1]))
            .toArray();
  }

  /** Returns the groups of a list of columns, in which an unknown is its position in the list. */
  Groups among(int[] columns) {
    if (isNone()) {
      return this;
    }
    int[][] groups = partition(columns);
    int[] labels = new int[columns.length];
    double[] rarity = new double[groups.length];
    for (int g = 0; g < groups.length; g++) {
      rarity[g] = rarity(columns[groups[g][0]]);
      for (int k : groups[g]) {
        labels[k] = g;
      }
    }
    return new Groups(new Layout(labels, rarity, columns.length, 1, layout.orthogonal));
  }

  /** Sorts the positions in a list of columns by group. */
  int[][] partition(int[] columns) {
    if (isNone()) {
      int[][] singles = new int[columns.length][];
      Arrays.setAll(singles, k -> new int[] {k});
      return singles;
    }
    Map<Integer, IntStream.Builder> found = new LinkedHashMap<>();
    for (int k = 0; k < columns.length; k++) {
      found.computeIfAbsent(layout.labels[columns[k]], _ -> IntStream.builder()).add(k);
    }
    return found.values().stream().map(list -> list.build().toArray()).toArray(int[][]::new);
  }

  /** Replaces each value by the mean over its group. */
  double[] averaged(double[] values) {
    double[] means = values.clone();
    for (int g = 0; g + 1 < starts.length; g++) {
      double sum = 0;
      for (int k = starts[g]; k < starts[g + 1]; k++) {
        sum += values[members[k]];
      }
      for (int k = starts[g]; k < starts[g + 1]; k++) {
        means[members[k]] = sum / (starts[g + 1] - starts[g]);
      }
    }
    return means;
  }

  /**
   * Returns the strongest whole groups of a fit that have about {@code count} entries, at least
   * one.
   */
  int[] strongest(SparseFit fit, int count) {
    if (isNone() || count == 0) {
      return fit.strongest(count);
    }
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record Group(int[] positions, double power) {}
    List<Group> groups = new ArrayList<>();
    for (int[] positions : partition(fit.support())) {
      double power =
          IntStream.of(positions)
              .mapToDouble(k -> fit.values()[k] * fit.values()[k])
              .average()
              .orElse(0);
      groups.add(new Group(positions, power));
    }
    groups.sort(Comparator.comparingDouble(group -> -group.power));
    IntStream.Builder chosen = IntStream.builder();
    int taken = 0;
    for (Group group : groups) {
      if (taken > 0 && taken + group.positions.length > count) {
        break;
      }
      taken += group.positions.length;
      IntStream.of(group.positions).forEach(k -> chosen.add(fit.support()[k]));
    }
    return chosen.build().toArray();
  }
}
