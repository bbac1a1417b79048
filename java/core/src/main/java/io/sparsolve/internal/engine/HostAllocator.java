package io.sparsolve.internal.engine;

import io.sparsolve.BackendException;
import io.sparsolve.InvalidInputException;
import io.sparsolve.Precision;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicLong;

/** Host memory outside the Java heap, refused with the bytes needed where the machine lacks it. */
public final class HostAllocator {
  /** Below this, asking the operating system would cost more than the allocation. */
  private static final long WORTH_CHECKING = 256L << 20;

  private static final long WORTH_HUGE_PAGES = 8L << 20;

  private static final int ALIGNMENT = 64;

  /** Large collectable bytes handed out since the collector was last asked to look for garbage. */
  private static final AtomicLong UNCOLLECTED = new AtomicLong();

  /** The bytes that {@code ulimit -v} allows, as the launcher found them, or 0. */
  public static final long ADDRESS_SPACE = Long.getLong("sparsolve.addressSpace", 0);

  /** What each thread's BLAS buffer and the JVM itself may yet need. Neither survives a refusal. */
  private static final long ADDRESS_RESERVE = 320L << 20;

  private HostAllocator() {}

  public static long bytesOf(int rows, int columns, Precision precision) {
    long entries = (long) rows * columns;
    if (rows < 0 || columns < 0 || entries > Long.MAX_VALUE / precision.bytes()) {
      throw new InvalidInputException("a matrix cannot be " + rows + "x" + columns);
    }
    return entries * precision.bytes();
  }

  /** Returns zeroed memory that lives until {@code arena} closes. */
  public static MemorySegment allocate(Arena arena, long bytes) {
    requireAvailable(bytes);
    MemorySegment pages = bytes >= WORTH_HUGE_PAGES ? HugePages.allocate(arena, bytes) : null;
    if (pages != null) {
      return pages;
    }
    try {
      return arena.allocate(bytes, ALIGNMENT);
    } catch (OutOfMemoryError e) {
      throw new BackendException("out of memory: " + bytes + " bytes are needed", e);
    }
  }

  /** Returns zeroed memory that is freed once it is unreachable. */
  @SuppressWarnings("restricted")
  public static MemorySegment collectable(long bytes) {
    if (bytes < WORTH_HUGE_PAGES) {
      return allocate(Arena.ofAuto(), bytes);
    }
    // An automatic arena may not exceed the heap limit, so it only triggers the freeing here. The
    // collector then no longer sees this memory as pressure, and is prompted instead.
    if (UNCOLLECTED.getAndAdd(bytes) > (1L << 30)) {
      UNCOLLECTED.set(bytes);
      System.gc();
    }
    Arena owner = Arena.ofShared();
    return allocate(owner, bytes).reinterpret(Arena.ofAuto(), _ -> owner.close());
  }

  /** Refuses at once what would otherwise end in swapping or the kernel's out-of-memory killer. */
  public static void requireAvailable(long bytes) {
    requireAddressSpace(bytes);
    if (bytes >= WORTH_CHECKING) {
      long available = availableBytes();
      if (bytes > available) {
        throw new BackendException(
            "out of memory: " + bytes + " bytes are needed and " + available + " are available");
      }
    }
  }

  /** Refuses what would leave too little of a limited address space. */
  public static void requireAddressSpace(long bytes) {
    if (ADDRESS_SPACE == 0 || bytes < 1 << 20) {
      return;
    }
    try {
      long used =
          Files.readAllLines(Path.of("/proc/self/status")).stream()
              .filter(line -> line.startsWith("VmSize:"))
              .mapToLong(line -> 1024 * Long.parseLong(line.replaceAll("\\D", "")))
              .sum();
      if (bytes
          > ADDRESS_SPACE - used - ADDRESS_RESERVE * Runtime.getRuntime().availableProcessors()) {
        throw new BackendException("out of memory: " + bytes + " bytes are needed");
      }
    } catch (IOException notLinux) {
      // The allocation itself will tell.
    }
  }

  /** Returns the memory that could be had without swapping, within any container's limit. */
  public static long availableBytes() {
    long available = Long.MAX_VALUE;
    if (ManagementFactory.getOperatingSystemMXBean()
        instanceof com.sun.management.OperatingSystemMXBean system) {
      available = system.getTotalMemorySize();
    }
    try {
      // The JVM's figure for free memory leaves out the page cache, which Linux gives up on demand.
      for (String line : Files.readAllLines(Path.of("/proc/meminfo"))) {
        if (line.startsWith("MemAvailable:")) {
          return Math.min(available, 1024 * Long.parseLong(line.replaceAll("\\D", "")));
        }
      }
      return available;
    } catch (IOException notLinux) {
      return available;
    }
  }
}
