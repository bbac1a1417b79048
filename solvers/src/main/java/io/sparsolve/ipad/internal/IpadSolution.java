package io.sparsolve.ipad.internal;

import io.sparsolve.HostMatrix;
import io.sparsolve.internal.driver.DrivenResult;
import io.sparsolve.internal.driver.Outcome;
import io.sparsolve.ipad.IpadResult;
import java.util.List;

/** What {@link Ipad} returns. */
record IpadSolution(List<HostMatrix> blocks, double objective, Outcome outcome)
    implements IpadResult, DrivenResult {}
