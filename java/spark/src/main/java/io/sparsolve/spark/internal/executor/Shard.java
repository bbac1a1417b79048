package io.sparsolve.spark.internal.executor;

import io.sparsolve.InvalidInputException;
import java.io.IOException;
import java.io.Serializable;
import java.lang.ref.Cleaner;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.SparkEnv;
import org.apache.spark.memory.MemoryManager;
import org.apache.spark.storage.RDDBlockId;
import org.apache.spark.util.KnownSizeEstimation;
import org.jspecify.annotations.Nullable;

/**
 * What Spark caches for one block. Spark prefers the executor that holds it, makes it again if that
 * executor is lost, and closes it when it leaves the cache. Only the recipe is ever serialised, so
 * the entries of a file never travel between executors.
 */
public final class Shard implements Serializable, AutoCloseable, KnownSizeEstimation {
  private static final long serialVersionUID = 1;

  /** Spark does not close a shard whose task ended before it was cached. */
  private static final Cleaner CLEANER = Cleaner.create();

  private final int index;
  private final byte[] recipe;

  private transient @Nullable Resident resident;
  private transient Cleaner.@Nullable Cleanable release;

  /** Reads the block at once, since Spark asks for its size before any work is done. */
  public Shard(int index, byte[] recipe, Configuration hadoop) throws IOException {
    this.index = index;
    this.recipe = recipe;
    try {
      var _ = resident(null, hadoop);
    } catch (InvalidInputException ignored) {
      // The first work meets it again, and reports it.
    }
  }

  /**
   * Does the work, having put the block on a backend unless {@code placement} is null.
   *
   * @param cache the RDD of the shards. One that a task has from elsewhere is not kept.
   */
  public synchronized <R extends Serializable> TaskReply<R> run(
      Work<R> work, @Nullable Placement placement, Configuration hadoop, int cache)
      throws IOException {
    boolean keep = false;
    try {
      Resident block = resident(placement, hadoop);
      R value = work.on(block, index);
      keep = SparkEnv.get().blockManager().memoryStore().contains(new RDDBlockId(cache, index));
      Set<String> backends = block.backend().isEmpty() ? Set.of() : Set.of(block.backend());
      return new TaskReply<>(
          index, value, "", block.piece().checksum() * (2L * index + 1), backends);
    } catch (InvalidInputException e) {
      // Thrown, it would have Spark read the same bad file several times more.
      return new TaskReply<>(index, null, String.valueOf(e.getMessage()), 0, Set.of());
    } finally {
      if (!keep) {
        close();
      }
    }
  }

  /**
   * Returns the bytes of the recipe and the entries. Spark's budget is a share of the heap, and it
   * would drop a block beyond that for every pass to read again. Such a block, which usually lies
   * outside the heap, counts only its recipe.
   */
  @Override
  public synchronized long estimatedSize() {
    long entries = resident == null ? 0 : resident.piece().bytes();
    MemoryManager memory = SparkEnv.get().memoryManager();
    long free = memory.maxOnHeapStorageMemory() - memory.storageMemoryUsed();
    // Other tasks may be loading blocks at this moment.
    boolean fits =
        entries + recipe.length
            <= free
                / Math.max(
                    2,
                    SparkEnv.get()
                        .conf()
                        .getInt(
                            "spark.executor.cores", Runtime.getRuntime().availableProcessors()));
    return recipe.length + (fits ? entries : 0);
  }

  @Override
  public synchronized void close() {
    resident = null;
    if (release != null) {
      release.clean();
    }
  }

  private Resident resident(@Nullable Placement placement, Configuration hadoop)
      throws IOException {
    if (resident == null || (placement != null && !resident.suits(placement))) {
      close();
      resident = new Resident(Packed.open(recipe), hadoop);
      release = CLEANER.register(this, resident::close);
    }
    if (placement != null) {
      resident.place(placement);
    }
    return resident;
  }
}
