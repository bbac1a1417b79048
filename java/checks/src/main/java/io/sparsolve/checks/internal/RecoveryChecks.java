package io.sparsolve.checks.internal;

import io.sparsolve.ComplexMatrix;
import io.sparsolve.HostMatrix;
import io.sparsolve.Precision;
import io.sparsolve.Prox;
import io.sparsolve.Settings;
import io.sparsolve.Status;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.ladmp.Ladmp;
import io.sparsolve.ladmp.LadmpMethod;
import io.sparsolve.ladmp.LadmpOptions;
import io.sparsolve.ladmp.LadmpResult;
import io.sparsolve.ladmp.Term;
import io.sparsolve.recovery.Basis;
import io.sparsolve.recovery.Recovery;
import io.sparsolve.recovery.RecoveryMethod;
import io.sparsolve.recovery.RecoveryOptions;
import io.sparsolve.recovery.RecoveryResult;
import io.sparsolve.recovery.Sensor;
import io.sparsolve.recovery.internal.DemoProblem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Each recovery method, each stage of the default, and the general solver under them. */
final class RecoveryChecks implements CheckSuite {
  private static final RecoveryOptions DEFAULTS = RecoveryOptions.defaults();

  @Override
  public List<CrossCheck> checks() {
    List<CrossCheck> checks = new ArrayList<>();
    for (RecoveryMethod method : RecoveryMethod.values()) {
      checks.add(new CrossCheck("recover." + method, trial -> method(trial, method)));
    }
    checks.add(new CrossCheck("recover.noise", RecoveryChecks::noise));
    checks.add(new CrossCheck("recover.columns", RecoveryChecks::columns));
    checks.add(new CrossCheck("recover.complex", RecoveryChecks::complex));
    checks.add(new CrossCheck("recover.gradient", RecoveryChecks::gradient));
    for (LadmpMethod method : LadmpMethod.values()) {
      checks.add(new CrossCheck("separable." + method, trial -> separable(trial, method)));
    }
    return checks;
  }

  private static void method(Trial trial, RecoveryMethod method) {
    DemoProblem problem = plant(trial, 47, 71);
    boolean told = method == RecoveryMethod.IHT || method == RecoveryMethod.HTP;
    recover(
        trial,
        problem.a(),
        problem.c(),
        (told ? DEFAULTS.withSparsity(3) : DEFAULTS).withMethod(method));
  }

  /** Noise sends the default through all its stages. */
  private static void noise(Trial trial) {
    DemoProblem problem = plant(trial, 31, 43);
    double[] c =
        Arrays.stream(problem.c().toArray())
            .map(v -> v + 0.01 * trial.random().nextGaussian())
            .toArray();
    recover(trial, problem.a(), HostMatrix.ofVector(c), DEFAULTS);
  }

  private static void columns(Trial trial) {
    HostMatrix a = plant(trial, 47, 71).a();
    double[] c =
        IntStream.range(0, 3)
            .boxed()
            .flatMapToDouble(
                j ->
                    Arrays.stream(
                        DemoProblem.of(a, new double[] {j, -j}, trial.random()).c().toArray()))
            .toArray();
    recover(trial, a, HostMatrix.ofColumns(c, 47, 3), DEFAULTS);
    recover(trial, a, HostMatrix.ofColumns(c, 47, 3), DEFAULTS.withMethod(RecoveryMethod.LADMP));
  }

  /** Two right-hand sides with one support. */
  private static void complex(Trial trial) {
    HostMatrix imaginary = plant(trial, 9, 17).a();
    Sensor.Stored a = new Sensor.Stored(plant(trial, 9, 17).a(), imaginary);
    double[][] real = new double[9][];
    double[][] other = new double[9][];
    Arrays.setAll(real, i -> new double[] {a.real().get(i, 3), -imaginary.get(i, 11)});
    Arrays.setAll(other, i -> new double[] {imaginary.get(i, 3), a.real().get(i, 11)});
    ComplexMatrix c = new ComplexMatrix(HostMatrix.ofRows(real), HostMatrix.ofRows(other));
    RecoveryResult result =
        Recovery.solve(
            trial.workspace().engine(), a, c, DEFAULTS.withJoint(true), Settings.defaults());
    trial.identical("exact, non-zeros", result.exact() ? 1 : 0, result.nonzeros());
    trial.agree("real part", result.solution().toArray(), 1e-4);
    trial.agree("imaginary part", result.imaginary().orElseThrow().toArray(), 1e-4);
  }

  /** A few steps of total variation, within bounds, on a blurred image. */
  private static void gradient(Trial trial) {
    Sensor blur = new Sensor.Convolution(HostMatrix.ofRows(new double[][] {{1, 2}, {3, 1}}));
    RecoveryOptions options = DEFAULTS.withBasis(Basis.GRADIENT).withBounds(-0.2, 0.3);
    RecoveryResult result =
        Recovery.solve(
            trial.workspace().engine(),
            blur,
            plant(trial, 6, 9).a(),
            options,
            Settings.defaults().withMaxIterations(3));
    trial.agree("x", result.solution().toArray(), Math.sqrt(trial.precision().epsilon()));
  }

  private static void separable(Trial trial, LadmpMethod method) {
    List<Term> terms =
        List.of(
            Term.of(Prox.l1(0.5), trial.gaussian(13, 2)),
            Term.of(Prox.box(-1, 1), trial.gaussian(13, 1)),
            Term.of(Prox.squaredL2(2), trial.gaussian(13, 3, /* transposed= */ true)));
    LadmpOptions options = LadmpOptions.defaults().withMethod(method).withPenalty(1);
    Settings steps = Settings.defaults().withMaxIterations(method == LadmpMethod.ADM ? 2 : 12);
    LadmpResult result = Ladmp.solve(terms, trial.gaussian(13, 2), options, steps);
    double tolerance = Math.sqrt(trial.precision().epsilon());
    result.solutions().forEach(x -> trial.agree("block", x.toArray(), tolerance));
    trial.agree("multiplier", result.multiplier().toArray(), tolerance);
  }

  private static DemoProblem plant(Trial trial, int rows, int columns) {
    HostMatrix a = DemoProblem.gaussianMatrix(rows, columns, trial.random(), trial.precision());
    return DemoProblem.of(a, new double[] {1, -1.1, 1.2}, trial.random());
  }

  private static void recover(Trial trial, HostMatrix a, HostMatrix c, RecoveryOptions options) {
    Workspace workspace = trial.workspace();
    RecoveryResult result =
        Recovery.solve(workspace.matrix(a), workspace.matrix(c), options, Settings.defaults());
    trial.identical(
        "converged, exact, non-zeros",
        result.status() == Status.CONVERGED ? 1 : 0,
        result.exact() ? 1 : 0,
        result.nonzeros());
    // Methods that converge linearly may stop a step apart.
    trial.agree("x", result.solution().toArray(), trial.precision() == Precision.F64 ? 1e-6 : 1e-4);
  }
}
