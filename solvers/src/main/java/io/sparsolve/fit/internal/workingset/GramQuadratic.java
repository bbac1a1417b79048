package io.sparsolve.fit.internal.workingset;

import io.sparsolve.fit.internal.objective.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A quadratic whose Hessian is held in full, so that a step does not depend on the row count. */
final class GramQuadratic implements Quadratic {
  private double[][] hessian = new double[0][];
  private double[] slopes = new double[0];
  private int size;

  /** Returns the number of leading slots whose entries are known. */
  int size() {
    return size;
  }

  void clear() {
    size = 0;
  }

  /** Rearranges as {@link WorkingColumns#keep} does. All slots must be known. */
  void keep(int[] kept) {
    int[] moved = IntStream.range(0, kept.length).filter(k -> kept[k] != k).toArray();
    for (int k : moved) {
      double[] dropped = hessian[k];
      hessian[k] = hessian[kept[k]];
      hessian[kept[k]] = dropped;
    }
    size = kept.length;
    for (int row = 0; row < size; row++) {
      for (int k : moved) {
        hessian[row][k] = hessian[row][kept[k]];
      }
    }
  }

  void reserve(int slots) {
    if (slots > hessian.length) {
      int capacity = slots + slots / 4;
      hessian = Arrays.copyOf(hessian, capacity);
      for (int row = 0; row < capacity; row++) {
        hessian[row] = row < size ? Arrays.copyOf(hessian[row], capacity) : new double[capacity];
      }
    }
  }

  /** Adds slots, given the Hessian's entries down to the last of them, column after column. */
  void extend(int count, double[] columns) {
    int end = size + count;
    for (int k = 0; k < count; k++) {
      System.arraycopy(columns, k * end, hessian[size + k], 0, size + k + 1);
    }
    for (int row = 0; row < end; row++) {
      double[] entries = hessian[row];
      for (int column = Math.max(size, row + 1); column < end; column++) {
        entries[column] = columns[(column - size) * end + row];
      }
    }
    size = end;
  }

  @Override
  public void start(double[] gradient) {
    slopes = gradient.clone();
  }

  @Override
  public double diagonal(int k) {
    return hessian[k][k];
  }

  @Override
  public double slope(int k) {
    return slopes[k];
  }

  @Override
  public void move(int k, double delta) {
    Vectors.add(delta, hessian[k], slopes, size);
  }

  @Override
  public void multiply(double[] v, int[] listed, int count, double[] out) {
    Arrays.fill(out, 0);
    int at = 0;
    for (; at + 4 <= count; at += 4) {
      addFour(v, listed[at], listed[at + 1], listed[at + 2], listed[at + 3], out);
    }
    for (; at < count; at++) {
      Vectors.add(v[listed[at]], hessian[listed[at]], out, size);
    }
  }

  @Override
  public void column(int k, double[] out) {
    System.arraycopy(hessian[k], 0, out, 0, size);
  }

  /** Four rows at once keep four streams from memory in flight. */
  private void addFour(double[] v, int a, int b, int c, int d, double[] out) {
    double[] rowA = hessian[a], rowB = hessian[b], rowC = hessian[c], rowD = hessian[d];
    double weightA = v[a], weightB = v[b], weightC = v[c], weightD = v[d];
    for (int k = 0; k < out.length; k++) {
      out[k] += weightA * rowA[k] + weightB * rowB[k] + weightC * rowC[k] + weightD * rowD[k];
    }
  }
}
