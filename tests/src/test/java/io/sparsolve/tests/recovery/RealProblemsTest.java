package io.sparsolve.tests.recovery;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparsolve.Backend;
import io.sparsolve.HostMatrix;
import io.sparsolve.LinearOperator;
import io.sparsolve.Operators;
import io.sparsolve.Precision;
import io.sparsolve.Settings;
import io.sparsolve.Status;
import io.sparsolve.bench.internal.problems.Kind;
import io.sparsolve.cli.internal.Accuracy;
import io.sparsolve.recovery.Recovery;
import io.sparsolve.recovery.RecoveryMethod;
import io.sparsolve.recovery.RecoveryOptions;
import io.sparsolve.recovery.RecoveryResult;
import io.sparsolve.recovery.internal.DemoProblem;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The default on the kinds of {@code bench problems}, against the signals that were planted. */
class RealProblemsTest {
  private static DemoProblem draw(String name) {
    return Kind.all().stream()
        .filter(kind -> kind.name().equals(name))
        .findFirst()
        .orElseThrow()
        .draw(3);
  }

  private static RecoveryResult solve(DemoProblem problem, RecoveryOptions options) {
    try (Backend backend = Backend.cpu()) {
      return Recovery.solve(
          backend.matrix(problem.a()), backend.matrix(problem.c()), options, Settings.defaults());
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "seismic",
        "microscope+",
        "tomography+",
        "unmixing+",
        "low-rank",
        "crowded",
        "signs",
        "fine-cosines",
        "decays+"
      })
  void withoutNoiseItIsExact(String name) {
    DemoProblem problem = draw(name);
    RecoveryResult result =
        solve(problem, RecoveryOptions.defaults().withNonNegative(name.contains("+")));
    assertThat(result.exact()).isTrue();
    assertThat(Accuracy.relativeError(result.solution(), problem.signal())).isLessThan(1e-9);
  }

  @ParameterizedTest
  @CsvSource({
    "square 30 dB, 0.02, false",
    "tomography+ 30 dB, 0.06, false",
    "ill-conditioned 40 dB, 0.02, false",
    "power-law, 0.17, true"
  })
  void otherwiseItKnowsItsError(String name, double most, boolean isMean) {
    DemoProblem problem = draw(name);
    RecoveryResult result =
        solve(problem, RecoveryOptions.defaults().withNonNegative(name.contains("+")));
    double error = Accuracy.relativeError(result.solution(), problem.signal());
    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    assertThat(result.posteriorMean()).isEqualTo(isMean);
    assertThat(error).isLessThan(most);
    assertThat(result.estimatedError()).isBetween(error / 2, 2 * error);
  }

  @ParameterizedTest
  @CsvSource({"60, 100", "160, 100", "5, -30"})
  void aHopelessProblemStallsAndSaysWhy(int nonzeros, double decibels) {
    SplittableRandom random = new SplittableRandom(1);
    HostMatrix a = DemoProblem.gaussianMatrix(60, 160, random, Precision.F64);
    double[] x = Kind.planted(nonzeros, 1, r -> r.nextBoolean() ? 1 : -1).draw(random, 160);
    RecoveryResult result = solve(Kind.measure(a, x, decibels, random), RecoveryOptions.defaults());
    assertThat(result.status()).isEqualTo(Status.STALLED);
    assertThat(result.doubt()).isPresent();
    assertThat(result.estimatedError()).isGreaterThan(0.3);
  }

  @ParameterizedTest
  @EnumSource(names = {"AMP", "VAMP", "LASSO", "EP"})
  void eachStageWorksAloneWithEveryOptionAndWithoutAMatrix(RecoveryMethod method) {
    SplittableRandom random = new SplittableRandom(2);
    HostMatrix a = DemoProblem.gaussianMatrix(100, 200, random, Precision.F64);
    DemoProblem problem =
        Kind.measure(a, Kind.planted(10, 1, r -> r.nextDouble(1, 2)).draw(random, 200), 40, random);
    double noise =
        0.01
            * Math.sqrt(
                Arrays.stream(problem.c().toArray()).map(v -> v * v).average().orElseThrow());
    RecoveryOptions plain = RecoveryOptions.defaults().withMethod(method);
    for (RecoveryOptions options :
        List.of(
            plain, plain.withNonNegative(true), plain.withSparsity(10), plain.withNoise(noise))) {
      try (Backend backend = Backend.cpu()) {
        LinearOperator free = Operators.sideBySide(backend.matrix(a));
        RecoveryResult result =
            Recovery.solve(free, backend.matrix(problem.c()), options, Settings.defaults());
        assertThat(result.method()).isEqualTo(method.toString());
        assertThat(result.status()).isEqualTo(Status.CONVERGED);
        assertThat(Accuracy.relativeError(result.solution(), problem.signal())).isLessThan(0.008);
      }
    }
  }

  @Test
  void basisPursuitCopesWithDependentRows() {
    DemoProblem problem = draw("low-rank");
    RecoveryResult result =
        solve(problem, RecoveryOptions.defaults().withMethod(RecoveryMethod.BASIS_PURSUIT));
    assertThat(Accuracy.relativeError(result.solution(), problem.signal())).isLessThan(1e-6);
  }
}
