package io.sparsolve.fit.internal.workingset;

import io.sparsolve.fit.internal.objective.Vectors;

/** q(d) = gᵀd + ½dᵀHd, with a current d that moves one coordinate at a time. */
public interface Quadratic {
  /** Sets g, and d = 0. */
  void start(double[] gradient);

  double diagonal(int k);

  /** Returns (g + Hd)ₖ. Coordinates are cheapest when visited in order. */
  double slope(int k);

  void move(int k, double delta);

  /** Writes Hv in the first {@code count} listed coordinates, outside which v is zero. */
  void multiply(double[] v, int[] listed, int count, double[] out);

  /** Returns the slot that a sweep visits at a position. */
  default int slotAt(int position) {
    return position;
  }

  /** Writes a column of H. */
  default void column(int k, double[] out) {
    double[] unit = new double[out.length];
    unit[k] = 1;
    multiply(unit, Vectors.range(out.length), out.length, out);
  }
}
