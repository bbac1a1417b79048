package io.sparsolve.spark.internal.executor;

import io.sparsolve.InvalidInputException;
import io.sparsolve.spark.internal.source.Source;
import java.io.IOException;
import java.io.Serializable;
import java.lang.ref.Cleaner;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.util.KnownSizeEstimation;
import org.apache.spark.util.SerializableConfiguration;
import org.jspecify.annotations.Nullable;

/**
 * What Spark caches for one block. Spark prefers the executor that holds it, makes it again if that
 * executor is lost, and closes it when it leaves the cache. Only the recipe is ever serialised, so
 * the entries never travel between executors.
 */
public final class Shard implements Serializable, AutoCloseable, KnownSizeEstimation {
  private static final long serialVersionUID = 1;

  /** Spark does not close a shard that it had no room to cache. */
  private static final Cleaner CLEANER = Cleaner.create();

  private final int index;
  private final Source source;
  private final Broadcast<SerializableConfiguration> hadoop;

  /** False in the copy that a task gets when it runs away from the cache. */
  private final transient boolean cached;

  private transient @Nullable Resident resident;
  private transient Cleaner.@Nullable Cleanable release;

  public Shard(int index, Source source, Broadcast<SerializableConfiguration> hadoop) {
    this.index = index;
    this.source = source;
    this.hadoop = hadoop;
    cached = true;
  }

  /** Does the work, having put the block on a backend unless {@code placement} is null. */
  public synchronized <R extends Serializable> TaskReply<R> run(
      Work<R> work, @Nullable Placement placement) throws IOException {
    boolean keep = false;
    try {
      Resident block = resident(placement);
      R value = work.on(block, index);
      keep = cached;
      return new TaskReply.Done<>(value, block.piece().checksum(), block.backend());
    } catch (InvalidInputException e) {
      // Thrown, it would have Spark read the same bad file several times more.
      return new TaskReply.Refused<>(String.valueOf(e.getMessage()));
    } finally {
      if (!keep) {
        close();
      }
    }
  }

  /** Keeps Spark from walking into the backend, and from evicting what it could not spill. */
  @Override
  public long estimatedSize() {
    return 1024;
  }

  @Override
  public synchronized void close() {
    resident = null;
    if (release != null) {
      release.clean();
    }
  }

  private Resident resident(@Nullable Placement placement) throws IOException {
    if (resident == null || (placement != null && !resident.suits(placement))) {
      close();
      resident = new Resident(source, hadoop.value().value());
      release = CLEANER.register(this, resident::close);
    }
    if (placement != null) {
      resident.place(placement);
    }
    return resident;
  }
}
