package io.sparsolve.io.internal.input;

import io.sparsolve.internal.engine.HostAllocator;
import java.io.EOFException;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;

/**
 * Maps files so that another program's write cannot reach a solver. A mapped file that shrinks
 * would kill the JVM with SIGBUS inside BLAS, and one that is overwritten would change the answer.
 *
 * <p>A small file is simply read. On Linux a large one is mapped under a read lease, for which the
 * kernel holds back any writer. The mapping is then swapped for a private copy at the same address,
 * and the writer is let through.
 */
public final class MappedFiles {
  /** Up to here, reading costs about what mapping and leasing would. */
  private static final long LARGEST_READ = 32L << 20;

  private MappedFiles() {}

  /** Returns a whole file read-only, until the segment is unreachable. */
  public static MemorySegment map(Path file) throws IOException {
    try (FileChannel channel = FileChannel.open(file)) {
      long size = channel.size();
      if (size > LARGEST_READ) {
        HostAllocator.requireAddressSpace(size);
        MemorySegment mapping = channel.map(FileChannel.MapMode.READ_ONLY, 0, size, Arena.ofAuto());
        if (System.getProperty("os.name").equals("Linux")) {
          Lease.guard(file, mapping);
        }
        return mapping;
      }
      MemorySegment copy = HostAllocator.collectable(size);
      ByteBuffer buffer = copy.asByteBuffer();
      while (buffer.hasRemaining()) {
        if (channel.read(buffer) < 0) {
          throw new EOFException();
        }
      }
      return copy.asReadOnly();
    }
  }
}
