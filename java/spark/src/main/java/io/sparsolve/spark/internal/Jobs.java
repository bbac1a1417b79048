package io.sparsolve.spark.internal;

import io.sparsolve.BackendException;
import io.sparsolve.InvalidInputException;
import io.sparsolve.io.internal.input.Inputs;
import io.sparsolve.spark.internal.executor.Packed;
import io.sparsolve.spark.internal.executor.Placement;
import io.sparsolve.spark.internal.executor.Shard;
import io.sparsolve.spark.internal.executor.TaskReply;
import io.sparsolve.spark.internal.executor.Work;
import io.sparsolve.spark.internal.source.RowBlock;
import io.sparsolve.spark.internal.source.Source;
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
import org.apache.spark.HashPartitioner;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaPairRDD;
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

  /** 64 MiB of entries in a job. Spark makes several copies of a result, on both heaps. */
  private static final int JOB_ENTRIES = 1 << 23;

  /** The results that one task of a tree adds up, and the most that its last level has. */
  private static final int FAN_IN = 8;

  private static final int ROOTS = 2;

  private final JavaSparkContext context;
  private final String name;
  private final Duration timeout;
  private final Broadcast<SerializableConfiguration> hadoop;
  private final JavaRDD<Shard> shards;
  private final Set<String> backends = new TreeSet<>();
  private @Nullable Long checksum;
  private int count;
  private boolean closed;

  /** Takes an RDD with one packed {@link Source} in each partition. */
  Jobs(JavaRDD<byte[]> recipes, String name, StorageLevel level) {
    context = JavaSparkContext.fromSparkContext(recipes.context());
    this.name = name;
    timeout = Duration.ofSeconds(context.getConf().getTimeAsSeconds(TIMEOUT, "300s"));
    var settings = context.broadcast(new SerializableConfiguration(context.hadoopConfiguration()));
    hadoop = settings;
    shards =
        recipes
            .mapPartitionsWithIndex(
                (index, recipe) ->
                    List.of(new Shard(index, recipe.next(), settings.value().value())).iterator(),
                true)
            .setName("Sparsolve: " + name)
            .persist(level);
  }

  /** Returns how many numbers one job may bring to the driver. */
  int mostEntries() {
    long allowed = context.getConf().getSizeAsBytes("spark.driver.maxResultSize", "1g");
    return allowed == 0 ? JOB_ENTRIES : Math.clamp(allowed / (2 * Double.BYTES), 1, JOB_ENTRIES);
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
    return collect(start(work, placement).values());
  }

  /** Adds the blocks' results up a tree, and returns its roots, however many blocks there are. */
  synchronized <R extends Serializable> List<R> reduce(Work.Additive<R> work, Placement placement) {
    JavaPairRDD<Integer, byte[]> level = start(work, placement);
    for (int parts = shards.getNumPartitions(); parts > ROOTS; ) {
      parts = Math.ceilDiv(parts, FAN_IN);
      level =
          level
              .mapToPair(reply -> new Tuple2<>(reply._1() / FAN_IN, reply._2()))
              .partitionBy(new HashPartitioner(parts))
              .values()
              .mapPartitionsToPair(
                  replies ->
                      List.of(
                              new Tuple2<>(
                                  TaskContext.getPartitionId(),
                                  Packed.of(TaskReply.merge(replies, work))))
                          .iterator());
    }
    try {
      return collect(level.values());
    } finally {
      if (shards.getNumPartitions() > ROOTS && !context.sc().isStopped()) {
        // Spark would keep the files of every pass until the driver collects its garbage.
        level.rdd().cleanShuffleDependencies(/* blocking= */ false);
      }
    }
  }

  private <R extends Serializable> JavaPairRDD<Integer, byte[]> start(
      Work<R> work, @Nullable Placement placement) {
    if (closed) {
      throw new IllegalStateException("the matrix is closed");
    }
    if (context.sc().isStopped()) {
      throw new BackendException("the Spark context has stopped");
    }
    count++;
    var settings = hadoop;
    int cache = shards.id();
    return shards.mapToPair(
        shard -> {
          TaskReply<R> reply = shard.run(work, placement, settings.value().value(), cache);
          return new Tuple2<>(reply.first(), Packed.of(reply));
        });
  }

  private <R extends Serializable> List<R> collect(JavaRDD<byte[]> replies) {
    List<R> results = new ArrayList<>();
    long sum = 0;
    for (byte[] packed : await(replies.collectAsync())) {
      TaskReply<R> reply = Packed.open(packed);
      if (reply.value() == null) {
        throw new InvalidInputException(reply.refusal());
      }
      results.add(reply.value());
      backends.addAll(reply.backends());
      sum += reply.checksum();
    }
    if (checksum != null && checksum != sum) {
      throw Inputs.invalid(
          name,
          name.equals(RowBlock.NAME)
              ? "computing them again gave other rows or another order; checkpoint or sort them first"
              : "the file has changed, or differs from machine to machine");
    }
    checksum = sum;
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
      for (Throwable cause = e; cause != null; cause = cause.getCause()) {
        if (cause instanceof InvalidInputException) {
          throw new InvalidInputException(String.valueOf(cause.getMessage()), e);
        }
      }
      throw new BackendException("a Spark job on " + name + " failed: " + reason(e), e);
    } catch (InterruptedException e) {
      job.cancel(true);
      Thread.currentThread().interrupt();
      throw new BackendException("the wait for a Spark job was interrupted", e);
    }
  }
}
