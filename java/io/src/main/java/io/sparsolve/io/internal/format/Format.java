package io.sparsolve.io.internal.format;

import io.sparsolve.io.internal.input.FileNames;
import io.sparsolve.io.internal.input.Inputs;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;

/** The formats of matrix files. */
public enum Format {
  NPY,
  NPZ,
  MAT,
  MATRIX_MARKET,
  LIBSVM,
  DELIMITED;

  /**
   * Returns the format of an existing file. The extension decides, unless it is one that says
   * little, such as .txt, or none at all, as is usual for LIBSVM data.
   */
  public static Format detect(Path file) {
    var _ = Inputs.content(file);
    Format named = named(file).orElse(DELIMITED);
    try {
      return named == DELIMITED || named == MAT ? Sniffer.byContent(file, named) : named;
    } catch (IOException e) {
      throw Inputs.failure(file, e);
    }
  }

  /** Returns the format that a file's extension stands for, in any case and before any .gz. */
  public static Optional<Format> named(Path file) {
    return Optional.ofNullable(
        switch (FileNames.extension(file)) {
          case "npy" -> NPY;
          case "npz" -> NPZ;
          case "mat" -> MAT;
          case "mtx", "mm" -> MATRIX_MARKET;
          case "libsvm", "svm", "svmlight" -> LIBSVM;
          case "csv", "tsv", "tab", "txt", "dat" -> DELIMITED;
          default -> null;
        });
  }

  boolean isText() {
    return this == MATRIX_MARKET || this == LIBSVM || this == DELIMITED;
  }
}
