package io.sparsolve.mdp.internal;

import io.sparsolve.internal.driver.DrivenResult;
import io.sparsolve.internal.driver.Outcome;
import io.sparsolve.mdp.MdpResult;

@SuppressWarnings("ArrayRecordComponent") // Never compared, and the arrays are the caller's.
record OptimalPolicy(
    int[] policy, double[] values, double errorBound, long samples, long hostSteps, Outcome outcome)
    implements MdpResult, DrivenResult {}
