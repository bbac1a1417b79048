package io.sparsolve.fit.internal.workingset;

import io.sparsolve.fit.internal.objective.Vectors;
import io.sparsolve.internal.engine.Block;

/**
 * A quadratic too large for its Hessian. Coordinate steps within a strip use that strip's diagonal
 * block; passing to another strip takes two products on the backend. The iterates are exactly those
 * of scalar coordinate descent.
 */
final class StripQuadratic implements Quadratic {
  private final ColumnPanel panel;
  private final Block moved;
  private final Block scratch;

  private final GramQuadratic[] strips;
  private double[] gradient = new double[0];
  private double[] pending = new double[0];

  private int open = -1;

  /** The two row vectors hold Sd, and the image of a direction. */
  StripQuadratic(ColumnPanel panel, Block moved, Block scratch) {
    this.panel = panel;
    this.moved = moved;
    this.scratch = scratch;

    strips = new GramQuadratic[Math.ceilDiv(panel.size(), ColumnPanel.STRIP)];
    for (int strip = 0; strip < strips.length; strip++) {
      int first = strip * ColumnPanel.STRIP;
      int count = Math.min(ColumnPanel.STRIP, panel.size() - first);
      strips[strip] = new GramQuadratic();
      strips[strip].reserve(count);
      strips[strip].extend(count, panel.hessian(first, first, count));
    }
  }

  @Override
  public void start(double[] gradient) {
    this.gradient = gradient;
    panel.clear(moved);

    open = -1;
  }

  @Override
  public double diagonal(int k) {
    return strips[k / ColumnPanel.STRIP].diagonal(k % ColumnPanel.STRIP);
  }

  @Override
  public double slope(int k) {
    return enter(k / ColumnPanel.STRIP).slope(k % ColumnPanel.STRIP);
  }

  @Override
  public void move(int k, double delta) {
    enter(k / ColumnPanel.STRIP).move(k % ColumnPanel.STRIP, delta);
    pending[k % ColumnPanel.STRIP] += delta;
  }

  @Override
  public void multiply(double[] v, int[] listed, int count, double[] out) {
    panel.rowVector(0, v, 0, scratch);
    System.arraycopy(panel.weightedAdjoint(0, v.length, scratch), 0, out, 0, v.length);
  }

  private GramQuadratic enter(int strip) {
    if (strip != open) {
      if (open >= 0 && Vectors.nonzeros(pending) > 0) {
        panel.rowVector(open * ColumnPanel.STRIP, pending, 1, moved);
      }
      int first = strip * ColumnPanel.STRIP;
      double[] slopes = panel.weightedAdjoint(first, strips[strip].size(), moved);
      for (int k = 0; k < slopes.length; k++) {
        slopes[k] += gradient[first + k];
      }
      strips[strip].start(slopes);
      pending = new double[slopes.length];
      open = strip;
    }
    return strips[strip];
  }
}
