package io.sparsolve.bench.internal.fit;

import io.sparsolve.Backend;
import io.sparsolve.HostMatrix;
import io.sparsolve.InvalidInputException;
import io.sparsolve.Scope;
import io.sparsolve.Settings;
import io.sparsolve.bench.internal.Bench;
import io.sparsolve.bench.internal.Reply;
import io.sparsolve.bench.internal.ResultTable;
import io.sparsolve.bench.internal.Suite;
import io.sparsolve.bench.internal.Timed;
import io.sparsolve.bench.internal.Timing;
import io.sparsolve.cli.internal.Parser;
import io.sparsolve.fit.Fit;
import io.sparsolve.fit.FitOptions;
import io.sparsolve.fit.FitResult;
import io.sparsolve.fit.Loss;
import io.sparsolve.fit.Penalty;
import io.sparsolve.io.MatrixFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code sparsolve bench fit}. */
@Command(
    description =
        "Sparse and ridge fits, and cross-validated paths, against adelie, celer, skglm and scikit-learn.")
public final class FitSuite extends Suite {
  private enum Storage {
    DENSE,
    SPARSE
  }

  private enum Part {
    SINGLE,
    RIDGE,
    PATHS
  }

  private static final List<String> PEERS = List.of("celer", "skglm", "scikit-learn");

  @Option(
      names = "--parts",
      split = ",",
      paramLabel = "PART",
      description = "single, ridge, paths or all three (default).")
  private List<Part> parts = List.of(Part.values());

  @Option(
      names = "--data",
      split = ",",
      paramLabel = "KIND",
      description = "dense, sparse or both (default).")
  private List<Storage> kinds = List.of(Storage.values());

  @Option(
      names = "--loss",
      split = ",",
      paramLabel = "LOSS",
      description = "squared, logistic, multinomial (for paths), or all three (default).")
  private List<Loss> losses = List.of(Loss.SQUARED, Loss.LOGISTIC, Loss.MULTINOMIAL);

  @Option(
      names = "--ratio",
      paramLabel = "R",
      description = "The penalty, as a share of the least that selects nothing (default: 0.05).")
  private double ratio = 0.05;

  @Option(
      names = "--gap",
      paramLabel = "G",
      description = "The duality gap to reach, as a share of the objective at 0 (default: 1e-6).")
  private double gap = 1e-6;

  @Override
  protected void measure(Bench bench) throws IOException {
    if (!(ratio > 0 && ratio < 1 && gap > 0 && gap < 1)) {
      throw new InvalidInputException("--ratio and --gap must lie between 0 and 1");
    }
    int shrink = bench.quick() ? 10 : 1;
    if (losses.contains(Loss.HUBER) || losses.contains(Loss.POISSON)) {
      throw new InvalidInputException("--loss takes squared, logistic and multinomial");
    }
    if (parts.contains(Part.SINGLE)) {
      measureSingle(bench, shrink);
    }
    if (kinds.contains(Storage.DENSE)) {
      measurePaths(bench, shrink);
    }
  }

  private void measurePaths(Bench bench, int shrink) throws IOException {
    Regression wide =
        Regression.dense(500 / shrink, 5_000 / shrink, new SplittableRandom(bench.seed()));
    if (parts.contains(Part.RIDGE) && losses.contains(Loss.SQUARED)) {
      Regression tall =
          Regression.dense(
              5_000 / shrink, 500 / Math.min(shrink, 5), new SplittableRandom(bench.seed()));
      for (Regression problem : List.of(tall, wide)) {
        new PathComparison(bench, problem, Loss.SQUARED, gap).ridge();
      }
    }
    for (Loss loss : parts.contains(Part.PATHS) ? losses : List.<Loss>of()) {
      new PathComparison(bench, wide, loss, gap).lasso();
    }
  }

  private void measureSingle(Bench bench, int shrink) throws IOException {
    for (Storage kind : kinds) {
      SplittableRandom random = new SplittableRandom(bench.seed());
      Regression problem =
          kind == Storage.DENSE
              ? Regression.dense(2_000 / shrink, 20_000 / shrink, random)
              : Regression.sparse(20_000 / shrink, 200_000 / shrink, 200, random);
      Path x = bench.scratch().resolve(kind == Storage.DENSE ? "x.npy" : "x.mtx");
      MatrixFiles.write(x, problem.x());
      for (Loss loss : losses) {
        if (loss != Loss.MULTINOMIAL) {
          compare(bench, problem, x, loss);
        }
      }
    }
  }

  private void compare(Bench bench, Regression problem, Path x, Loss loss) throws IOException {
    double[] y = problem.targets(loss);
    double weight = ratio * problem.largestWeight(loss);
    Path targets = bench.scratch().resolve("y.npy");
    MatrixFiles.writeVector(targets, HostMatrix.ofVector(y));
    FitOptions options =
        FitOptions.defaults().withLoss(loss).withIntercept(false).withPenalty(Penalty.L1, weight);
    ResultTable table =
        bench.table(
            (loss == Loss.SQUARED ? "Lasso" : "Logistic regression") + " on a " + problem.x());
    table.note(
        "The penalty is "
            + ratio
            + " of the least that selects nothing. Our times include the upload and all preparation.");
    for (Backend backend : bench.backends()) {
      Timed<FitResult> ours =
          bench.time(
              () -> {
                try (Scope scope = backend.scope()) {
                  return Fit.solve(
                      scope.operator(problem.x()),
                      y,
                      options,
                      Settings.defaults().withTolerance(gap));
                }
              });
      FitResult result = ours.value();
      table
          .ours("sparsolve, " + backend.name(), ours.timing())
          .put("relative_gap", result.gap().orElseThrow() / problem.nullObjective(loss))
          .put("objective", result.objective())
          .answer("fit", HostMatrix.ofVector(result.coefficients()))
          .put("nonzeros", Arrays.stream(result.coefficients()).filter(entry -> entry != 0).count())
          .put("passes", result.iterations() + 1);
      if (backend.equals(bench.backends().getFirst())) {
        table.relativeTo("times_ours", ours.timing());
      }
      Reply fresh =
          bench.fresh(
              backend,
              "fit",
              x,
              targets,
              "--loss",
              Parser.label(loss),
              "--l1",
              weight,
              "--no-intercept",
              "--tol",
              gap);
      table
          .ours(
              "sparsolve, " + backend.name() + ", new process",
              Timing.of(fresh.number("solve_seconds")))
          .put("relative_gap", fresh.number("gap") / problem.nullObjective(loss))
          .put("objective", fresh.number("objective"));
    }
    Map<String, Object> request =
        Map.of("x", x, "y", targets, "loss", Parser.label(loss), "alpha", weight, "gap", gap);
    for (String peer : PEERS) {
      bench
          .peer("fit.py", peer, request)
          .ifPresent(
              reply ->
                  table
                      .peer(peer, reply.timing())
                      .put("relative_gap", reply.number("relative_gap"))
                      .put("objective", reply.number("objective"))
                      .put("nonzeros", (long) reply.number("nonzeros")));
    }
  }
}
