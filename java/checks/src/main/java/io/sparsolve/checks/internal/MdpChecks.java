package io.sparsolve.checks.internal;

import io.sparsolve.HostSparseMatrix;
import io.sparsolve.Settings;
import io.sparsolve.Status;
import io.sparsolve.mdp.DecisionProcess;
import io.sparsolve.mdp.Mdp;
import io.sparsolve.mdp.MdpMethod;
import io.sparsolve.mdp.MdpOptions;
import io.sparsolve.mdp.MdpResult;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

final class MdpChecks implements CheckSuite {
  @Override
  public List<CrossCheck> checks() {
    return List.of(
        new CrossCheck("mdp.policyIteration", trial -> solve(trial, MdpMethod.MPI)),
        new CrossCheck("mdp.valueIteration", trial -> solve(trial, MdpMethod.VI)));
  }

  private static void solve(Trial trial, MdpMethod method) {
    MdpResult result =
        Mdp.solve(
            trial.workspace().engine(),
            randomProcess(43, 3, 6, trial.random()),
            0.9,
            MdpOptions.defaults().withMethod(method),
            Settings.defaults());
    trial.identical("converged", result.status() == Status.CONVERGED ? 1 : 0);
    trial.identical("policy", result.policy());
    trial.agree("values", result.values(), 2e-9);
  }

  /** Each action leads to a few states drawn from all, at a cost from 0 to 1. */
  static DecisionProcess randomProcess(
      int states, int actions, int successors, RandomGenerator random) {
    int pairs = states * actions;
    int[] sources = IntStream.range(0, pairs * successors).map(e -> e / successors).toArray();
    int[] targets = random.ints(sources.length, 0, states).toArray();
    double[] weights = random.doubles(sources.length, 0.01, 1).toArray();
    for (int first = 0; first < weights.length; first += successors) {
      double sum = Arrays.stream(weights, first, first + successors).sum();
      for (int e = first; e < first + successors; e++) {
        weights[e] /= sum;
      }
    }
    return DecisionProcess.ofCosts(
        IntStream.rangeClosed(0, states).map(state -> state * actions).toArray(),
        HostSparseMatrix.ofEntries(pairs, states, sources, targets, weights),
        random.doubles(pairs).toArray());
  }
}
