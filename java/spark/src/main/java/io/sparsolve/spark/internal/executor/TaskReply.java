package io.sparsolve.spark.internal.executor;

import java.io.Serializable;

/** What a task sends back. */
public sealed interface TaskReply<R extends Serializable> extends Serializable {
  /** A result, with the checksum of the block behind it and the backend that computed it. */
  record Done<R extends Serializable>(R value, long checksum, String backend) implements TaskReply<R> {}

  /** The block's part of the file is not valid. */
  record Refused<R extends Serializable>(String message) implements TaskReply<R> {}
}
