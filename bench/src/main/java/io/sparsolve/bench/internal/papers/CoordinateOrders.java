package io.sparsolve.bench.internal.papers;

import io.sparsolve.Matrix;
import io.sparsolve.Precision;
import io.sparsolve.Prox;
import io.sparsolve.Scope;
import io.sparsolve.Settings;
import io.sparsolve.bench.internal.ResultTable;
import io.sparsolve.bench.internal.papers.Claims.Claim;
import io.sparsolve.cli.internal.Parser;
import io.sparsolve.coordinate.BlockOrder;
import io.sparsolve.coordinate.CoordinateDescent;
import io.sparsolve.coordinate.CoordinateOptions;
import io.sparsolve.image.internal.Samples;
import io.sparsolve.plot.internal.Chart;
import io.sparsolve.plot.internal.Figure;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;

/**
 * The worst case for cyclic coordinate descent in Ye's notes: min xᵀQx, where Q has 1 on its
 * diagonal and γ elsewhere. The notes compare final rates, so the first digits are not counted.
 */
final class CoordinateOrders {
  private static final double GAMMA = 0.95;
  private static final double FROM = 1e-6;
  private static final double TO = 1e-12;
  private static final long MOST_SWEEPS = 1_000_000;
  private static final String GRADIENT = "gradient descent";

  /** A measured ratio bears a formula out if it is within this factor of it. */
  private static final double AGREEMENT = 1.5;

  private record Formula(String order, IntToDoubleFunction ratio, Claim claim) {
    static Formula of(String order, String text, IntToDoubleFunction numerator) {
      return new Formula(
          order,
          n -> numerator.applyAsDouble(n) / (2 * Math.PI * Math.PI),
          new Claim(
              "Cyclic order is " + text + "/(2 pi^2) times slower than " + order,
              "The formula is a limit for large n and gamma near 1."));
    }
  }

  private static final List<Formula> FORMULAS =
      List.of(
          Formula.of(GRADIENT, "n", n -> n),
          Formula.of("random", "n^2", n -> (double) n * n),
          Formula.of("permuted", "n(n + 1)", n -> n * (n + 1.0)));

  private CoordinateOrders() {}

  static void table(Study study) {
    List<Integer> sizes = study.bench().quick() ? study.cases(20) : study.cases(20, 40, 80);
    Map<String, List<Double>> byOrder = new LinkedHashMap<>();
    for (int n : sizes) {
      ResultTable table = study.bench().table("Coordinate orders, n = " + n + ", gamma = " + GAMMA);
      Map<String, Double> sweeps = new LinkedHashMap<>();
      for (BlockOrder order : BlockOrder.values()) {
        sweeps.put(
            Parser.label(order), sweeps(study, n, CoordinateOptions.defaults().withOrder(order)));
      }
      sweeps.put(GRADIENT, sweeps(study, n, CoordinateOptions.defaults().withBlockSize(n)));
      double cyclic = Objects.requireNonNull(sweeps.get("cyclic"));
      sweeps.forEach(
          (order, count) -> {
            byOrder.computeIfAbsent(order, _ -> new ArrayList<>()).add(count);
            ResultTable.Row row =
                table.row(order).put("sweeps", count).put("cyclic_over_this", cyclic / count);
            for (Formula formula : FORMULAS) {
              if (formula.order().equals(order)) {
                double published = formula.ratio().applyAsDouble(n);
                double agreement = cyclic / count / published;
                row.put("published", published);
                study
                    .claims()
                    .judge(
                        formula.claim(),
                        agreement < AGREEMENT && agreement > 1 / AGREEMENT,
                        "%d: %.1f against %.1f",
                        n,
                        cyclic / count,
                        published);
              }
            }
          });
      table.note(
          "Sweeps of n coordinate steps that take the objective from 1e-6 to 1e-12 of its start.");
    }
    if (!sizes.isEmpty()) {
      Chart chart = new Chart("Coordinate orders", "n", "sweeps for six digits").logX().logY();
      byOrder.forEach((order, counts) -> chart.line(order, doubles(sizes), doubles(counts)));
      study.bench().figure(study.name(), Figure.of(chart));
    }
  }

  private static double sweeps(Study study, int n, CoordinateOptions options) {
    SplittableRandom random = new SplittableRandom(study.bench().seed()).split();
    double[] start = DoubleStream.generate(random::nextGaussian).limit(n).toArray();
    double sum = Arrays.stream(start).sum();
    double first =
        ((1 - GAMMA) * Arrays.stream(start).map(x -> x * x).sum() + GAMMA * sum * sum) / 2;
    long[] counted = {0};
    AtomicBoolean arrived = new AtomicBoolean();
    Settings settings =
        study
            .settings()
            .withTolerance(0)
            .withMaxIterations(MOST_SWEEPS)
            .withCancellation(arrived::get)
            .withListener(
                sweep -> {
                  double share = Objects.requireNonNull(sweep.measures().get("objective")) / first;
                  arrived.set(share <= TO);
                  counted[0] += share <= FROM ? 1 : 0;
                });
    try (Scope scope = study.firstBackend().scope()) {
      Matrix q = scope.matrix(Samples.of(n, n, Precision.F64, (i, j) -> i == j ? 1 : GAMMA));
      CoordinateDescent.minimiseQuadratic(q, new double[n], Prox.zero(), start, options, settings);
    }
    double length = options.order() == BlockOrder.AITKEN ? (2.0 * n - 2) / n : 1;
    return arrived.get() ? Math.rint(length * counted[0]) : Double.NaN;
  }

  private static double[] doubles(List<? extends Number> numbers) {
    return numbers.stream().mapToDouble(Number::doubleValue).toArray();
  }
}
