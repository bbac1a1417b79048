package io.sparsolve;

import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Which backend to open, and how. Instances are immutable. */
public final class BackendOptions {
  private String name = "auto";
  private Precision precision = Precision.F64;
  private int threads = Runtime.getRuntime().availableProcessors();
  private int device;
  private long problemBytes = -1;
  private double expectedPasses = 1000;
  private double expectedFlops;
  private @Nullable Path cudaLibraries;
  private Consumer<String> warnings = BackendOptions::log;

  private BackendOptions() {}

  /** Returns automatic choice, double precision, all cores and device 0. */
  public static BackendOptions defaults() {
    return new BackendOptions();
  }

  /** Asks for {@code auto}, {@code cpu}, {@code cuda} or {@code reference}. */
  public BackendOptions withName(String name) {
    BackendOptions copy = copy();
    copy.name = name;
    return copy;
  }

  /** Sets the format in which matrices are stored and multiplied. */
  public BackendOptions withPrecision(Precision precision) {
    BackendOptions copy = copy();
    copy.precision = precision;
    return copy;
  }

  /** Sets how many threads the CPU backend uses. */
  public BackendOptions withThreads(int threads) {
    if (threads < 1 || threads > 4096) {
      throw new InvalidInputException("the thread count must be from 1 to 4096, not " + threads);
    }
    BackendOptions copy = copy();
    copy.threads = threads;
    return copy;
  }

  /** Picks a GPU by its CUDA ordinal. */
  public BackendOptions withDevice(int device) {
    if (device < 0) {
      throw new InvalidInputException("the device number must be at least 0, not " + device);
    }
    BackendOptions copy = copy();
    copy.device = device;
    return copy;
  }

  /** Tells {@code auto} the size of the data, so that it can weigh the upload to a GPU. */
  public BackendOptions withProblemBytes(long bytes) {
    if (bytes < 0) {
      throw new InvalidInputException("the problem size must be at least 0, not " + bytes);
    }
    BackendOptions copy = copy();
    copy.problemBytes = bytes;
    return copy;
  }

  /**
   * Tells {@code auto} how much work to expect: the passes over the data, and the floating-point
   * operations in products of matrices. The default is a thousand passes and no such products.
   */
  public BackendOptions withExpectedWork(double passes, double flops) {
    if (!(passes >= 0 && flops >= 0) || Double.isInfinite(passes + flops)) {
      throw new InvalidInputException(
          "the expected passes and operations must be finite and at least 0, not "
              + passes
              + " and "
              + flops);
    }
    BackendOptions copy = copy();
    copy.expectedPasses = passes;
    copy.expectedFlops = flops;
    return copy;
  }

  /** Names a folder to search for the CUDA libraries before the usual places. */
  public BackendOptions withCudaLibraries(Path folder) {
    BackendOptions copy = copy();
    copy.cudaLibraries = folder;
    return copy;
  }

  /** Sets who hears why a backend runs slower than it could. The default is the system logger. */
  public BackendOptions withWarnings(Consumer<String> warnings) {
    BackendOptions copy = copy();
    copy.warnings = warnings;
    return copy;
  }

  /** Returns the backend asked for. */
  public String name() {
    return name;
  }

  /** Returns the format in which matrices are stored and multiplied. */
  public Precision precision() {
    return precision;
  }

  /** Returns how many threads the CPU backend uses. */
  public int threads() {
    return threads;
  }

  /** Returns the CUDA ordinal of the GPU. */
  public int device() {
    return device;
  }

  /** Returns the size of the data, if it was given. */
  public OptionalLong problemBytes() {
    return problemBytes < 0 ? OptionalLong.empty() : OptionalLong.of(problemBytes);
  }

  /** Returns how many passes over the data {@code auto} expects. */
  public double expectedPasses() {
    return expectedPasses;
  }

  /** Returns how many operations in products of matrices {@code auto} expects. */
  public double expectedFlops() {
    return expectedFlops;
  }

  /** Returns the folder to search first for the CUDA libraries, if one was named. */
  public Optional<Path> cudaLibraries() {
    return Optional.ofNullable(cudaLibraries);
  }

  /** Returns who hears why a backend runs slower than it could. */
  public Consumer<String> warnings() {
    return warnings;
  }

  private BackendOptions copy() {
    BackendOptions copy = new BackendOptions();
    copy.name = name;
    copy.precision = precision;
    copy.threads = threads;
    copy.device = device;
    copy.problemBytes = problemBytes;
    copy.expectedPasses = expectedPasses;
    copy.expectedFlops = expectedFlops;
    copy.cudaLibraries = cudaLibraries;
    copy.warnings = warnings;
    return copy;
  }

  private static void log(String warning) {
    System.getLogger("io.sparsolve").log(System.Logger.Level.WARNING, warning);
  }
}
