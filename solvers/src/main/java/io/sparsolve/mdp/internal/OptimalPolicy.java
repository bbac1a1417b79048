package io.sparsolve.mdp.internal;

import io.sparsolve.internal.driver.DrivenResult;
import io.sparsolve.internal.driver.Outcome;
import io.sparsolve.mdp.MdpResult;
import java.util.List;

record OptimalPolicy(
    List<Stage> all, double errorBound, long samples, long hostSteps, Outcome outcome)
    implements MdpResult, DrivenResult {
  @SuppressWarnings("ArrayRecordComponent") // Never compared, and the arrays are the caller's.
  record Stage(int[] policy, double[] values) {}

  @Override
  public int[] policy() {
    return policyAt(0);
  }

  @Override
  public double[] values() {
    return valuesAt(0);
  }

  @Override
  public int stages() {
    return all.size();
  }

  @Override
  public int[] policyAt(int stage) {
    return all.get(stage).policy();
  }

  @Override
  public double[] valuesAt(int stage) {
    return all.get(stage).values();
  }
}
