package io.sparsolve.cuda.internal;

import io.sparsolve.BackendException;
import io.sparsolve.BackendOptions;
import io.sparsolve.InvalidInputException;
import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SymbolLookup;
import java.lang.foreign.ValueLayout;
import java.lang.invoke.MethodHandle;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * Loads the NVIDIA libraries, once for the process. JCuda's own libraries ask for them by name, and
 * both Linux and Windows answer such a request with a library of that name that is already loaded,
 * so loading each by its path first makes any folder work.
 */
final class Libraries {
  /** Set by tests alone: without it, a driver that says it is the stand-in is refused. */
  private static final String ALLOW_STAND_IN = "sparsolve.cuda.allowStandIn";

  private record Loaded(SymbolLookup symbols, String place, List<Integer> version) {}

  private static final Map<CudaLibrary, Loaded> LOADED = new EnumMap<>(CudaLibrary.class);
  private static final Set<CudaLibrary> BOUND = EnumSet.noneOf(CudaLibrary.class);

  private Libraries() {}

  /** Loads a library without touching JCuda, and returns where it was found. */
  static synchronized String find(CudaLibrary library, BackendOptions options) {
    Optional<Path> named = options.cudaLibraries();
    if (named.isPresent() && !Files.isDirectory(named.get())) {
      throw new InvalidInputException(named.get() + ": no such folder of CUDA libraries");
    }
    Loaded loaded = LOADED.get(library);
    if (loaded == null) {
      requireSupportedPlatform();
      loaded = search(library, named.map(LibrarySearch::below).orElse(List.of()));
      LOADED.put(library, loaded);
    }
    if (library == CudaLibrary.DRIVER && isStandIn() && !Boolean.getBoolean(ALLOW_STAND_IN)) {
      throw new BackendException(
          "the CUDA driver found (" + loaded.place() + ") is the stand-in for tests, not a GPU");
    }
    return loaded.place();
  }

  /** Loads a library and JCuda's binding to it, and returns where the library was found. */
  static synchronized String bind(CudaLibrary library, BackendOptions options) {
    String place = find(library, options);
    if (!BOUND.contains(library)) {
      JCudaUnpacker.initialise(library.bindingClass());
      requireSameVersionByName(library);
      BOUND.add(library);
    }
    return place;
  }

  /**
   * Tells builds of a loaded library apart as far as its file does; version numbers are coarser.
   */
  static synchronized String fingerprint(CudaLibrary library) {
    String place = Objects.requireNonNull(LOADED.get(library)).place();
    return place + " " + Path.of(place).toFile().lastModified();
  }

  /** Returns the version that a loaded cuBLAS or cuSPARSE gives for itself. */
  static synchronized String version(CudaLibrary library) {
    return dotted(Objects.requireNonNull(LOADED.get(library)).version());
  }

  static synchronized boolean isStandIn() {
    Loaded driver = LOADED.get(CudaLibrary.DRIVER);
    return driver != null && driver.symbols().find("sparsolve_standin").isPresent();
  }

  /** A rejected library may refuse to unload, and JCuda would then have been given that one. */
  @SuppressWarnings("restricted")
  private static void requireSameVersionByName(CudaLibrary library) {
    if (library != CudaLibrary.CUSPARSE) {
      return;
    }
    List<Integer> version =
        versionOf(library, SymbolLookup.libraryLookup(library.file(), Arena.global()));
    if (!library.accepts(version)) {
      throw new BackendException(
          "no cuSPARSE: version "
              + dotted(version)
              + ", which is not part of CUDA 12, was found first;"
              + " name the folder of the right one with --cuda-libs");
    }
  }

  private static void requireSupportedPlatform() {
    String system = System.getProperty("os.name");
    String processor = System.getProperty("os.arch");
    if (!(CudaLibrary.WINDOWS || system.equals("Linux")) || !processor.equals("amd64")) {
      throw new BackendException(
          "CUDA needs Linux or Windows on x86-64, and this is " + system + " on " + processor);
    }
  }

