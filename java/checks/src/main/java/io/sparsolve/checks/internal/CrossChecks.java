package io.sparsolve.checks.internal;

import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** Finds every {@link CheckSuite}: the classes of this package whose names end in Checks. */
public final class CrossChecks {
  private CrossChecks() {}

  public static List<CrossCheck> all() {
    List<CrossCheck> checks = new ArrayList<>();
    try {
      for (String name : suiteNames()) {
        Class<?> type = Class.forName(CrossChecks.class.getPackageName() + "." + name);
        if (CheckSuite.class.isAssignableFrom(type)) {
          checks.addAll(
              type.asSubclass(CheckSuite.class).getDeclaredConstructor().newInstance().checks());
        }
      }
    } catch (IOException | URISyntaxException | ReflectiveOperationException e) {
      throw new IllegalStateException("cannot list the cross-checks", e);
    }
    return checks;
  }

  private static Set<String> suiteNames() throws IOException, URISyntaxException {
    Path source =
        Path.of(CrossChecks.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    if (Files.isDirectory(source)) {
      return suiteNames(source);
    }
    try (FileSystem jar = FileSystems.newFileSystem(source)) {
      return suiteNames(jar.getPath("/"));
    }
  }

  private static Set<String> suiteNames(Path root) throws IOException {
    Path folder = root.resolve(CrossChecks.class.getPackageName().replace('.', '/'));
    Set<String> names = new TreeSet<>();
    try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, "*Checks.class")) {
      for (Path file : files) {
        names.add(file.getFileName().toString().replace(".class", ""));
      }
    }
    return names;
  }
}
