package io.sparsolve.tests.cuda;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import io.sparsolve.BackendOptions;
import io.sparsolve.internal.engine.Backends;
import io.sparsolve.internal.engine.Engine;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemoryLayout;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SymbolLookup;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** Builds the CUDA stand-in of native/ and calls its control functions. */
@SuppressWarnings("restricted")
public final class StandIn {
  /** Without this system property, the backend refuses the stand-in. */
  public static final String PERMISSION = "sparsolve.cuda.allowStandIn";

  static final Path ROOT = Path.of(System.getProperty("sparsolve.root", "..")).toAbsolutePath();

  private static StandIn loaded;

  private final Path folder = ROOT.resolve("target/standin");
  private final SymbolLookup driver;

  private StandIn() {
    build();
    driver = SymbolLookup.libraryLookup(folder.resolve("libcuda.so.1"), Arena.global());
    // Once these have their names, no test can load a real library beside the stand-in's driver.
    for (String library : List.of("libcublas.so.12", "libcusparse.so.12", "libnvrtc.so.12")) {
      SymbolLookup.libraryLookup(folder.resolve(library), Arena.global());
    }
  }

  static Optional<String> obstacle() {
    if (!System.getProperty("os.name").equals("Linux")
        || !System.getProperty("os.arch").equals("amd64")) {
      return Optional.of("there is no GPU, and the CUDA stand-in needs Linux on x86-64");
    }
    boolean hasCompiler =
        Arrays.stream(System.getenv("PATH").split(File.pathSeparator, -1))
            .anyMatch(folder -> Files.isExecutable(Path.of(folder, "g++")));
    return hasCompiler
        ? Optional.empty()
        : Optional.of("there is no GPU, and the CUDA stand-in needs g++");
  }

  static synchronized StandIn load() {
    if (loaded == null) {
      loaded = new StandIn();
    }
    return loaded;
  }

  /** Returns the folder of the four libraries, for {@code --cuda-libs}. */
  public Path folder() {
    return folder;
  }

  public Engine open(BackendOptions options) {
    return permitting(() -> Backends.open(options.withCudaLibraries(folder)));
  }

  /** The permission is brief, so that {@code auto} in other tests never takes the stand-in. */
  public synchronized <T> T permitting(Supplier<T> action) {
    System.setProperty(PERMISSION, "true");
    try {
      return action.get();
    } finally {
      System.clearProperty(PERMISSION);
    }
  }

  /** Returns one of the counters that native/README.md lists. */
  public long counter(String name) {
    return (long) call("standin_counter", JAVA_LONG, name);
  }

  /** Zeroes the counters, disarms injected failures and restores the default device. */
  public void reset() {
    call("standin_reset", null);
  }

  void failAllocation(long number) {
    call("standin_fail_allocation", null, number);
  }

  void failCall(String function, long number, int status) {
    call("standin_fail_call", null, function, number, status);
  }

  /** Makes the devices report the size and rates of a T4, a GeForce or an A100. */
  public void setProfile(String name) {
    if ((int) call("standin_set_profile", JAVA_INT, name) != 0) {
      throw new IllegalArgumentException("the stand-in has no profile " + name);
    }
  }

  /** While this is on, launches and library calls are costed and compute nothing. */
  void audit(boolean on) {
    call("standin_audit", null, on ? 1 : 0);
  }

  /** Returns a line for each launch and library call since the last time. */
  String takeAudit() {
    return ((MemorySegment) call("standin_take_audit", ADDRESS))
        .reinterpret(Long.MAX_VALUE)
        .getString(0);
  }

  void setTotalMemory(long bytes) {
    call("standin_set_total_memory", null, bytes);
  }

  void setDeviceCount(int count) {
    call("standin_set_device_count", null, count);
  }

  void setComputeCapability(int major, int minor) {
    call("standin_set_compute_capability", null, major, minor);
  }

  /** Returns the objects that are still alive, or that were when their context was destroyed. */
  long leaks() {
    return counter("live_objects") + counter("leaked_objects");
  }

  private Object call(String function, MemoryLayout result, Object... arguments) {
    try (Arena arena = Arena.ofConfined()) {
      MemoryLayout[] layouts =
          Arrays.stream(arguments)
              .map(a -> a instanceof String ? ADDRESS : a instanceof Long ? JAVA_LONG : JAVA_INT)
              .toArray(MemoryLayout[]::new);
      FunctionDescriptor signature =
          result == null
              ? FunctionDescriptor.ofVoid(layouts)
              : FunctionDescriptor.of(result, layouts);
      return Linker.nativeLinker()
          .downcallHandle(driver.findOrThrow(function), signature)
          .invokeWithArguments(
              Arrays.stream(arguments)
                  .map(a -> a instanceof String text ? arena.allocateFrom(text) : a)
                  .toArray());
    } catch (Throwable e) {
      throw new IllegalStateException(function + " failed", e);
    }
  }

  private void build() {
    try {
      Process build =
          new ProcessBuilder(ROOT.resolve("native/build.sh").toString(), folder.toString())
              .redirectErrorStream(true)
              .start();
      String log = new String(build.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
      if (build.waitFor() != 0) {
        throw new IllegalStateException("cannot build the CUDA stand-in:\n" + log);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException(e);
    }
  }
}
