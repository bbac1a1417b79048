package io.sparsolve.io.internal.input;

import static java.lang.foreign.ValueLayout.JAVA_LONG;

import io.sparsolve.BackendException;
import io.sparsolve.internal.engine.HostAllocator;
import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.locks.LockSupport;

/** A Linux read lease on a mapped file; see {@link MappedFiles} and fcntl(2). */
final class Lease implements Runnable {
  private static final int O_CLOEXEC = 0x80000;
  private static final int F_SETSIG = 10;
  private static final int F_SETLEASE = 1024;
  private static final int F_GETLEASE = 1025;
  private static final int F_RDLCK = 0;

  /** The kernel signals a lease's holder, and this signal is ignored by default. */
  private static final int SIGURG = 23;

  private static final int READ_WRITE = 3;
  private static final int PRIVATE_ANONYMOUS = 0x22;
  private static final int MAY_MOVE_TO_FIXED = 3;
  private static final long POLL_MILLIS = 50;

  /** All the calls take integers in registers, so one slow linkage serves them all. */
  @SuppressWarnings("restricted")
  private static final MethodHandle CALL =
      Linker.nativeLinker()
          .downcallHandle(
              FunctionDescriptor.of(
                  JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_LONG));

  private final int descriptor;
  private final long address;
  private final long size;
  private final WeakReference<MemorySegment.Scope> mapping;

  private Lease(int descriptor, MemorySegment mapping) {
    this.descriptor = descriptor;
    address = mapping.address();
    size = mapping.byteSize();
    this.mapping = new WeakReference<>(mapping.scope());
  }

  /** Without a lease, as on another user's file, the copy is made now if memory is plentiful. */
  static void guard(Path file, MemorySegment mapping) {
    int descriptor;
    try (Arena arena = Arena.ofConfined()) {
      descriptor = (int) call("open", arena.allocateFrom(file.toString()).address(), O_CLOEXEC);
    }
    Lease lease = new Lease(descriptor, mapping);
    if (lease.control(F_SETSIG, SIGURG) == 0 && lease.control(F_SETLEASE, F_RDLCK) == 0) {
      Thread.ofPlatform().daemon().name("sparsolve-lease").start(lease);
    } else {
      call("close", descriptor);
      lease.detach(4);
    }
  }

  @Override
  public void run() {
    while (!mapping.refersTo(null) && control(F_GETLEASE, 0) == F_RDLCK) {
      LockSupport.parkNanos(POLL_MILLIS * 1_000_000);
    }
    detach(1);
    call("close", descriptor);
  }

  /** Puts a private copy in the mapping's place, if that many times its size is free. */
  @SuppressWarnings("restricted")
  private void detach(int room) {
    MemorySegment.Scope alive = mapping.get();
    if (alive == null) {
      return;
    }
    try {
      HostAllocator.requireAvailable(room * size);
      long copy = call("mmap", 0, size, READ_WRITE, PRIVATE_ANONYMOUS, -1, 0);
      if (copy != -1) {
        MemorySegment.ofAddress(copy)
            .reinterpret(size)
            .copyFrom(MemorySegment.ofAddress(address).reinterpret(size));
        if (call("mremap", copy, size, size, MAY_MOVE_TO_FIXED, address) == -1) {
          call("munmap", copy, size);
        }
      }
    } catch (BackendException noRoom) {
      // A file larger than memory can only stay mapped.
    } finally {
      Reference.reachabilityFence(alive);
    }
  }

  private int control(int command, int argument) {
    return (int) call("fcntl", descriptor, command, argument);
  }

  private static long call(String name, long... arguments) {
    MemorySegment function = Linker.nativeLinker().defaultLookup().findOrThrow(name);
    long[] a = Arrays.copyOf(arguments, 6);
    try {
      return (long) CALL.invokeExact(function, a[0], a[1], a[2], a[3], a[4], a[5]);
    } catch (Throwable e) {
      throw new IllegalStateException("cannot call " + name, e);
    }
  }
}
