package io.sparsolve.recovery;

import io.sparsolve.HostMatrix;
import io.sparsolve.Result;
import io.sparsolve.Status;
import java.util.List;
import java.util.Optional;

/**
 * The answer to a recovery problem. With several right-hand sides, the status and the figures here
 * are those of the worst column, and {@link #columns()} has each column's own. Methods may be
 * added, so do not implement it.
 */
public interface RecoveryResult extends Result {
  /**
   * Returns x, or its real part, with a column for each right-hand side. A single x that is an
   * image has the image's shape.
   */
  HostMatrix solution();

  /** Returns the imaginary part of x, if the problem is complex. */
  default Optional<HostMatrix> imaginary() {
    return Optional.empty();
  }

  /** Returns ‖Ax − c‖/‖c‖, or 0 where c is zero. */
  double residual();

  /** Returns the number of non-zeros in a column of x. */
  int nonzeros();

  /**
   * Says whether x fits c to rounding error with too few non-zeros for that to be chance, and no
   * other column could replace one of them.
   */
  boolean exact();

  /** Returns the estimated standard deviation of the noise in c, which is 0 for an exact fit. */
  double noise();

  /** Returns an estimate of ‖x − truth‖/‖truth‖, made without the truth. */
  default double estimatedError() {
    return Double.NaN;
  }

  /** Says whether x is a posterior mean, which is dense, because that beats every sparse fit. */
  default boolean posteriorMean() {
    return false;
  }

  /** Returns why x cannot be trusted and what would help, if that is why the run has stalled. */
  default Optional<String> doubt() {
    return Optional.empty();
  }

  /** Returns how each right-hand side ended. */
  List<Column> columns();

  /** The outcome for one right-hand side. The methods mean what they do in the whole result. */
  interface Column {
    /** Returns how the solver ended. */
    Status status();

    /** Returns the method that produced this column. */
    String method();

    /** Returns ‖Ax − c‖/‖c‖. */
    double residual();

    /** Returns the number of non-zeros. */
    int nonzeros();

    /** Says whether this is an exact sparse fit. */
    boolean exact();

    /** Returns the entries of c that are grossly wrong, counting from 0, if those were sought. */
    default List<Integer> outliers() {
      return List.of();
    }

    /** Returns the estimated standard deviation of the noise. */
    double noise();

    /** Returns an estimate of ‖x − truth‖/‖truth‖, made without the truth. */
    default double estimatedError() {
      return Double.NaN;
    }

    /** Says whether x is a posterior mean, which is dense, because that beats every sparse fit. */
    default boolean posteriorMean() {
      return false;
    }

    /** Returns why x cannot be trusted and what would help, if that is why the run has stalled. */
    default Optional<String> doubt() {
      return Optional.empty();
    }
  }
}
