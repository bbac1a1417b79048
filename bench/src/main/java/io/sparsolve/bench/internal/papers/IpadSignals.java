package io.sparsolve.bench.internal.papers;

import static io.sparsolve.dictionary.LearningMethod.INV;
import static io.sparsolve.dictionary.LearningMethod.IPAD_ADMM;
import static io.sparsolve.dictionary.LearningMethod.IPAD_P2A;
import static io.sparsolve.dictionary.LearningMethod.IPAD_PITH;
import static io.sparsolve.dictionary.LearningMethod.PALM;

import io.sparsolve.Backend;
import io.sparsolve.HostSparseMatrix;
import io.sparsolve.Scope;
import io.sparsolve.Settings;
import io.sparsolve.Status;
import io.sparsolve.bench.internal.Bench;
import io.sparsolve.bench.internal.ResultTable;
import io.sparsolve.bench.internal.Timed;
import io.sparsolve.bench.internal.papers.Claims.Claim;
import io.sparsolve.cli.internal.Accuracy;
import io.sparsolve.dictionary.Checkpoint;
import io.sparsolve.dictionary.DictionaryLearning;
import io.sparsolve.dictionary.LearningMethod;
import io.sparsolve.dictionary.LearningOptions;
import io.sparsolve.dictionary.LearningResult;
import io.sparsolve.dictionary.internal.PlantedSignals;
import io.sparsolve.plot.internal.Chart;
import io.sparsolve.plot.internal.Figure;
import java.time.Duration;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;

/** Section 4.2 of the IPAD paper: Table 1 and Figure 1. */
final class IpadSignals {
  private record Published(LearningMethod method, int steps, double seconds) {}

  private record Size(int rows, int atoms, int signals, List<Published> published) {
    String title() {
      return "n = " + rows + ", m = " + atoms + ", p = " + signals;
    }
  }

  private static final List<Size> SIZES =
      List.of(
          new Size(
              64,
              600,
              4000,
              List.of(
                  new Published(PALM, 104, 52.82),
                  new Published(INV, 23, 7.81),
                  new Published(IPAD_PITH, 51, 253.56),
                  new Published(IPAD_ADMM, 22, 8.72),
                  new Published(IPAD_P2A, 14, 8.31))),
          new Size(
              144,
              900,
              10000,
              List.of(
                  new Published(PALM, 56, 96.08),
                  new Published(INV, 33, 45.93),
                  new Published(IPAD_ADMM, 22, 35.58),
                  new Published(IPAD_P2A, 15, 38.94))),
          new Size(
              256,
              1600,
              16000,
              List.of(
                  new Published(PALM, 31, 319.97),
                  new Published(INV, 38, 253.17),
                  new Published(IPAD_ADMM, 18, 150.25),
                  new Published(IPAD_P2A, 12, 158.42))));
  private static final Size QUICK = new Size(16, 32, 400, SIZES.getFirst().published());

  // The paper gives neither its data nor λ. The data are those of `learn --demo`.
  private static final int SPARSITY = 3;
  private static final double NOISE = 0.01;
  private static final double LAMBDA = 0.01;

  /** The longest published run has 104 steps, and most have under 60. */
  private static final int MOST_STEPS = 300;

  private static final int FIGURE_STEPS = 60;

  private static final Claim FEWER_STEPS =
      new Claim(
          "The IPAD methods take fewer steps than PALM",
          "The paper does not describe its data. On these, ADMM settles the dictionary sooner,"
              + " but the short step on the codes sets the pace.");
  private static final Claim FASTER =
      new Claim(
          "IPAD-ADMM and IPAD-P2A are faster than PALM",
          "An IPAD step does more work than a PALM step, so it pays only where it saves"
              + " many steps.");
  private static final Claim INNER_STEPS =
      new Claim(
          "ADMM takes few inner steps, and PITH nearly always its limit of 20",
          "The paper gives no constants for Criterion 1, and they decide how many inner"
              + " steps it asks for.");

  private IpadSignals() {}

  static void table(Study study) {
    Bench bench = study.bench();
    List<Size> sizes = sizes(study);
    Settings settings = study.settings().withMaxIterations(MOST_STEPS);
    if (!sizes.isEmpty() && !bench.quick()) {
      PlantedSignals small = plant(study, QUICK);
      for (Backend backend : bench.backends()) {
        QUICK.published().forEach(one -> learn(backend, small, options(QUICK, one), settings));
      }
    }
    for (Size size : sizes) {
      ResultTable table = bench.table("IPAD Table 1, " + size.title());
      PlantedSignals planted = plant(study, size);
      Map<LearningMethod, LearningResult> results = new LinkedHashMap<>();
      for (Backend backend : bench.backends()) {
        for (Published published : size.published()) {
          Timed<LearningResult> run =
              bench.once(() -> learn(backend, planted, options(size, published), settings));
          LearningResult result = run.value();
          ResultTable.Row row = table.ours(Study.label(published.method(), backend), run.timing());
          row.put("objective", result.objective())
              .put("atoms_found", planted.shareFound(result.dictionary()));
          row.put("status", result.status()).put("steps", result.iterations());
          row.answer(result.method(), result.dictionary());
          if (!bench.quick()) {
            row.put("published_steps", published.steps())
                .put("published_seconds", published.seconds());
          }
          results.putIfAbsent(published.method(), result);
        }
      }
      judge(study.claims(), size, results);
    }
  }

