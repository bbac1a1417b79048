package io.sparsolve.mdp;

import io.sparsolve.Result;

/** A policy and the optimal values, with a bound on their error. */
public interface MdpResult extends Result {
  /** Returns each state's action, counted within the state, or −1 for a terminal state. */
  int[] policy();

  /** Returns each state's optimal expected discounted cost, or reward. */
  double[] values();

  /** Returns the stages of a finite horizon, of which {@link #policy} is the first; or else 1. */
  default int stages() {
    return 1;
  }

  /** Returns the policy of a stage, counted from 0. */
  default int[] policyAt(int stage) {
    return policy();
  }

  /** Returns the values from a stage, counted from 0, to the end. */
  default double[] valuesAt(int stage) {
    return values();
  }

  /**
   * Returns a bound on the error of every value, rounding included. Following the policy loses at
   * most twice this, from any state. It holds however the run ended; for a sampled method, it holds
   * except with the failure probability. Without a discount or a horizon, it counts on the optimal
   * policy taking no more steps than the one found.
   */
  double errorBound();

  /** Returns the number of transitions that were sampled. */
  long samples();

  /** Returns how many steps ran a scalar loop on the host: sampling, or a direct solve. */
  long hostSteps();
}
