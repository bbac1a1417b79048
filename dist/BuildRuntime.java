// Usage: java BuildRuntime.java DESTINATION [PLATFORM]
// Trims the JDK that runs it to the Java runtime that the archive and the Python wheel carry.

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;

final class BuildRuntime {
  void main(String[] arguments) throws Exception {
    Path destination = Path.of(arguments[0]);
    delete(destination);
    if (arguments.length > 1 && !arguments[1].equals(platform())) {
      IO.println("This JDK is for " + platform() + ", so the archive gets no Java runtime.");
      return;
    }
    // java.desktop reads images and draws plots. Parquet needs jdk.jfr, and JPype java.sql.
    String modules =
        "java.desktop,java.sql,jdk.charsets,jdk.incubator.vector,jdk.management,"
            + "jdk.jfr,jdk.unsupported,jdk.zipfs";
    String[] options = {
      "--output",
      destination.toString(),
      "--add-modules",
      modules,
      "--strip-java-debug-attributes",
      "--no-header-files",
      "--no-man-pages"
    };
    if (ToolProvider.findFirst("jlink").orElseThrow().run(System.out, System.err, options) != 0) {
      System.exit(1);
    }
    // An archive of the JDK's own classes halves the time that Java takes to start.
    Process dump =
        new ProcessBuilder(destination.resolve("bin/java").toString(), "-Xshare:dump")
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    System.exit(dump.waitFor());
  }

  /** Names this machine as the build's native.platform does. */
  String platform() {
    String name = System.getProperty("os.name");
    String system =
        name.startsWith("Mac") ? "macosx" : name.startsWith("Win") ? "windows" : "linux";
    return system + (System.getProperty("os.arch").equals("aarch64") ? "-arm64" : "-x86_64");
  }

  void delete(Path folder) throws IOException {
    if (Files.exists(folder)) {
      try (Stream<Path> paths = Files.walk(folder)) {
        for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
          Files.delete(path);
        }
      }
    }
  }
}
