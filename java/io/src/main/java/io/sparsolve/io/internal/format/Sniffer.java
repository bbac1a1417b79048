package io.sparsolve.io.internal.format;

import io.sparsolve.InvalidInputException;
import io.sparsolve.io.ReadOptions;
import io.sparsolve.io.internal.input.FileNames;
import io.sparsolve.io.internal.input.Inputs;
import io.sparsolve.io.internal.matlab.OctaveReader;
import io.sparsolve.io.internal.sheet.Transcript;
import io.sparsolve.io.internal.text.NumberParser;
import io.sparsolve.io.internal.text.RecordScanner;
import io.sparsolve.io.internal.text.TextFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/** Recognises a format by the first bytes of a file whose name leaves it open. */
final class Sniffer {
  private static final int LINES_EXAMINED = 50;

  private Sniffer() {}

  static Format byContent(Path file, Format named) throws IOException {
    Path content = Inputs.content(file);
    String head = Inputs.head(content, 512);
    if (Transcript.isNeeded(content)) {
      return Format.DELIMITED;
    } else if (head.startsWith("PK\3\4") && Transcript.hasMember(content, ".npy")) {
      return Format.NPZ;
    }
    if (head.startsWith("\u0093NUMPY")) {
      return Format.NPY;
    }
    if (OctaveReader.recognises(file)) {
      return Format.MAT;
    }
    // MATLAB's save -ascii puts plain numbers in a file that is often named .mat.
    if (named == Format.MAT
        ? !head.matches("[-+.,\\deE\\s]+")
        : head.startsWith("MATLAB ") && head.indexOf(0) > 0) {
      return Format.MAT;
    }
    String plain = head.replace("\0", "").toLowerCase(Locale.ROOT);
    boolean open =
        !List.of("csv", "tsv").contains(FileNames.extension(file))
            || plain.contains("%matrixmarket");
    return open ? byFirstLines(file) : Format.DELIMITED;
  }

  private static Format byFirstLines(Path file) throws IOException {
    NumberParser parser = new NumberParser('.');
    try (RecordScanner record =
        new TextFile(file, ReadOptions.defaults()).scan(RecordScanner.BLANKS)) {
      for (int lines = 0; lines < LINES_EXAMINED && record.next(); lines++) {
        if (record.isMarked(0) && record.text(0).matches("(?i)%+matrixmarket")) {
          return Format.MATRIX_MARKET;
        }
        int count = record.countBeforeComment();
        if (count > 1) {
          boolean pairs =
              record.text(1).matches("(qid|\\d+):[^:,;]+") && record.text(count - 1).contains(":");
          return pairs && !Double.isNaN(record.number(0, parser))
              ? Format.LIBSVM
              : Format.DELIMITED;
        }
      }
    } catch (InvalidInputException ignored) {
      // The reader will say what is wrong, if the user's --encoding does not put it right.
    }
    return Format.DELIMITED;
  }
}
