package io.sparsolve.bench.internal.recovery;

import io.sparsolve.Backend;
import io.sparsolve.HostMatrix;
import io.sparsolve.bench.internal.Bench;
import io.sparsolve.bench.internal.Reply;
import io.sparsolve.bench.internal.ResultTable;
import io.sparsolve.bench.internal.Timed;
import io.sparsolve.bench.internal.Timing;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Engine;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.operator.Operator;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Times Aᵀc on both sides. The fastest on the CPU is the unit in which solvers are measured. */
final class Passes {
  private final Bench bench;
  private final List<Consumer<ResultTable>> rows = new ArrayList<>();
  private final List<Timing> onCpu = new ArrayList<>();

  Passes(Bench bench) {
    this.bench = bench;
  }

  void measure(ProblemFiles files) throws IOException {
    HostMatrix a = files.loadMatrix().toDense();
    double gigabytes = a.data().byteSize() / 1e9;
    String order = a.order() == HostMatrix.Order.ROW_MAJOR ? ", C order" : ", Fortran order";
    Optional<Timing> numpy =
        bench.yardstick(Contest.SCRIPT, "numpy-pass", files.request()).map(Reply::timing);
    numpy.ifPresent(onCpu::add);
    numpy.ifPresent(
        timing ->
            rows.add(
                table ->
                    table
                        .peer("numpy-pass" + order, timing)
                        .put("gb_per_s", gigabytes / timing.median())));
    for (Backend backend : bench.backends()) {
      Timing timing = time(backend, a);
      double rate = gigabytes / timing.median();
      rows.add(
          table -> {
            ResultTable.Row row =
                table
                    .ours("sparsolve pass, " + backend.name() + order, timing)
                    .put("gb_per_s", rate);
            bench.peakBandwidth(backend).ifPresent(peak -> row.put("share_of_peak", rate / peak));
          });
      if (backend.equals(bench.backends().getFirst())) {
        onCpu.add(timing);
      }
    }
  }

  void report(int size) {
    ResultTable table = bench.table("One pass over A, with " + size + " columns");
    rows.forEach(row -> row.accept(table));
  }

  Timing fastest() {
    return Collections.min(onCpu, Comparator.comparingDouble(Timing::median));
  }

  /** A is on the backend already. The download waits for a GPU to finish. */
  private Timing time(Backend backend, HostMatrix a) {
    try (Workspace workspace = Engine.of(backend).scope()) {
      Operator operator = workspace.operator(a).bind(workspace, 1);
      Block argument = workspace.filled(a.rows(), 1, 1);
      Block product = workspace.block(a.columns(), 1);
      Timed<double[]> run =
          bench.time(
              () -> {
                operator.applyAdjoint(argument, product);
                return product.toArray();
              });
      return run.timing();
    }
  }
}
