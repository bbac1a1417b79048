package io.sparsolve.dictionary;

import io.sparsolve.HostSparseMatrix;
import io.sparsolve.Result;

/** Codes W of signals Y. The status is that of the first signal that did not meet its target. */
public interface CodingResult extends Result {
  /** Returns W, with a row for each atom and a column for each signal. */
  HostSparseMatrix codes();

  /** Returns each signal's ‖y − Dw‖, or NaN if it is not finite or the run ended before it. */
  double[] residuals();
}
