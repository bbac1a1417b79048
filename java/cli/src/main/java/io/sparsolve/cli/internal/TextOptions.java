package io.sparsolve.cli.internal;

import io.sparsolve.InvalidInputException;
import io.sparsolve.io.ReadOptions;
import java.nio.charset.Charset;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that settle what a text file leaves ambiguous. A picocli mixin. */
public final class TextOptions {
  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "Encoding of text files, such as utf-8 or cp1252 (default: detected).")
  private @Nullable String encoding;

  @Option(
      names = "--delimiter",
      paramLabel = "CHAR",
      description = "What separates fields: a character, tab or space (default: detected).")
  private @Nullable String delimiter;

  @Option(
      names = "--decimal",
      paramLabel = "CHAR",
      description = "The decimal mark: a point or a comma (default: detected).")
  private @Nullable String decimal;

  @Option(
      names = "--header",
      negatable = true,
      description = "Whether the first row names the columns (default: detected).")
  private @Nullable Boolean header;

  @Option(
      names = "--index-column",
      negatable = true,
      description = "Whether the first column labels the rows (default: detected).")
  private @Nullable Boolean indexColumn;

  @Option(
      names = "--date-order",
      paramLabel = "ORDER",
      description = "ymd, dmy or mdy, for dates such as 01/02/2024 (default: detected).")
  private ReadOptions.@Nullable DateOrder dateOrder;

  @Option(
      names = "--index-base",
      paramLabel = "0|1",
      description = "The number of a LIBSVM file's first feature (default: detected).")
  private @Nullable Integer indexBase;

  public ReadOptions readOptions() {
    ReadOptions options = ReadOptions.defaults();
    options = dateOrder == null ? options : options.withDateOrder(dateOrder);
    options = indexBase == null ? options : options.withIndexBase(indexBase);
    if (encoding != null) {
      options = options.withEncoding(charset(encoding));
    }
    if (delimiter != null) {
      options = options.withDelimiter(character("--delimiter", delimiter));
    }
    if (decimal != null) {
      options = options.withDecimalMark(character("--decimal", decimal));
    }
    if (header != null) {
      options = options.withHeader(header);
    }
    return indexColumn == null ? options : options.withIndexColumn(indexColumn);
  }

  private static Charset charset(String name) {
    try {
      // Python's spellings, which Java does not know.
      return Charset.forName(
          name.toLowerCase(Locale.ROOT).replace("latin-", "latin").replace("-sig", ""));
    } catch (IllegalArgumentException e) {
      throw new InvalidInputException(
          "unknown encoding '" + name + "'; try utf-8, utf-16le, cp1252 or shift_jis", e);
    }
  }

  private static char character(String option, String text) {
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "tab", "\\t" -> '\t';
      case "space" -> ' ';
      case "comma" -> ',';
      case "semicolon" -> ';';
      case "point" -> '.';
      default -> {
        if (text.length() != 1) {
          throw new InvalidInputException(option + " takes one character, not '" + text + "'");
        }
        yield text.charAt(0);
      }
    };
  }
}
