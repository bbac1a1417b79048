package io.sparsolve.bench.internal.kernels;

import io.sparsolve.Backend;
import io.sparsolve.bench.internal.Bench;
import io.sparsolve.bench.internal.ResultTable;
import io.sparsolve.bench.internal.Timing;
import io.sparsolve.cli.internal.Parser;
import io.sparsolve.plot.internal.Bars;
import io.sparsolve.plot.internal.Figure;

/** The tables and the plot of the kernels' rates, whatever has timed them. */
public final class KernelReport {
  private final Bench bench;
  private final ResultTable streams;
  private final ResultTable products;
  private final Bars shares = new Bars("Kernels", "share of the yardstick");
  private int count;

  public KernelReport(Bench bench, long bytes) {
    this.bench = bench;
    streams = bench.table("Streaming kernels on " + (bytes >> 20) + " MiB");
    products = bench.table("Matrix products");
    streams.note(
        "Bytes are those that a kernel must read and write. A yardstick is a bare loop that reads"
            + " and writes in the same way, or for a GPU the bandwidth that the card states.");
    products.note("The yardstick is the backend's own product of two large square matrices.");
  }

  /** Adds a kernel. The yardstick's rate is in bytes or operations a second, as {@code work} is. */
  public ResultTable.Row add(
      KernelCase kernel, Backend backend, double work, Timing timing, double yardstickRate) {
    boolean product = kernel.yardstick() == Yardstick.GEMM;
    String name = kernel.name() + " (" + backend.name() + ")";
    String unit = product ? "gflop_per_s" : "gb_per_s";
    boolean stated = !product && bench.peakBandwidth(backend).isPresent();
    double rate = work / timing.median();
    shares.bar(name, rate / yardstickRate);
    count++;
    return (product ? products : streams)
        .ours(name, timing)
        .put(unit, rate / 1e9)
        .put("yardstick", stated ? "peak" : Parser.label(kernel.yardstick()))
        .put("yardstick_" + unit, yardstickRate / 1e9)
        .put("share", rate / yardstickRate);
  }

  public void draw() {
    bench.figure("shares", Figure.of(shares).panelSize(720, 100 + 24 * count));
  }
}
