package io.sparsolve.checks.internal;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.kernel.AgentKernels;
import io.sparsolve.internal.loss.PoissonLoss;
import io.sparsolve.internal.loss.RowLoss;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;

final class AgentChecks implements CheckSuite {
  @Override
  public List<CrossCheck> checks() {
    return List.of(
        new CrossCheck("agent.gradients", AgentChecks::gradientsAndLosses),
        EachShape.check("agent.descend", AgentChecks::descend));
  }

  private static void gradientsAndLosses(Trial trial) {
    // Shares of every length modulo four, with empty ones first, between and last.
    gradientsAndLosses(trial, new int[] {0, 0, 1, 3, 6, 6, 10, 15, 77, 77}, 1, 13, 261);
    // Shares that begin and end on and off the stretches that a GPU sums, and very small ones.
    gradientsAndLosses(trial, new int[] {0, 64, 70, 261, 288, trial.isLarge() ? 100_003 : 421}, 5);
    gradientsAndLosses(trial, IntStream.range(0, trial.isLarge() ? 100_003 : 1101).toArray(), 3);
  }

  private static void gradientsAndLosses(Trial trial, int[] starts, int... heights) {
    int agents = starts.length - 1;
    int[] owners = new int[starts[agents]];
    for (int agent = 0; agent < agents; agent++) {
      Arrays.fill(owners, starts[agent], starts[agent + 1], agent);
    }
    AgentKernels kernels = trial.kernels(AgentKernels.class);
    for (int rows : heights) {
      Block features = trial.gaussian(rows, owners.length);
      for (RowLoss loss : FitChecks.LOSSES) {
        // A count is not negative, and its mean is an exponential that must be allowed to fit.
        boolean counts = loss instanceof PoissonLoss;
        AgentKernels.LocalData samples =
            new AgentKernels.LocalData(
                features,
                trial.block(
                    owners.length, 1, () -> trial.random().nextBoolean() ? 1 : counts ? 0 : -1),
                trial.workspace().indices(starts),
                trial.workspace().indices(owners),
                trial.output(owners.length, 1));
        // With one row, the margins reach thousands, where a careless exponential overflows.
        double size = rows == 1 && !counts ? 1000 : 1 / Math.sqrt(rows);
        Block x = trial.block(rows, agents, () -> size * trial.random().nextGaussian());
        Block gradients = trial.output(rows, agents);
        Block losses = trial.output(1, agents);
        kernels.gradients(loss, 0.3, samples, x, gradients);
        kernels.losses(loss, 0.3, samples, x, losses);
        trial.agree(gradients);
        trial.agree(losses);
      }
    }
  }

  private static void descend(Trial trial, int rows, int columns) {
    DoubleSupplier weight = () -> Math.max(0, trial.random().nextGaussian());
    AgentKernels.ElasticNet penalty =
        new AgentKernels.ElasticNet(trial.block(rows, 1, weight), trial.block(rows, 1, weight));
    Block x = trial.gaussian(rows, columns);
    Block gradient = trial.gaussian(rows, columns);
    Block dual = trial.gaussian(rows, columns);
    Block total = trial.gaussian(rows, columns);
    Block previous = trial.output(rows, columns);
    for (Block point : List.of(x, trial.gaussian(rows, columns))) {
      trial
          .kernels(AgentKernels.class)
          .descend(0.7, penalty, point, gradient, dual, x, previous, total);
      trial.agree(x);
      trial.agree(previous);
      trial.agree(total);
    }
  }
}