  static void figure(Study study) {
    List<Size> sizes = sizes(study);
    Figure figure = Figure.of().columns(4).panelSize(400, 340);
    for (Size size : sizes) {
      ResultTable table = study.bench().table("IPAD Figure 1, " + size.title());
      PlantedSignals planted = plant(study, size);
      String n = ", n = " + size.rows();
      List<Chart> charts =
          List.of(
              new Chart("Codes" + n, "step", "relative change").logY(),
              new Chart("Dictionary" + n, "step", "relative change").logY(),
              new Chart("Objective" + n, "step", "relative change").logY(),
              new Chart("Inner steps" + n, "step", "inner steps"));
      Map<LearningMethod, Double> inner = new LinkedHashMap<>();
      // The paper has no PITH on the larger sizes; drawing it last keeps the others' colours.
      for (Published published :
          size.published().stream()
              .sorted(Comparator.comparing(one -> one.method() == IPAD_PITH))
              .toList()) {
        List<Curve> curves = follow(study, planted, options(size, published));
        for (int k = 0; k < charts.size(); k++) {
          curves.get(k).drawOn(charts.get(k), published.method().toString());
        }
        inner.put(published.method(), curves.getLast().mean());
        table
            .row(published.method().toString())
            .put("steps_drawn", curves.getLast().steps())
            .put("mean_inner_steps", curves.getLast().mean());
      }
      charts.forEach(figure::add);
      Double pith = inner.get(IPAD_PITH);
      double admm = Objects.requireNonNull(inner.get(IPAD_ADMM));
      if (pith != null) {
        study
            .claims()
            .judge(INNER_STEPS, admm < 10 && pith > 18, "means of %.1f and %.1f", admm, pith);
      }
    }
    if (!sizes.isEmpty()) {
      study.bench().figure(study.name(), figure);
    }
  }

  /**
   * Returns the changes of W, D and Ψ from the second step on, and the inner steps. A listener sees
   * neither W nor D, so this resumes the run a step at a time, which leaves its course unchanged.
   */
  private static List<Curve> follow(Study study, PlantedSignals planted, LearningOptions method) {
    List<Curve> curves = Stream.generate(Curve::new).limit(4).toList();
    AtomicReference<Checkpoint> saved = new AtomicReference<>();
    LearningOptions options = method.withCheckpoints(Duration.ofDays(1), saved::set);
    Settings settings =
        study
            .settings()
            .withListener(
                step ->
                    curves
                        .getLast()
                        .add(Objects.requireNonNull(step.measures().get("inner_steps"))));
    LearningResult before = null;
    for (int steps = 1; steps <= FIGURE_STEPS; steps++) {
      LearningResult now =
          learn(study.firstBackend(), planted, options, settings.withMaxIterations(steps));
      curves.get(0).add(before == null ? Double.NaN : change(now.codes(), before.codes()));
      curves
          .get(1)
          .add(
              before == null
                  ? Double.NaN
                  : Accuracy.relativeError(now.dictionary(), before.dictionary()));
      curves
          .get(2)
          .add(before == null ? Double.NaN : Math.abs(now.objective() / before.objective() - 1));
      if (now.status() != Status.ITERATION_LIMIT) {
        break;
      }
      options = options.withResume(Objects.requireNonNull(saved.get()));
      before = now;
    }
    return curves;
  }

  /** Returns ‖now − before‖/‖before‖, looking only at their non-zeros. */
  private static double change(HostSparseMatrix now, HostSparseMatrix before) {
    double distance = 0;
    double size = 0;
    for (int i = 0; i < now.rows(); i++) {
      for (int k = before.rowStarts()[i]; k < before.rowStarts()[i + 1]; k++) {
        distance += Math.pow(now.get(i, before.columnIndices()[k]) - before.values()[k], 2);
        size += Math.pow(before.values()[k], 2);
      }
      for (int k = now.rowStarts()[i]; k < now.rowStarts()[i + 1]; k++) {
        distance += before.get(i, now.columnIndices()[k]) == 0 ? Math.pow(now.values()[k], 2) : 0;
      }
    }
    return Math.sqrt(distance / size);
  }

  private static void judge(Claims claims, Size size, Map<LearningMethod, LearningResult> results) {
    LearningResult palm = Objects.requireNonNull(results.get(PALM));
    results.forEach(
        (method, result) -> {
          String name = size.rows() + " " + method;
          if (method != PALM && method != INV) {
            claims.judge(
                FEWER_STEPS,
                result.iterations() < palm.iterations(),
                "%s: %d against %d",
                name,
                result.iterations(),
                palm.iterations());
          }
          if (method == IPAD_ADMM || method == IPAD_P2A) {
            double speed = palm.solveSeconds() / result.solveSeconds();
            claims.judge(FASTER, speed > 1, "%s: %.1f times", name, speed);
          }
        });
  }

  private static List<Size> sizes(Study study) {
    List<Size> all = study.bench().quick() ? List.of(QUICK) : SIZES;
    List<Integer> wanted = study.cases(all.stream().map(Size::rows).toArray(Integer[]::new));
    return all.stream().filter(size -> wanted.contains(size.rows())).toList();
  }

  private static PlantedSignals plant(Study study, Size size) {
    return PlantedSignals.of(
        size.rows(), size.atoms(), size.signals(), SPARSITY, NOISE, study.bench().seed());
  }

  private static LearningOptions options(Size size, Published published) {
    return LearningOptions.ofAtoms(size.atoms()).withMethod(published.method()).withLambda(LAMBDA);
  }

  private static LearningResult learn(
      Backend backend, PlantedSignals planted, LearningOptions options, Settings settings) {
    try (Scope scope = backend.scope()) {
      return DictionaryLearning.learn(scope.matrix(planted.signals()), options, settings);
    }
  }
}
