package io.sparsolve.internal.engine;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE_UNALIGNED;
import static java.lang.foreign.ValueLayout.JAVA_FLOAT_UNALIGNED;

import io.sparsolve.InvalidInputException;
import io.sparsolve.Precision;
import java.lang.foreign.MemorySegment;
import java.util.stream.IntStream;

/** Uploads that may change precision on the way. */
final class Transfers {
  /** Entries converted at a time, so that no second copy of a large matrix exists on the host. */
  private static final int CHUNK = 1 << 20;

  private static final int SHARES = 8;

  private Transfers() {}

  static void upload(Engine engine, MemorySegment source, Precision format, long address) {
    long count = source.byteSize() / format.bytes();
    if (count == 0) {
      return;
    }
    if (format == engine.precision()) {
      engine.storage().upload(source, address);
      return;
    }
    int chunk = (int) Math.min(count, CHUNK);
    int size = engine.precision().bytes();
    MemorySegment staged = MemorySegment.ofArray(new long[chunk]);
    // One thread converts more slowly than a bus carries.
    boolean shared = !engine.storage().readsHostMemory() && source.isAccessibleBy(new Thread());
    for (long done = 0; done < count; done += chunk) {
      int length = (int) Math.min(chunk, count - done);
      MemorySegment part = source.asSlice(done * format.bytes());
      if (shared && length == CHUNK) {
        int share = CHUNK / SHARES;
        IntStream.range(0, SHARES)
            .parallel()
            .forEach(k -> convert(format, part, staged, k * share, (k + 1) * share));
      } else {
        convert(format, part, staged, 0, length);
      }
      engine.storage().upload(staged.asSlice(0, (long) length * size), address + done * size);
    }
  }

  private static void convert(
      Precision format, MemorySegment from, MemorySegment to, int first, int end) {
    if (format == Precision.F64) {
      narrow(from, to, first, end);
    } else {
      widen(from, to, first, end);
    }
  }

  private static void narrow(MemorySegment from, MemorySegment to, int first, int end) {
    for (int i = first; i < end; i++) {
      double value = from.getAtIndex(JAVA_DOUBLE_UNALIGNED, i);
      if (Math.abs(value) > Float.MAX_VALUE && Double.isFinite(value)) {
        throw new InvalidInputException(value + " is too large for f32; use precision f64");
      }
      to.setAtIndex(JAVA_FLOAT_UNALIGNED, i, (float) value);
    }
  }

  private static void widen(MemorySegment from, MemorySegment to, int first, int end) {
    for (int i = first; i < end; i++) {
      to.setAtIndex(JAVA_DOUBLE_UNALIGNED, i, from.getAtIndex(JAVA_FLOAT_UNALIGNED, i));
    }
  }
}
