package io.sparsolve.io.internal.sheet;

import io.sparsolve.BackendException;
import io.sparsolve.io.ReadOptions;
import io.sparsolve.io.internal.input.Copies;
import io.sparsolve.io.internal.input.Inputs;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;

/**
 * A table of another format as comma-separated UTF-8, so that one set of rules gives all tables
 * their meaning.
 *
 * @param typed whether the first line names the columns and every other is a row, without a doubt
 */
public record Transcript(Path text, boolean typed, char decimalMark, List<String> notes) {
  /** Says whether a file's content is a workbook, Parquet or Feather. */
  public static boolean isNeeded(Path content) throws IOException {
    String head = Inputs.head(content, 8);
    return isParquet(head)
        || isArrow(head)
        || (head.startsWith("PK\3\4") && hasMember(content, "xl/workbook.xml"));
  }

  /** Rewrites a file for which {@link #isNeeded} holds. */
  public static Transcript of(Path file, ReadOptions options) throws IOException {
    Path content = Inputs.content(file);
    String head = Inputs.head(content, 8);
    boolean typed = isParquet(head) || isArrow(head);
    // A workbook may have numbers as text, in the user's own spelling.
    char mark = typed ? '.' : options.decimalMark().orElse('.');
    return Copies.of(
        List.of(file, options.sheet(), mark),
        Transcript.class,
        copy -> {
          try (Cells cells = new Cells(copy, mark, Files.size(content))) {
            if (isParquet(head)) {
              ParquetTable.write(content, cells);
            } else if (isArrow(head)) {
              FeatherTable.write(content, cells);
            } else {
              Workbook.write(content, options.sheet().orElse(null), cells);
            }
            return new Transcript(copy, typed, mark, cells.notes());
          } catch (BackendException e) {
            throw e;
          } catch (IOException | RuntimeException e) {
            if (e instanceof IOException worded && e.getCause() == null) {
              throw worded;
            }
            // The libraries report damage with unchecked or wrapped exceptions.
            String kind = isParquet(head) ? "Parquet" : isArrow(head) ? "Feather" : ".xlsx";
            throw new IOException(
                "this " + kind + " file is truncated, damaged or of an unsupported kind", e);
          }
        });
  }

  /** Says whether a zip archive has a member whose name ends so. */
  public static boolean hasMember(Path content, String ending) throws IOException {
    try (ZipFile zip = new ZipFile(content.toFile(), StandardCharsets.ISO_8859_1)) {
      return zip.stream().anyMatch(entry -> entry.getName().endsWith(ending));
    } catch (IllegalArgumentException e) {
      throw new ZipException("a name is not valid");
    }
  }

  private static boolean isParquet(String head) {
    return head.startsWith("PAR1\u0015");
  }

  private static boolean isArrow(String head) {
    return head.startsWith("ARROW1\0")
        || (head.startsWith("\u00ff\u00ff\u00ff\u00ff") && head.endsWith("\0"));
  }
}
