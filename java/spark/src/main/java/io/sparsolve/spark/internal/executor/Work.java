package io.sparsolve.spark.internal.executor;

import java.io.Serializable;
import java.util.List;

/** What one job does with every block. */
public interface Work<R extends Serializable> extends Serializable {
  R on(Resident block, int index);

  /** Work whose results can be added up on the way to the driver. */
  interface Additive<R extends Serializable> extends Work<R> {
    /** Adds the results of consecutive blocks. */
    R add(List<R> parts);
  }
}
