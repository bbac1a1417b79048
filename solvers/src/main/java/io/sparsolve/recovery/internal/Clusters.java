package io.sparsolve.recovery.internal;

import io.sparsolve.HostSparseMatrix;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Sorts sparse unit columns into small clusters, so that those that are much alike share one. */
final class Clusters {
  private static final int LARGEST = 96;

  /** Only entries this near to a column's largest are compared, which keeps the pairs few. */
  private static final double PROMINENT = 0.2;

  private static final double ALIKE = 0.03;

  /** A row with more prominent entries than this links only the nearest in the list. */
  private static final int MOST_PER_ROW = 64;

  private Clusters() {}

  /** Takes the columns as the rows of a matrix, and joins the most alike first. */
  static int[][] of(HostSparseMatrix columns) {
    int n = columns.rows();
    int[] parent = IntStream.range(0, n).toArray();
    int[] sizes = new int[n];
    Arrays.fill(sizes, 1);
    long[] links = links(columns);
    Arrays.sort(links);
    for (int k = links.length - 1; k >= 0; k--) {
      int one = root(parent, (int) (links[k] >> 26) & ((1 << 26) - 1));
      int other = root(parent, (int) links[k] & ((1 << 26) - 1));
      if (one != other && sizes[one] + sizes[other] <= LARGEST) {
        parent[other] = one;
        sizes[one] += sizes[other];
      }
    }
    int[][] members = new int[n][];
    for (int j = n - 1; j >= 0; j--) {
      int root = root(parent, j);
      members[root] = members[root] == null ? new int[sizes[root]] : members[root];
      members[root][--sizes[root]] = j;
    }
    return Arrays.stream(members).filter(Objects::nonNull).toArray(int[][]::new);
  }

  /** A link holds its strength above the numbers of its two columns. */
  private static long[] links(HostSparseMatrix columns) {
    int[] starts = columns.rowStarts();
    int[] rows = columns.columnIndices();
    double[] values = columns.values();
    // Each row has a chain of the prominent entries that earlier columns have in it.
    int[] last = new int[columns.columns()];
    Arrays.fill(last, -1);
    double[] least = new double[columns.rows()];
    int prominent = 0;
    for (int j = 0; j < least.length; j++) {
      double own =
          PROMINENT
              * Arrays.stream(values, starts[j], starts[j + 1]).map(Math::abs).max().orElse(0);
      least[j] = own;
      prominent +=
          (int)
              Arrays.stream(values, starts[j], starts[j + 1])
                  .filter(v -> Math.abs(v) >= own)
                  .count();
    }
    int[] before = new int[prominent];
    int[] owner = new int[prominent];
    double[] entry = new double[prominent];
    int next = 0;
    double[] overlap = new double[columns.rows()];
    int[] met = new int[columns.rows()];
    boolean[] isMet = new boolean[columns.rows()];
    LongStream.Builder links = LongStream.builder();
    for (int j = 0; j < columns.rows(); j++) {
      int count = 0;
      for (int k = starts[j]; k < starts[j + 1]; k++) {
        if (Math.abs(values[k]) >= least[j]) {
          for (int m = last[rows[k]], seen = 0;
              m >= 0 && seen < MOST_PER_ROW;
              m = before[m], seen++) {
            if (!isMet[owner[m]]) {
              isMet[owner[m]] = true;
              met[count++] = owner[m];
            }
            overlap[owner[m]] += values[k] * entry[m];
          }
          before[next] = last[rows[k]];
          owner[next] = j;
          entry[next] = values[k];
          last[rows[k]] = next++;
        }
      }
      for (int other : Arrays.copyOf(met, count)) {
        if (Math.abs(overlap[other]) > ALIKE) {
          links.add(
              (long) (1000 * Math.min(1, Math.abs(overlap[other]))) << 52 | (long) j << 26 | other);
        }
        overlap[other] = 0;
        isMet[other] = false;
      }
    }
    return links.build().toArray();
  }

  private static int root(int[] parent, int member) {
    int root = member;
    while (parent[root] != root) {
      parent[root] = parent[parent[root]];
      root = parent[root];
    }
    return root;
  }
}
