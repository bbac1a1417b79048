package io.sparsolve.spark.internal;

import io.sparsolve.BackendException;
import io.sparsolve.InvalidInputException;
import io.sparsolve.io.internal.input.Inputs;
import io.sparsolve.spark.internal.executor.Placement;
import io.sparsolve.spark.internal.executor.Shard;
import io.sparsolve.spark.internal.executor.TaskReply;
import io.sparsolve.spark.internal.executor.Work;
import io.sparsolve.spark.internal.source.Source;
import io.sparsolve.spark.internal.source.SourcePlan;
import java.io.Serializable;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.storage.StorageLevel;
import org.apache.spark.util.SerializableConfiguration;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** Caches a matrix's blocks on the executors, and runs one Spark job at a time over them. */
public final class Jobs implements AutoCloseable {
  /** The setting for how long a job may wait while there is no executor. */
  public static final String TIMEOUT = "spark.sparsolve.timeout";

  private final JavaSparkContext context;
  private final String name;
  private final Duration timeout;
  private final Broadcast<SerializableConfiguration> hadoop;
  private final JavaRDD<Shard> shards;
  private final List<Long> checksums = new ArrayList<>();
  private final Set<String> backends = new TreeSet<>();
  private int count;
  private boolean closed;

  Jobs(JavaSparkContext context, SourcePlan plan) {
    this.context = context;
    name = plan.name();
    timeout = Duration.ofSeconds(context.getConf().getTimeAsSeconds(TIMEOUT, "300s"));
    var settings = context.broadcast(new SerializableConfiguration(context.hadoopConfiguration()));
    hadoop = settings;
    List<Tuple2<Integer, Source>> numbered = new ArrayList<>();
    plan.sources().forEach(source -> numbered.add(new Tuple2<>(numbered.size(), source)));
    shards =
        context
            .parallelize(numbered, numbered.size())
            .map(block -> new Shard(block._1(), block._2(), settings))
            .setName("Sparsolve: " + name)
            .persist(StorageLevel.MEMORY_ONLY());
  }

  /** Returns how many executors can take tasks now. */
  public static int executors(JavaSparkContext context) {
    // The driver is always in this list, and is the executor of a local master.
    return context.sc().getExecutorMemoryStatus().size() - (context.isLocal() ? 0 : 1);
  }

  /** Returns the first line of the deepest cause, for Spark's messages hold whole stack traces. */
  public static String reason(Throwable failure) {
    Throwable cause = failure;
    while (cause.getCause() != null && !(cause instanceof BackendException)) {
      cause = cause.getCause();
    }
    if (cause instanceof OutOfMemoryError) {
      return "a Java heap is full; raise spark.executor.memory, or use more blocks";
    }
    if (cause instanceof UnsupportedClassVersionError) {
      return "executors need Java 25 or later; set JAVA_HOME for Spark's workers";
    }
    String text = cause instanceof BackendException ? cause.getMessage() : cause.toString();
    return String.valueOf(text).lines().findFirst().orElse("");
  }

  /** Returns each block's result, in the order of the blocks whichever finishes first. */
  synchronized <R extends Serializable> List<R> run(Work<R> work, @Nullable Placement placement) {
    if (closed) {
      throw new IllegalStateException("the matrix is closed");
    }
    if (context.sc().isStopped()) {
      throw new BackendException("the Spark context has stopped");
    }
    count++;
    List<R> results = new ArrayList<>();
    for (TaskReply<R> reply : await(shards.map(shard -> shard.run(work, placement)).collectAsync())) {
      switch (reply) {
        case TaskReply.Refused<R> refusal -> throw new InvalidInputException(refusal.message());
        case TaskReply.Done<R> done -> {
          record(results.size(), done);
          results.add(done.value());
        }
      }
    }
    return results;
  }

  public synchronized int count() {
    return count;
  }

  /** Returns the names of the backends on which executors have multiplied. */
  public synchronized List<String> backends() {
    return List.copyOf(backends);
  }

  @Override
  public synchronized void close() {
    if (!closed && !context.sc().isStopped()) {
      shards.unpersist(/* blocking= */ true);
      hadoop.unpersist(/* blocking= */ true);
    }
    closed = true;
  }

  private void record(int block, TaskReply.Done<?> reply) {
    if (block == checksums.size()) {
      checksums.add(reply.checksum());
    } else if (checksums.get(block) != reply.checksum()) {
      throw Inputs.invalid(name, "the file has changed, or differs from machine to machine");
    }
    if (!reply.backend().isEmpty()) {
      backends.add(reply.backend());
    }
  }

  /** Spark itself would wait for an executor for ever. */
  private <T> T await(Future<T> job) {
    try {
      for (long alone = 0; alone < Math.max(1, timeout.toSeconds()); ) {
        try {
          return job.get(1, TimeUnit.SECONDS);
        } catch (TimeoutException running) {
          alone = context.sc().isStopped() || executors(context) == 0 ? alone + 1 : 0;
        }
      }
      job.cancel(true);
      throw new BackendException("Spark has had no executor for " + timeout.toSeconds() + " s");
    } catch (ExecutionException e) {
      throw new BackendException("a Spark job on " + name + " failed: " + reason(e), e);
    } catch (InterruptedException e) {
      job.cancel(true);
      Thread.currentThread().interrupt();
      throw new BackendException("the wait for a Spark job was interrupted", e);
    }
  }
}
