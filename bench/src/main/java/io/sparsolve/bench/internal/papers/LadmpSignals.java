package io.sparsolve.bench.internal.papers;

import static io.sparsolve.recovery.RecoveryMethod.LADM;
import static io.sparsolve.recovery.RecoveryMethod.LADMP;
import static io.sparsolve.recovery.RecoveryMethod.MP;
import static io.sparsolve.recovery.RecoveryMethod.OMP;
import static io.sparsolve.recovery.RecoveryMethod.PAPER_F_LADMP;
import static io.sparsolve.recovery.RecoveryMethod.WMP;

import io.sparsolve.Backend;
import io.sparsolve.HostMatrix;
import io.sparsolve.Precision;
import io.sparsolve.Scope;
import io.sparsolve.Settings;
import io.sparsolve.Status;
import io.sparsolve.bench.internal.Bench;
import io.sparsolve.bench.internal.ResultTable;
import io.sparsolve.bench.internal.Timed;
import io.sparsolve.bench.internal.Timing;
import io.sparsolve.bench.internal.papers.Claims.Claim;
import io.sparsolve.cli.internal.Accuracy;
import io.sparsolve.cli.internal.Report;
import io.sparsolve.plot.internal.Chart;
import io.sparsolve.plot.internal.Figure;
import io.sparsolve.recovery.Recovery;
import io.sparsolve.recovery.RecoveryMethod;
import io.sparsolve.recovery.RecoveryOptions;
import io.sparsolve.recovery.RecoveryResult;
import io.sparsolve.recovery.internal.DemoProblem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Section 4.1 of the LADMP paper: Table 1 and Figure 1. */
final class LadmpSignals {
  private static final List<RecoveryMethod> METHODS = List.of(MP, WMP, OMP, LADMP, PAPER_F_LADMP);

  /** For each s, the seconds and then the error of each method in turn. */
  private static final Map<Integer, double[]> PUBLISHED =
      Map.of(
          1024,
              new double[] {
                0.101, 1.068e-4, 0.101, 1.068e-4, 0.114, 4.657e-30, 0.392, 1.361e-7, 0.305,
                1.492e-30
              },
          2048,
              new double[] {
                0.808, 1.051e-4, 0.535, 1.050e-4, 0.816, 6.206e-30, 1.01, 1.227e-7, 0.846, 3.735e-30
              },
          4096,
              new double[] {
                4.498, 1.157e-4, 4.511, 1.157e-4, 4.786, 7.16e-5, 4.030, 1.978e-6, 3.182, 8.045e-7
              },
          8192,
              new double[] {
                35.686, 1.22e-4, 35.702, 1.22e-4, 44.841, 6.664e-5, 15.917, 1.415e-6, 11.117,
                9.837e-30
              },
          16384,
              new double[] {
                212.701, 1.133e-4, 217.707, 1.133e-4, 415.069, 6.77e-5, 62.089, 1.107e-6, 47.161,
                3.056e-8
              });

  /** From this s on, the paper finds LADMP ahead of the greedy methods. */
  private static final int LARGE = 4096;

  private static final int FIGURE_STEPS = 300;

  private static final Claim FASTER =
      new Claim(
          "LADMP is faster than MP, WMP and OMP at large sizes",
          "LADMP takes about 40 passes over A at any size. OMP takes a step for each non-zero, but"
              + " here several steps share a pass, so LADMP pulls ahead later than published.");
  private static final Claim MORE_ACCURATE =
      new Claim(
          "LADMP is more accurate than MP, WMP and OMP at large sizes",
          "OMP ends with least squares on the true support, which is exact to rounding. The"
              + " published errors near 1e-4 suggest that the greedy methods were stopped early.");
  private static final Claim FAST_FORM =
      new Claim(
          "F-LADMP is faster and more accurate than LADMP",
          "Its rule can stop before a tiny entry has joined the support, and on a small problem"
              + " least squares is a large part of the time.");
  private static final Claim TINY_ERRORS =
      new Claim(
          "F-LADMP has errors near 1e-30",
          "Double precision allows about 1e-16. The published figures can only be squared errors.");
  private static final Claim CONVERGES =
      new Claim(
          "LADMP converges on a signal where LADM does not",
          "LADM settles when every amplitude lies above its fixed threshold.");

  /** One method's trials on one backend. */
  private record Trials(
      RecoveryMethod method, Backend backend, List<Double> seconds, List<Trial> trials) {
    double mean(ToDoubleFunction<Trial> figure) {
      return trials.stream().mapToDouble(figure).average().orElseThrow();
    }

    double error() {
      return mean(Trial::error);
    }

    double median() {
      return new Timing(seconds).median();
    }
  }

  private record Trial(RecoveryResult result, double error) {}

  private LadmpSignals() {}

  static void table(Study study) {
    Bench bench = study.bench();
    List<Integer> widths =
        bench.quick() ? study.cases(1024) : study.cases(1024, 2048, 4096, 8192, 16384);
    List<Trials> all = widths.isEmpty() ? List.of() : noTrials(bench);
    DemoProblem small = problem(bench, 1024, 0);
    all.forEach(
        one -> bench.time(() -> solve(one.backend(), small, one.method(), study.settings())));
    for (int width : widths) {
      ResultTable table = bench.table("LADMP Table 1, s = " + width);
      all = runTrials(study, width);
      for (Trials one : all) {
        double[] published = Objects.requireNonNull(PUBLISHED.get(width));
        int at = 2 * METHODS.indexOf(one.method());
        table
            .ours(Study.label(one.method(), one.backend()), new Timing(one.seconds()))
            .put("published_seconds", published[at])
            .put("steps", one.mean(trial -> trial.result().iterations()))
            .put("error", one.error())
            .put("published_error", published[at + 1])
            .answer(one.method().toString(), one.trials().getFirst().result().solution());
      }
      table.note("Each run is on a new problem. Steps and errors are means over the runs.");
      judge(study.claims(), width, all);
    }
  }

