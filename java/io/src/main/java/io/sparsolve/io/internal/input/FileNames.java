package io.sparsolve.io.internal.input;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;

/** What the name of a file says about it. */
public final class FileNames {
  private FileNames() {}

  /** Says whether the name ends in .gz, which is the one compression that is also written. */
  public static boolean isCompressed(Path file) {
    return name(file).endsWith(".gz");
  }

  /** Says whether the name ends in any compression's extension. */
  public static boolean isPacked(Path file) {
    return Compression.isExtension(last(name(file)));
  }

  /** Returns the extension before that of any compression, in lower case and without its dot. */
  public static String extension(Path file) {
    String name = name(file);
    return last(isPacked(file) ? name.substring(0, name.lastIndexOf('.')) : name);
  }

  static boolean isPackedBinary(Path file) {
    return isPacked(file)
        && List.of(
                "npy", "npz", "mat", "xlsx", "parquet", "feather", "pgm", "ppm", "pnm", "tif",
                "tiff")
            .contains(extension(file));
  }

  private static String last(String name) {
    int dot = name.lastIndexOf('.');
    return dot < 0 ? "" : name.substring(dot + 1);
  }

  private static String name(Path file) {
    return Objects.toString(file.getFileName(), "").toLowerCase(Locale.ROOT);
  }
}