  private static Loaded search(CudaLibrary library, List<Path> named) {
    List<String> rejected = new ArrayList<>();
    Optional<Loaded> found = fromFolders(library, named, rejected);
    if (found.isEmpty()) {
      found = fromSystem(library, rejected);
    }
    // A driver belongs to the system. One that lies in a toolkit is a stub or of another version.
    if (found.isEmpty() && library != CudaLibrary.DRIVER) {
      found = fromFolders(library, LibrarySearch.usual(System.getenv()), rejected);
    }
    String problem = rejected.isEmpty() ? library.file() + " was not found" : rejected.getFirst();
    return found.orElseThrow(
        () ->
            new BackendException(
                "no " + library.title() + ": " + problem + "; " + library.remedy()));
  }

  @SuppressWarnings("restricted")
  private static Optional<Loaded> fromSystem(CudaLibrary library, List<String> rejected) {
    try {
      String place = library.file() + " on the system's library path";
      return load(
          library, place, arena -> SymbolLookup.libraryLookup(library.file(), arena), rejected);
    } catch (IllegalArgumentException absent) {
      return Optional.empty();
    }
  }

  @SuppressWarnings("restricted")
  private static Optional<Loaded> fromFolders(
      CudaLibrary library, List<Path> folders, List<String> rejected) {
    for (Path folder : folders) {
      Path file = folder.resolve(library.file());
      if (Files.isRegularFile(file)) {
        loadCompanion(library, folder, folders);
        try {
          Optional<Loaded> found =
              load(
                  library,
                  file.toString(),
                  arena -> SymbolLookup.libraryLookup(file, arena),
                  rejected);
          if (found.isPresent()) {
            return found;
          }
        } catch (IllegalArgumentException unloadable) {
          rejected.add(file + " is damaged or lacks a library that it needs");
        }
      }
    }
    return Optional.empty();
  }

  /** Keeps a library of the right version, and unloads another so that its name is free again. */
  private static Optional<Loaded> load(
      CudaLibrary library,
      String place,
      Function<Arena, SymbolLookup> opener,
      List<String> rejected) {
    try (Arena trial = Arena.ofConfined()) {
      List<Integer> version = versionOf(library, opener.apply(trial));
      if (library.accepts(version)) {
        return Optional.of(new Loaded(opener.apply(Arena.global()), place, version));
      }
      rejected.add(place + " is version " + dotted(version) + ", which is not part of CUDA 12");
      return Optional.empty();
    }
  }

  /** Returns the major, minor and patch numbers, or none if the library does not say. */
  @SuppressWarnings("restricted")
  private static List<Integer> versionOf(CudaLibrary library, SymbolLookup symbols) {
    if (library.versionFunction().isEmpty()) {
      return List.of();
    }
    try (Arena arena = Arena.ofConfined()) {
      MethodHandle property =
          Linker.nativeLinker()
              .downcallHandle(
                  symbols.findOrThrow(library.versionFunction()),
                  FunctionDescriptor.of(
                      ValueLayout.JAVA_INT, ValueLayout.JAVA_INT, ValueLayout.ADDRESS));
      MemorySegment value = arena.allocate(ValueLayout.JAVA_INT);
      List<Integer> version = new ArrayList<>();
      for (int part = 0; part < 3; part++) {
        if ((int) property.invokeExact(part, value) != 0) {
          return List.of();
        }
        version.add(value.get(ValueLayout.JAVA_INT, 0));
      }
      return version;
    } catch (Throwable e) {
      throw new IllegalArgumentException("cannot ask " + library.title() + " for its version", e);
    }
  }

  private static String dotted(List<Integer> version) {
    return version.isEmpty()
        ? "unknown"
        : version.stream().map(String::valueOf).collect(Collectors.joining("."));
  }

  /** Prefers the companion of the same installation: beside the library, or in a sibling wheel. */
  private static void loadCompanion(CudaLibrary library, Path home, List<Path> folders) {
    if (library.companion().isEmpty()) {
      return;
    }
    List<Path> places = new ArrayList<>(List.of(home));
    places.addAll(LibrarySearch.matches(home.resolve("../..").normalize(), "nvjitlink/{lib,bin}"));
    places.addAll(folders);
    for (Path place : places) {
      List<Path> files = LibrarySearch.matches(place, library.companion());
      if (files.stream().filter(file -> open(file).isPresent()).count() > 0) {
        return;
      }
    }
  }

  @SuppressWarnings("restricted")
  static Optional<SymbolLookup> open(Path file) {
    try {
      return Optional.of(SymbolLookup.libraryLookup(file, Arena.global()));
    } catch (IllegalArgumentException unloadable) {
      return Optional.empty();
    }
  }
}
