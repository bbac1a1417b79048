package io.sparsolve.tests.mdp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.sparsolve.Backend;
import io.sparsolve.BackendOptions;
import io.sparsolve.HostSparseMatrix;
import io.sparsolve.InvalidInputException;
import io.sparsolve.Precision;
import io.sparsolve.Settings;
import io.sparsolve.Status;
import io.sparsolve.data.internal.mdp.Examples;
import io.sparsolve.mdp.DecisionProcess;
import io.sparsolve.mdp.Mdp;
import io.sparsolve.mdp.MdpMethod;
import io.sparsolve.mdp.MdpOptions;
import io.sparsolve.mdp.MdpResult;
import io.sparsolve.tests.TestBackends;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ExactMethodsTest {
  private static final MdpOptions VI = MdpOptions.defaults().withMethod(MdpMethod.VI);

  @ParameterizedTest
  @EnumSource(SmallProcess.Shape.class)
  void bothMethodsMatchADirectSolveInBothPrecisions(SmallProcess.Shape shape) {
    for (Precision precision : Precision.values()) {
      try (Backend backend = TestBackends.CPU.open(precision)) {
        for (double discount : new double[] {0, 0.5, 0.95, 0.999}) {
          SmallProcess small = new SmallProcess(shape, 5, 1, Double.hashCode(discount));
          for (MdpOptions options : List.of(MdpOptions.defaults(), VI)) {
            MdpResult result =
                Mdp.solve(backend, small.process(), discount, options, Settings.defaults());
            assertThat(result.status())
                .as("%s, %s", precision, discount)
                .isEqualTo(Status.CONVERGED);
            assertThat(result.errorBound()).isLessThanOrEqualTo(1e-9);
            small.assertBoundHolds(result, discount);
          }
        }
      }
    }
  }

  @ParameterizedTest
  @EnumSource(SmallProcess.Shape.class)
  void discountsNearOneAndCostsOfAnySizeReachTheLastDigits(SmallProcess.Shape shape) {
    try (Backend backend = Backend.cpu()) {
      for (double discount : new double[] {0.9, 1 - 1e-6, 1 - 1e-9, 1 - 1e-12}) {
        for (double scale : new double[] {1e-30, 1, 1e30}) {
          SmallProcess small = new SmallProcess(shape, 4, scale, Double.hashCode(scale * discount));
          MdpResult result = Mdp.solve(backend, small.process(), discount);
          double largest = Arrays.stream(result.values()).map(Math::abs).max().orElseThrow();
          assertThat(result.status()).as("%s, %s", scale, discount).isEqualTo(Status.CONVERGED);
          assertThat(result.iterations()).isLessThan(2000);
          assertThat(result.errorBound())
              .isLessThanOrEqualTo(Math.max(1e-9 * Math.min(scale, 1), 1e-15 * largest));
          small.assertBoundHolds(result, discount);
        }
      }
    }
  }

  @ParameterizedTest
  @EnumSource(MdpMethod.class)
  void theBoundHoldsAndNeverGrowsWhereverARunIsCutShort(MdpMethod method) {
    SmallProcess small = new SmallProcess(SmallProcess.Shape.PERIODIC, 4, 1, 3);
    MdpOptions options = MdpOptions.defaults().withMethod(method);
    try (Backend backend = Backend.cpu()) {
      Settings settings = Settings.defaults().withTolerance(1e-3);
      MdpResult cancelled =
          Mdp.solve(
              backend, small.process(), 0.999, options, settings.withCancellation(() -> true));
      assertThat(cancelled.status()).isEqualTo(Status.CANCELLED);
      small.assertBoundHolds(cancelled, 0.999);
      double bound = cancelled.errorBound();
      for (int steps = 1; steps <= 5; steps++) {
        MdpResult result =
            Mdp.solve(backend, small.process(), 0.999, options, settings.withMaxIterations(steps));
        assertThat(result.status()).isEqualTo(Status.ITERATION_LIMIT);
        assertThat(result.errorBound()).isLessThanOrEqualTo(bound);
        small.assertBoundHolds(result, 0.999);
        bound = result.errorBound();
      }
    }
  }

  @Test
  void aToleranceBelowRoundingStalls() {
    SmallProcess small = new SmallProcess(SmallProcess.Shape.ANYWHERE, 4, 1, 1);
    try (Backend backend = Backend.cpu()) {
      MdpResult result =
          Mdp.solve(backend, small.process(), 0.9, VI, Settings.defaults().withTolerance(0));
      assertThat(result.status()).isEqualTo(Status.STALLED);
      assertThat(result.errorBound()).isLessThan(1e-14);
      small.assertBoundHolds(result, 0.9);
    }
  }

  @ParameterizedTest
  @EnumSource(Precision.class)
  void aProhibitiveCostDoesNotSpoilTheBound(Precision precision) {
    SmallProcess small = new SmallProcess(SmallProcess.Shape.ANYWHERE, 4, 1, 2);
    for (int i = 0; i + 1 < small.starts.length; i++) {
      Arrays.fill(small.costs, small.starts[i] + 1, small.starts[i + 1], 1e300);
    }
    try (Backend backend = TestBackends.CPU.open(precision)) {
      MdpResult result = Mdp.solve(backend, small.process(), 0.99);
      assertThat(result.errorBound()).isLessThanOrEqualTo(1e-9);
      small.assertBoundHolds(result, 0.99);
    }
  }

  @Test
  void aLongCycleIsSolvedDirectlyAndTheResultSaysSo() {
    int length = 5000;
    double discount = 0.999_999;
    int[] states = IntStream.range(0, length).toArray();
    double[] ones = Arrays.stream(states).mapToDouble(_ -> 1).toArray();
    int[] following = Arrays.stream(states).map(i -> (i + 1) % length).toArray();
    double[] rewards = new double[length];
    rewards[0] = 1;
    DecisionProcess cycle =
        DecisionProcess.ofRewards(
            IntStream.rangeClosed(0, length).toArray(),
            HostSparseMatrix.ofEntries(length, length, states, following, ones),
            rewards);
    try (Backend backend = Backend.cpu()) {
      MdpResult result = Mdp.solve(backend, cycle, discount);
      assertThat(result.iterations()).isLessThan(100);
      assertThat(result.hostSteps()).isPositive();
      double perLap = -Math.expm1(length * Math.log(discount));
      for (int i = 0; i < length; i++) {
        assertThat(result.values()[i])
            .isCloseTo(Math.pow(discount, (length - i) % length) / perLap, within(1e-9));
      }
    }
  }

  /** Elimination would fill in completely here, and sweeps alone would take ten million. */
  @Test
  void separateClassesThatMixQuicklyAreSolvedOnTheBackend() {
    int size = 1500;
    double discount = 0.999_999;
    Examples.Example part = Examples.random(size, 2, 5, 1);
    HostSparseMatrix block = part.transitions();
    int entries = block.values().length;
    int[] rows = new int[3 * block.rows() + 1];
    int[] successors = new int[3 * entries];
    double[] probabilities = new double[3 * entries];
    double[] costs = new double[3 * block.rows()];
    Arrays.setAll(rows, j -> j / block.rows() * entries + block.rowStarts()[j % block.rows()]);
    Arrays.setAll(successors, k -> k / entries * size + block.columnIndices()[k % entries]);
    Arrays.setAll(probabilities, k -> block.values()[k % entries]);
    Arrays.setAll(costs, j -> part.costs()[j % block.rows()] / (1 << (j / block.rows())));
    HostSparseMatrix all =
        HostSparseMatrix.ofCompressedRows(costs.length, 3 * size, rows, successors, probabilities);
    try (Backend backend = Backend.cpu()) {
      double[] alone = Mdp.solve(backend, part.process(), discount).values();
      MdpResult result =
          Mdp.solve(backend, new Examples.Example(2, all, costs).process(), discount);
      assertThat(result.status()).isEqualTo(Status.CONVERGED);
      assertThat(result.iterations()).isLessThan(200);
      assertThat(result.hostSteps()).isZero();
      for (int i = 0; i < 3 * size; i++) {
        assertThat(result.values()[i]).isCloseTo(alone[i % size] / (1 << (i / size)), within(2e-9));
      }
    }
  }

  @Test
  void theDefaultTakesFewerBackupsLeavesItsInputAndRepeatsOnAnyThreads() {
    Examples.Example grid = Examples.grid(60, 1);
    double[] costs = grid.costs().clone();
    double[] probabilities = grid.transitions().values().clone();
    try (Backend three = TestBackends.CPU.open(Precision.F64);
        Backend one = Backend.open(BackendOptions.defaults().withName("cpu").withThreads(1))) {
      MdpResult fast = Mdp.solve(three, grid.process(), 0.99);
      MdpResult slow = Mdp.solve(three, grid.process(), 0.99, VI, Settings.defaults());
      assertThat(fast.values()).containsExactly(slow.values(), within(2e-9));
      assertThat(fast.iterations()).isLessThan(slow.iterations() / 3);
      assertThat(Mdp.solve(one, grid.process(), 0.99).values()).isEqualTo(fast.values());
    }
    assertThat(grid.costs()).isEqualTo(costs);
    assertThat(grid.transitions().values()).isEqualTo(probabilities);
  }

  @Test
  void faultsAreRefusedByStateAndAction() {
    int[] starts = {0, 0, 2};
    int[] rows = {0, 1, 1};
    int[] successors = {0, 0, 1};
    Function<double[], HostSparseMatrix> matrix =
        entries -> HostSparseMatrix.ofEntries(2, 2, rows, successors, entries);
    HostSparseMatrix good = matrix.apply(new double[] {1, 0.5, 0.5});
    double[] costs = {1, 2};
    assertThatThrownBy(
            () -> DecisionProcess.ofCosts(starts, matrix.apply(new double[] {1, 0.5, 0.4}), costs))
        .hasMessage("state 1, action 1: the probabilities sum to 0.9, not 1");
    assertThatThrownBy(
            () -> DecisionProcess.ofCosts(starts, matrix.apply(new double[] {1, 1.5, -0.5}), costs))
        .hasMessage("state 1, action 1: a probability is -0.5");
    assertThatThrownBy(() -> DecisionProcess.ofRewards(starts, good, new double[] {Double.NaN, 1}))
        .hasMessage("state 1, action 0: the reward is NaN");
    assertThatThrownBy(() -> DecisionProcess.ofCosts(new int[] {0, 2}, good, costs))
        .isInstanceOf(InvalidInputException.class);
    try (Backend backend = Backend.cpu()) {
      for (double discount : new double[] {1.1, -0.1, Double.NaN}) {
        assertThatThrownBy(
                () -> Mdp.solve(backend, DecisionProcess.ofCosts(starts, good, costs), discount))
            .hasMessageContaining("the discount must be");
      }
    }
  }
}
