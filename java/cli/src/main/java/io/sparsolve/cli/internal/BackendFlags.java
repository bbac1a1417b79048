package io.sparsolve.cli.internal;

import io.sparsolve.BackendOptions;
import io.sparsolve.InvalidInputException;
import io.sparsolve.Precision;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that choose a backend. A picocli mixin, and part of {@link CommonOptions}. */
public final class BackendFlags {
  private static final List<String> NAMES = List.of("auto", "cpu", "cuda", "reference");

  @Option(
      names = "--backend",
      paramLabel = "NAME",
      description = "auto (default), cpu, cuda or reference.")
  private String name = "auto";

  @Option(
      names = "--precision",
      paramLabel = "f64|f32",
      description = "The format in which matrices are stored and multiplied.")
  private @Nullable Precision precision;

  @Option(names = "--threads", paramLabel = "N", description = "CPU threads (default: all cores).")
  private @Nullable Integer threads;

  @Option(names = "--device", paramLabel = "N", description = "The GPU to use (default: 0).")
  private int device;

  @Option(
      names = "--cuda-libs",
      paramLabel = "FOLDER",
      description = "Search this folder first for the CUDA 12 libraries.")
  private @Nullable Path cudaLibraries;

  void useDoubles() {
    precision = Precision.F64;
  }

  /** Returns the options as typed, with {@code usual} as the precision if none was. */
  public BackendOptions options(Precision usual) {
    String backend = name.toLowerCase(Locale.ROOT);
    if (!NAMES.contains(backend)) {
      throw new InvalidInputException(
          "unknown backend '" + name + "'; use one of " + String.join(", ", NAMES));
    }
    BackendOptions options =
        BackendOptions.defaults()
            .withName(backend)
            .withPrecision(precision == null ? usual : precision)
            .withDevice(device);
    if (threads != null) {
      options = options.withThreads(threads);
    }
    if (cudaLibraries != null) {
      if (!Files.isDirectory(cudaLibraries)) {
        throw new InvalidInputException("--cuda-libs " + cudaLibraries + ": no such folder");
      }
      options = options.withCudaLibraries(cudaLibraries);
    }
    return options;
  }
}
