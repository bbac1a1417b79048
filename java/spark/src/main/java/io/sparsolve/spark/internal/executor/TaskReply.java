package io.sparsolve.spark.internal.executor;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * What a task sends back, for one block or for a run of them.
 *
 * @param first the first of the blocks
 * @param value their result, unless one was refused
 * @param refusal why a block's data is not valid, or empty
 * @param checksum the sum of those of the blocks' data, each weighted by its place
 * @param backends those that computed the result
 */
public record TaskReply<R extends Serializable>(
    int first, @Nullable R value, String refusal, long checksum, Set<String> backends)
    implements Serializable {
  /** Joins some replies in the order of their blocks, so that sums never depend on timing. */
  public static <R extends Serializable> TaskReply<R> merge(
      Iterator<byte[]> packed, Work.Additive<R> work) {
    List<TaskReply<R>> replies = new ArrayList<>();
    packed.forEachRemaining(bytes -> replies.add(Packed.open(bytes)));
    replies.sort(Comparator.comparingInt(TaskReply::first));
    List<R> values = new ArrayList<>();
    Set<String> backends = new TreeSet<>();
    long checksum = 0;
    for (TaskReply<R> reply : replies) {
      if (reply.value == null) {
        return reply;
      }
      values.add(reply.value);
      backends.addAll(reply.backends);
      checksum += reply.checksum;
    }
    return new TaskReply<>(replies.getFirst().first, work.add(values), "", checksum, backends);
  }
}
