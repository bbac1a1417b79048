package io.sparsolve.checks.internal;

import java.util.List;

/** The cross-checks of one kernel family or one family of solvers; see {@link CrossChecks}. */
interface CheckSuite {
  List<CrossCheck> checks();
}
