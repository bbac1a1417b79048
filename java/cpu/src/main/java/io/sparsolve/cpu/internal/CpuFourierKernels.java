package io.sparsolve.cpu.internal;

import io.sparsolve.cpu.internal.simd.Butterflies;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Shapes;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.FftPlan;
import io.sparsolve.internal.kernel.FourierKernels;

final class CpuFourierKernels implements FourierKernels {
  /** Butterflies in a task. Their inputs stay in the first-level cache between two visits. */
  private static final int CHUNK = 256;

  private final CpuEngine engine;
  private final Workers workers;
  private final Runs runs;
  private final Butterflies butterflies;

  CpuFourierKernels(CpuEngine engine) {
    this.engine = engine;
    workers = engine.workers();
    runs = new Runs(engine);
    butterflies = Butterflies.create(engine.precision(), engine.isVectorised());
  }

  @Override
  public int preferredRadix() {
    return 4;
  }

  @Override
  public Lines lines(Workspace workspace, int length, int count) {
    return StripFft.suits(length, count)
        ? new StripFft(engine, butterflies, FftPlan.of(workspace, length), length, count)
        : FourierKernels.super.lines(workspace, length, count);
  }

  @Override
  public void pass(int radix, int stride, Block roots, boolean inverse, Block x, Block out) {
    FourierKernels.requirePass(radix, stride, roots, x, out);
    int n = x.rows() / 2;
    int real = inverse ? n : 0;
    int imaginary = n - real;
    Panel from = Panel.of(x);
    Panel to = Panel.of(out);
    Panel omega = Panel.of(roots);
    // A chunk is part of the q of one p, or all the q of several.
    int countP = n / radix / stride;
    int eachP = Math.max(1, CHUNK / stride);
    int chunksQ = Math.ceilDiv(stride, CHUNK);
    int chunks = Math.ceilDiv(countP, eachP) * chunksQ;
    workers.split(
        Math.multiplyExact(chunks, x.columns()),
        4L * Math.min(n, CHUNK * radix),
        (first, end) -> {
          for (int task = first; task < end; task++) {
            int j = task / chunks;
            int p = task % chunks / chunksQ * eachP;
            int q = task % chunksQ * CHUNK;
            Butterflies.Pass pass =
                new Butterflies.Pass(
                    n,
                    radix,
                    stride,
                    from.at(real, j),
                    from.at(imaginary, j),
                    to.at(real, j),
                    to.at(imaginary, j),
                    omega.at(0, 0),
                    omega.at(n, 0),
                    0);
            butterflies.run(pass, p, Math.min(p + eachP, countP), q, Math.min(q + CHUNK, stride));
          }
        });
  }

  @Override
  public void modulate(Block x, Block factors, boolean conjugate, Block out) {
    FourierKernels.requireModulation(x, factors, out);
    Panel from = Panel.of(x);
    Panel by = Panel.of(factors);
    Panel to = Panel.of(out);
    int count = factors.rows() / 2;
    int inLength = x.rows() / 2;
    int outLength = out.rows() / 2;
    double sign = conjugate ? -1 : 1;
    runs.byColumn(
        out.rowRange(0, outLength),
        (j, first, n) -> {
          long end = Math.clamp(count, first, first + n);
          for (long i = first; i < end; i++) {
            double a = from.get(i, j), b = from.get(inLength + i, j);
            double c = by.get(i, 0), d = sign * by.get(count + i, 0);
            to.set(i, j, a * c - b * d);
            to.set(outLength + i, j, a * d + b * c);
          }
          to.clear(end, j, first + n - end);
          to.clear(outLength + end, j, first + n - end);
        });
  }

  @Override
  public void reorder(Block x, boolean inverse, Block out) {
    Shapes.same(x, out);
    Panel from = Panel.of(x);
    Panel to = Panel.of(out);
    int length = x.rows();
    runs.byColumn(
        x,
        (j, first, n) -> {
          // Every fourth entry goes to evenly spaced places.
          for (int i = (int) first; i < first + Math.min(n, 4); i++) {
            int count = Math.ceilDiv((int) first + n - i, 4);
            int place = FourierKernels.place(i, length);
            int gap = FourierKernels.place(i + 4, length) - place;
            if (inverse) {
              butterflies.copy(from.at(place, j), gap, to.at(i, j), 4, count);
            } else {
              butterflies.copy(from.at(i, j), 4, to.at(place, j), gap, count);
            }
          }
        });
  }
}