  static void figure(Study study) {
    int width = study.bench().quick() ? 512 : 8192;
    ResultTable table = study.bench().table("LADMP Figure 1, s = " + width);
    DemoProblem problem = problem(study.bench(), width, 0);
    Chart signal = new Chart("(a) The signal", "position", "amplitude");
    Chart changes = new Chart("(b) Convergence", "step", "relative change of x").logY();
    List<RecoveryResult> results = new ArrayList<>();
    for (RecoveryMethod method : List.of(LADMP, LADM)) {
      Curve change = new Curve();
      Settings settings =
          study
              .settings()
              .withMaxIterations(FIGURE_STEPS)
              .withListener(
                  step -> change.add(Objects.requireNonNull(step.measures().get("change"))));
      RecoveryResult result = solve(study.firstBackend(), problem, method, settings);
      change.drawOn(changes, method.toString());
      table
          .row(method.toString())
          .put("status", result.status())
          .put("steps", result.iterations())
          .put("last_change", change.last())
          .put("error", Accuracy.relativeError(result.solution(), problem.signal()));
      results.add(result);
    }
    double[] positions = IntStream.range(0, width).asDoubleStream().toArray();
    signal.stems("true", positions, nonzeros(problem.signal()));
    signal.rings("ladmp", positions, nonzeros(results.getFirst().solution()));
    study.bench().figure(study.name(), Figure.of(signal, changes));
    Status ladmp = results.getFirst().status();
    Status ladm = results.getLast().status();
    study
        .claims()
        .judge(
            CONVERGES,
            ladmp == Status.CONVERGED && ladm != Status.CONVERGED,
            "%s against %s",
            Report.text(ladmp),
            Report.text(ladm));
  }

  /** Draws problems until every method has used up {@code --repeats} or {@code --budget}. */
  private static List<Trials> runTrials(Study study, int width) {
    Bench bench = study.bench();
    List<Trials> all = noTrials(bench);
    Predicate<Trials> wanting = one -> bench.wantsMore(one.seconds());
    for (int trial = 0; all.stream().anyMatch(wanting); trial++) {
      DemoProblem problem = problem(bench, width, trial);
      for (Trials one : all.stream().filter(wanting).toList()) {
        Timed<RecoveryResult> run =
            bench.once(() -> solve(one.backend(), problem, one.method(), study.settings()));
        one.seconds().add(run.timing().median());
        double error = Accuracy.relativeError(run.value().solution(), problem.signal());
        one.trials().add(new Trial(run.value(), error));
      }
    }
    return all;
  }

  private static List<Trials> noTrials(Bench bench) {
    List<Trials> all = new ArrayList<>();
    for (Backend backend : bench.backends()) {
      for (RecoveryMethod method : METHODS) {
        all.add(new Trials(method, backend, new ArrayList<>(), new ArrayList<>()));
      }
    }
    return all;
  }

  private static void judge(Claims claims, int width, List<Trials> all) {
    Trials ladmp = all.get(METHODS.indexOf(LADMP));
    Trials fast = all.get(METHODS.indexOf(PAPER_F_LADMP));
    List<Trials> greedy = all.subList(0, METHODS.indexOf(OMP) + 1);
    if (width >= LARGE) {
      double seconds = greedy.stream().mapToDouble(Trials::median).min().orElseThrow();
      double error = greedy.stream().mapToDouble(Trials::error).min().orElseThrow();
      claims.judge(
          FASTER, ladmp.median() < seconds, "%d: %.1f times", width, seconds / ladmp.median());
      claims.judge(
          MORE_ACCURATE,
          ladmp.error() < error,
          "%d: %.0e against %.0e",
          width,
          ladmp.error(),
          error);
    }
    double speed = ladmp.median() / fast.median();
    claims.judge(
        FAST_FORM, speed > 1 && fast.error() < ladmp.error(), "%d: %.1f times", width, speed);
    claims.judge(TINY_ERRORS, fast.error() < 1e-25, "%d: %.0e", width, fast.error());
  }

  private static DemoProblem problem(Bench bench, int width, int trial) {
    Precision precision = bench.backends().getFirst().precision();
    return DemoProblem.gaussian(width, bench.seed() + trial, precision);
  }

  private static RecoveryResult solve(
      Backend backend, DemoProblem problem, RecoveryMethod method, Settings settings) {
    try (Scope scope = backend.scope()) {
      RecoveryOptions options = RecoveryOptions.defaults().withMethod(method);
      return Recovery.solve(
          scope.matrix(problem.a()), scope.matrix(problem.c()), options, settings);
    }
  }

  /** A chart leaves NaN out. */
  private static double[] nonzeros(HostMatrix x) {
    return Arrays.stream(x.toArray()).map(entry -> entry == 0 ? Double.NaN : entry).toArray();
  }
}
