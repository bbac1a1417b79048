package io.sparsolve.bench.internal.recovery;

import io.sparsolve.Precision;
import io.sparsolve.bench.internal.Bench;
import io.sparsolve.bench.internal.Suite;
import io.sparsolve.recovery.RecoveryMethod;
import io.sparsolve.recovery.internal.DemoProblem;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Times recovery of the Gaussian problem, with every solver reading the same files. */
@Command(
    description = {
      "Time sparse recovery on a matrix with S columns and S/2 rows.",
      "A pass is the fastest product with the transpose of A, NumPy's or ours, in either order.",
      "Peers: numpy-htp, numpy-amp, numpy-amp-f32, numpy-script, sklearn-omp, celer.",
      ""
    })
public final class RecoverySuite extends Suite {
  @Option(
      names = "--size",
      paramLabel = "S",
      split = ",",
      description = "Widths of A (default: 16384, or 1024 with --quick).")
  private @Nullable List<Integer> sizes;

  @Option(
      names = "--methods",
      paramLabel = "M",
      split = ",",
      description = "Any of ${COMPLETION-CANDIDATES} (default: auto, and on the demo htp and omp).")
  private @Nullable List<RecoveryMethod> methods;

  @Option(
      names = "--order",
      paramLabel = "c|fortran",
      split = ",",
      description = "How A is laid out in its file (default: both).")
  private @Nullable List<ProblemFiles.Layout> layouts;

  @Option(
      names = "--cases",
      paramLabel = "C",
      split = ",",
      description =
          "Any of demo, noisy, fuller, crowded, decaying, many, correlated and sparse (default: all).")
  private List<RecoveryCase> cases = List.of(RecoveryCase.values());

  @Option(names = "--no-fresh", description = "Skip the runs in fresh processes.")
  private boolean warmOnly;

  @Override
  protected void measure(Bench bench) throws IOException {
    Precision precision = bench.backends().getFirst().precision();
    List<ProblemFiles.Layout> orders =
        Objects.requireNonNullElse(layouts, List.of(ProblemFiles.Layout.values()));
    for (int size : Objects.requireNonNullElse(sizes, List.of(bench.quick() ? 1024 : 16384))) {
      DemoProblem demo = DemoProblem.gaussian(size, bench.seed(), precision);
      Passes passes = new Passes(bench);
      for (ProblemFiles.Layout layout : orders) {
        passes.measure(
            ProblemFiles.write(
                RecoveryCase.DEMO, RecoveryCase.DEMO.draw(demo, 0), layout, bench.scratch()));
      }
      for (RecoveryCase kind : cases) {
        RecoveryCase.Drawn problem = kind.draw(demo, bench.seed());
        List<RecoveryMethod> usual =
            kind == RecoveryCase.DEMO
                ? List.of(RecoveryMethod.AUTO, RecoveryMethod.HTP, RecoveryMethod.OMP)
                : List.of(RecoveryMethod.AUTO);
        for (ProblemFiles.Layout layout :
            kind == RecoveryCase.SPARSE ? orders.subList(0, 1) : orders) {
          ProblemFiles files = ProblemFiles.write(kind, problem, layout, bench.scratch());
          Contest contest =
              new Contest(
                  bench, kind, files, Objects.requireNonNullElse(methods, usual), passes.fastest());
          contest.warm();
          if (!warmOnly) {
            contest.fresh();
          }
        }
      }
      passes.report(size);
    }
  }
}
