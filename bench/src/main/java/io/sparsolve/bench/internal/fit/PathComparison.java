package io.sparsolve.bench.internal.fit;

import io.sparsolve.Backend;
import io.sparsolve.HostMatrix;
import io.sparsolve.MatrixData;
import io.sparsolve.Precision;
import io.sparsolve.Scope;
import io.sparsolve.Settings;
import io.sparsolve.bench.internal.Bench;
import io.sparsolve.bench.internal.ResultTable;
import io.sparsolve.bench.internal.Timed;
import io.sparsolve.cli.internal.Parser;
import io.sparsolve.fit.Fit;
import io.sparsolve.fit.FitOptions;
import io.sparsolve.fit.Loss;
import io.sparsolve.fit.PathOptions;
import io.sparsolve.fit.PathResult;
import io.sparsolve.fit.Penalty;
import io.sparsolve.io.MatrixFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Times fits at given weights, on all rows and in given folds. Every solver, ours too, runs at the
 * loosest of a series of tolerances that keeps each objective near enough to a certified one.
 */
final class PathComparison {
  private static final int FOLDS = 5;

  private final Bench bench;
  private final MatrixData x;
  private final double[] y;
  private final FitOptions options;
  private final double allowed;

  PathComparison(Bench bench, Regression problem, Loss loss, double allowed) {
    this.bench = bench;
    this.allowed = allowed;
    x = problem.x();
    y = problem.targets(loss);
    options = FitOptions.defaults().withLoss(loss);
  }

  void ridge() throws IOException {
    List<String> peers = List.of("scikit-learn");
    compare("Ridge", PathOptions.along(Penalty.L2).withWeights(new double[] {0.01}), 0, peers);
    compare("Ridge with cross-validation", PathOptions.along(Penalty.L2), FOLDS, peers);
  }

  void lasso() throws IOException {
    compare(
        "Lasso path of the " + Parser.label(options.loss()) + " loss with cross-validation",
        PathOptions.along(Penalty.L1),
        FOLDS,
        List.of("adelie", "skglm", "scikit-learn"));
  }

  private void compare(String title, PathOptions path, int folds, List<String> peers)
      throws IOException {
    Backend first = bench.backends().getFirst();
    PathResult exact = solve(first, path, first.precision() == Precision.F64 ? 1e-10 : 1e-6);
    double[] least = objectives(exact);
    double scale;
    try (Scope scope = first.scope()) {
      scale = Fit.solve(scope.operator(x), y, options.withPenalty(Penalty.L1, 1e30)).objective();
    }
    ResultTable table = bench.table(title + " on a " + x);
    table.note(
        "%s weights and %s folds. The excess is the most that an objective is above its minimum, as a share of that at 0."
            .formatted(least.length, folds));
    PathOptions job =
        folds == 0
            ? path
            : path.withFoldOfRow(IntStream.range(0, y.length).map(i -> i % folds).toArray());
    for (Backend backend : bench.backends()) {
      double tolerance = 1e-2;
      while (tolerance > allowed
          && excess(solve(backend, path, tolerance), least) > allowed * scale) {
        tolerance /= 10;
      }
      double chosen = tolerance;
      Timed<PathResult> ours = bench.time(() -> solve(backend, job, chosen));
      table
          .ours("sparsolve, " + backend.name(), ours.timing())
          .put("excess", excess(ours.value(), least) / scale)
          .put("chosen", ours.value().chosen() + 1);
      if (backend.equals(first)) {
        table.relativeTo("times_ours", ours.timing());
      }
    }
    Path features = bench.scratch().resolve("x.npy");
    MatrixFiles.write(features, x);
    Map<String, Object> request =
        Map.of(
            "x",
            features,
            "y",
            stored("y", y),
            "weights",
            stored("weights", exact.weights()),
            "objectives",
            stored("objectives", least),
            "loss",
            Parser.label(options.loss()),
            "penalty",
            Parser.label(path.penalty()),
            "folds",
            folds,
            "scale",
            scale,
            "excess",
            allowed);
    for (String peer : peers) {
      bench
          .peer("paths.py", peer, request)
          .ifPresent(
              reply ->
                  table
                      .peer(peer, reply.timing())
                      .put("excess", reply.number("excess"))
                      .put("chosen", (int) reply.number("chosen")));
    }
  }

  private PathResult solve(Backend backend, PathOptions path, double tolerance) {
    try (Scope scope = backend.scope()) {
      return Fit.path(
          scope.operator(x), y, options, path, Settings.defaults().withTolerance(tolerance));
    }
  }

  private static double[] objectives(PathResult path) {
    return IntStream.range(0, path.weights().length).mapToDouble(path::objectiveAt).toArray();
  }

  private static double excess(PathResult path, double[] least) {
    return IntStream.range(0, least.length)
        .mapToDouble(k -> path.objectiveAt(k) - least[k])
        .max()
        .orElseThrow();
  }

  private Path stored(String name, double[] vector) {
    Path file = bench.scratch().resolve(name + ".npy");
    MatrixFiles.writeVector(file, HostMatrix.ofVector(vector));
    return file;
  }
}
