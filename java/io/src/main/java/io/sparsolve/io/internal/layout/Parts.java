package io.sparsolve.io.internal.layout;

import io.sparsolve.BackendException;
import io.sparsolve.InvalidInputException;
import io.sparsolve.io.internal.text.NumberParser;
import io.sparsolve.io.internal.text.RecordScanner;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;

/**
 * Reads a large file as several runs of whole lines at once, one on each core. If anything goes
 * wrong, the file is read again from the top, so that results and messages never depend on the
 * cuts.
 */
public final class Parts {
  /** Reads all the rows of one part. It may be called again for the same rows. */
  public interface Reader<T> {
    T read(DataRows rows) throws IOException;
  }

  /** What was read from a part, and what turns the lines it saw into lines of the file. */
  public record Part<T>(T content, long lineOffset) {}

  private static final long SMALLEST_PART = 1 << 20;
  private static final int MOST_PARTS = 16;

  private Parts() {}

  /** Returns the parts in the order of the file. */
  public static <T> List<Part<T>> read(Layout layout, Reader<T> reader) throws IOException {
    int cores = Math.min(MOST_PARTS, Runtime.getRuntime().availableProcessors());
    // A decimal mark that is still open must be settled by the first number that shows one.
    if (layout.decimalMark() != NumberParser.UNDECIDED) {
      int count = Math.clamp(layout.file().size() / SMALLEST_PART, 1, cores);
      List<Long> cuts = count == 1 ? List.of() : layout.file().cuts(count);
      List<Part<T>> parts = cuts.size() > 2 ? attempt(layout, cuts, reader) : List.of();
      if (!parts.isEmpty()) {
        return parts;
      }
    }
    try (DataRows rows = layout.open()) {
      return List.of(new Part<>(reader.read(rows), 0));
    }
  }

  /** Returns no parts if one has a fault, or if a cut fell inside quotes or above the data. */
  private static <T> List<Part<T>> attempt(Layout layout, List<Long> cuts, Reader<T> reader)
      throws IOException {
    List<DataRows> all = new ArrayList<>();
    AtomicReference<BackendException> shortage = new AtomicReference<>();
    try {
      for (int k = 0; k + 1 < cuts.size(); k++) {
        RecordScanner record = layout.file().scan(layout.delimiter(), cuts.get(k), cuts.get(k + 1));
        all.add(new DataRows(layout, record, k == 0 ? layout.firstLine() : 0, /* whole= */ false));
      }
      List<Optional<T>> contents =
          all.parallelStream().map(rows -> readOrStop(reader, rows, all, shortage)).toList();
      BackendException refusal = shortage.get();
      if (refusal != null) {
        throw refusal;
      }
      List<Part<T>> parts = new ArrayList<>();
      long lines = 0;
      for (int k = 0; k < all.size(); k++) {
        RecordScanner record = all.get(k).record();
        Optional<T> content = contents.get(k);
        long offset = lines;
        lines += record.linesPassed();
        if (content.isEmpty() || record.endedInQuotes() || lines < layout.firstLine()) {
          return List.of();
        }
        parts.add(new Part<>(content.get(), offset));
      }
      return parts;
    } finally {
      stop(all);
    }
  }

  private static <T> Optional<T> readOrStop(
      Reader<T> reader,
      DataRows rows,
      List<DataRows> all,
      AtomicReference<BackendException> shortage) {
    try {
      return Optional.of(reader.read(rows));
    } catch (IOException | InvalidInputException | BackendException e) {
      if (e instanceof BackendException refusal) {
        shortage.set(refusal);
      }
      stop(all);
      return Optional.empty();
    }
  }

  /** Closes every part, which ends the reading of those that are still at work. */
  private static void stop(List<DataRows> all) {
    for (DataRows rows : all) {
      try {
        rows.close();
      } catch (IOException ignored) {
        // Nothing was written, so nothing is lost.
      }
    }
  }
}
