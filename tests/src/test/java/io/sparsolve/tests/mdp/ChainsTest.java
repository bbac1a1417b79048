package io.sparsolve.tests.mdp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.sparsolve.Backend;
import io.sparsolve.HostSparseMatrix;
import io.sparsolve.Status;
import io.sparsolve.mdp.DecisionProcess;
import io.sparsolve.mdp.Mdp;
import io.sparsolve.mdp.MdpResult;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Long chains, and values that differ by less than any error bound, against closed forms. */
class ChainsTest {
  private static final int LEFT = 0;
  private static final int RIGHT = 1;

  @ParameterizedTest
  @CsvSource({"150, 0.5, 0", "5000, 0.999, 0", "5000, 0.999, 0.3", "3000, 0.6, 0.2"})
  void theFarthestStateHeadsForTheReward(int states, double discount, double stay) {
    MdpResult result = solve(chain(states, stay, 0, 1, 0), discount);
    double step = discount * (1 - stay) / (1 - discount * stay);
    double farthest = Math.pow(step, states - 1) / (1 - discount * stay);

    assertThat(result.policy()).containsOnly(RIGHT);
    assertThat(result.iterations()).isLessThan(60);
    if (farthest > 0) {
      assertThat(result.values()[0]).isCloseTo(farthest, withinPercentage(1e-8));
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.8, 1})
  void aCostForEachStepIsEscapedFromAnyDistance(double discount) {
    MdpResult result = solve(chain(2000, 0.5, -1, 0, 0), discount);

    assertThat(result.policy()).containsOnly(RIGHT);
    assertThat(result.values()[0]).isCloseTo(discount == 1 ? -4000 : -5, withinPercentage(1e-9));
  }

  @Test
  void eachStateHeadsForTheRewardThatIsWorthMore() {
    double discount = 0.999;
    MdpResult result = solve(chain(4000, 0, 0, 1, 1e-4), discount);

    for (int i = 0; i < 4000; i++) {
      boolean left = 0.1 * Math.pow(discount, i) > Math.pow(discount, 3999 - i);
      assertThat(result.policy()[i]).as("state %s", i).isEqualTo(left ? LEFT : RIGHT);
    }
    assertThat(result.iterations()).isLessThan(60);
  }

  private static MdpResult solve(DecisionProcess process, double discount) {
    try (Backend backend = Backend.cpu()) {
      MdpResult result = Mdp.solve(backend, process, discount);
      assertThat(result.status()).isEqualTo(Status.CONVERGED);
      return result;
    }
  }

  /** A step right may fail and stay, and from the last state it ends the episode. */
  private static DecisionProcess chain(
      int states, double stay, double each, double last, double first) {
    int[] rows =
        IntStream.range(0, 3 * states - 1).map(k -> k / 3 * 2 + Math.min(1, k % 3)).toArray();
    int[] next = IntStream.range(0, rows.length).map(k -> Math.max(0, k / 3 + k % 3 - 1)).toArray();
    double[] chances =
        IntStream.range(0, rows.length)
            .mapToDouble(k -> k % 3 == 0 ? 1 : k % 3 == 1 ? stay : 1 - stay)
            .toArray();
    double[] rewards = new double[2 * states];
    Arrays.fill(rewards, each);
    rewards[0] += first;
    rewards[2 * states - 1] += last;
    double[] endings = new double[2 * states];
    endings[2 * states - 1] = 1 - stay;
    return DecisionProcess.ofRewards(
        IntStream.rangeClosed(0, states).map(i -> 2 * i).toArray(),
        HostSparseMatrix.ofEntries(2 * states, states, rows, next, chances),
        rewards,
        endings);
  }
}
