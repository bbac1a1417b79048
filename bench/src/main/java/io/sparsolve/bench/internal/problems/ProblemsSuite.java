package io.sparsolve.bench.internal.problems;

import io.sparsolve.InvalidInputException;
import io.sparsolve.Scope;
import io.sparsolve.Settings;
import io.sparsolve.Status;
import io.sparsolve.bench.internal.Bench;
import io.sparsolve.bench.internal.Reply;
import io.sparsolve.bench.internal.ResultTable;
import io.sparsolve.bench.internal.Suite;
import io.sparsolve.cli.internal.Accuracy;
import io.sparsolve.io.MatrixFiles;
import io.sparsolve.recovery.Recovery;
import io.sparsolve.recovery.RecoveryOptions;
import io.sparsolve.recovery.RecoveryResult;
import io.sparsolve.recovery.internal.DemoProblem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Measures the default's accuracy, and its own estimate of it, on problems of many kinds. */
@Command(
    description = {
      "Recover signals from coherent, noisy and ill-conditioned problems, with no tuning.",
      "Peer: tuned, the best of the lasso path, the OMP path and NNLS, chosen by the true signal.",
      ""
    })
public final class ProblemsSuite extends Suite {
  /** Errors below this count as exact, and so as equal. */
  private static final double EXACT = 1e-6;

  /** One problem. The peer's error is NaN if it did not run. */
  private record Trial(double error, double peer, RecoveryResult result) {
    double ratio() {
      return Math.max(error, EXACT) / Math.max(peer, EXACT);
    }

    boolean flagged() {
      return result.status() != Status.CONVERGED;
    }
  }

  @Option(
      names = "--kinds",
      paramLabel = "K",
      split = ",",
      description = "Only the kinds whose names start so.")
  private List<String> prefixes = List.of("");

  @Option(
      names = "--trials",
      paramLabel = "N",
      description = "Problems of each kind (default: 5, or 1 with --quick).")
  private @Nullable Integer count;

  @Override
  protected void measure(Bench bench) throws IOException {
    List<Kind> kinds =
        Kind.all().stream()
            .filter(kind -> prefixes.stream().anyMatch(kind.name()::startsWith))
            .toList();
    int trials = Objects.requireNonNullElse(count, bench.quick() ? 1 : 5);
    if (kinds.isEmpty() || trials < 1) {
      throw new InvalidInputException(
          trials < 1
              ? "--trials must be at least 1"
              : "--kinds matches none of " + Kind.all().stream().map(Kind::name).toList());
    }
    ResultTable table = bench.table("Errors, as geometric means over each kind");
    List<Trial> all = new ArrayList<>();
    for (Kind kind : kinds) {
      bench.announce(kind.name());
      List<Trial> own = run(bench, kind, trials);
      ResultTable.Row row = table.row(kind.name()).put("error", mean(own, Trial::error));
      if (hasPeer(own)) {
        row.put("tuned_peer", mean(own, Trial::peer));
      }
      row.put("estimated_error", mean(own, trial -> trial.result.estimatedError()))
          .put("exact", own.stream().filter(trial -> trial.result.exact()).count())
          .put("flagged", own.stream().filter(Trial::flagged).count())
          .put("solve_seconds", mean(own, trial -> trial.result.solveSeconds()));
      all.addAll(own);
    }
    summarise(bench.table("All problems"), all);
  }

  private static List<Trial> run(Bench bench, Kind kind, int count) throws IOException {
    List<Trial> trials = new ArrayList<>();
    List<Path> stems = new ArrayList<>();
    for (int k = 0; k < count; k++) {
      DemoProblem problem = kind.draw(bench.seed() + k);
      try (Scope scope = bench.backends().getFirst().scope()) {
        RecoveryOptions options = RecoveryOptions.defaults().withNonNegative(kind.nonNegative());
        RecoveryResult result =
            Recovery.solve(
                scope.matrix(problem.a()), scope.matrix(problem.c()), options, Settings.defaults());
        trials.add(
            new Trial(
                Accuracy.relativeError(result.solution(), problem.signal()), Double.NaN, result));
      }
      Path folder = Files.createTempDirectory(bench.scratch(), "problem");
      MatrixFiles.write(folder.resolve("a.npy"), problem.a());
      MatrixFiles.writeVector(folder.resolve("c.npy"), problem.c());
      MatrixFiles.writeVector(folder.resolve("x.npy"), problem.signal());
      stems.add(folder);
    }
    Optional<Reply> reply =
        bench.peer(
            "problems.py", "tuned", Map.of("folders", stems, "nonnegative", kind.nonNegative()));
    for (int k = 0; k < count && reply.isPresent(); k++) {
      trials.set(
          k,
          new Trial(trials.get(k).error, reply.get().numbers("errors")[k], trials.get(k).result));
    }
    return trials;
  }

  private static void summarise(ResultTable table, List<Trial> all) {
    List<Trial> inexact = all.stream().filter(trial -> trial.error > EXACT).toList();
    if (hasPeer(all)) {
      share(table, "within 1.25 times the peer's error", all, trial -> trial.ratio() <= 1.25);
      share(table, "within twice the peer's error", all, trial -> trial.ratio() <= 2);
      List<Trial> neither = inexact.stream().filter(trial -> trial.peer > EXACT).toList();
      table
          .row("error over the peer's, where neither is exact")
          .put("of", neither.size())
          .put("geometric_mean", mean(neither, Trial::ratio));
    }
    share(
        table,
        "estimate within a factor of 3, where inexact",
        inexact,
        trial -> Math.abs(Math.log(trial.result.estimatedError() / trial.error)) <= Math.log(3));
    share(
        table,
        "flagged, where the error is over 0.5",
        all.stream().filter(trial -> trial.error > 0.5).toList(),
        Trial::flagged);
    share(
        table,
        "flagged, where the error is under 0.1",
        all.stream().filter(trial -> trial.error < 0.1).toList(),
        Trial::flagged);
  }

  private static void share(
      ResultTable table, String name, List<Trial> trials, Predicate<Trial> test) {
    table.row(name).put("problems", trials.stream().filter(test).count()).put("of", trials.size());
  }

  private static boolean hasPeer(List<Trial> trials) {
    return trials.stream().noneMatch(trial -> Double.isNaN(trial.peer));
  }

  private static double mean(List<Trial> trials, ToDoubleFunction<Trial> figure) {
    return Math.exp(
        trials.stream()
            .mapToDouble(figure)
            .map(v -> Math.log(Math.max(v, Math.ulp(0.5))))
            .average()
            .orElse(Double.NaN));
  }
}
