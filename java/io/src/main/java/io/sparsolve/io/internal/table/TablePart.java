package io.sparsolve.io.internal.table;

import io.sparsolve.io.internal.layout.DataRows;
import io.sparsolve.io.internal.text.Words;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The rows of one part of a file, each spooled as a number or code for each column and its line.
 */
final class TablePart {
  private final BitSet exact;
  private final BitSet text = new BitSet();
  private final @Nullable NamePool[] pools;
  private final Spool cells;
  private long count;

  /** False once a column that began with numbers has proved to be text. */
  private boolean complete = true;

  TablePart(DataRows rows, int columns, BitSet exact, BitSet knownText, Arena arena)
      throws IOException {
    this.exact = exact;
    pools = new NamePool[columns];
    cells = new Spool(arena, rows.record());
    knownText.stream().forEach(this::makeText);
    while (addRow(rows)) {
      cells.add((double) rows.line());
      count++;
    }
  }

  /** Returns false at the end of the part. */
  private boolean addRow(DataRows rows) throws IOException {
    double[] plain = text.isEmpty() ? rows.nextPlain() : null;
    if (plain != null) {
      cells.add(plain, rows.field(0));
      return true;
    }
    if (!rows.next()) {
      return false;
    }
    for (int j = 0; j < pools.length; j++) {
      NamePool pool = pools[j];
      cells.add(
          pool == null
              ? numberOrFirstCode(rows, j)
              : rows.isEmpty() ? Column.MISSING : pool.code(rows.record(), rows.field(j)));
    }
    return true;
  }

  long rows() {
    return count;
  }

  BitSet textColumns() {
    return text;
  }

  /** Returns whether this part has read exactly these columns as text, from its first row on. */
  boolean agreesWith(BitSet textColumns) {
    return count == 0 || (complete && text.equals(textColumns));
  }

  /** Returns the distinct values of a column in order of first appearance, if it is text. */
  List<String> levels(int column) {
    NamePool pool = pools[column];
    return pool == null ? List.of() : pool.levels();
  }

  /**
   * Copies the rows to their places from {@code firstRow} on. Each column goes to {@code numbers},
   * or else, renumbered, to {@code codes}, whose extra last array takes the lines.
   */
  void copyTo(double[][] numbers, int[][] codes, int[][] renumbered, int firstRow, int lineOffset) {
    int width = codes.length;
    double[] chunk = new double[Spool.CHUNK];
    long passed = 0;
    for (MemorySegment segment : cells.segments()) {
      int size = (int) (segment.byteSize() / Double.BYTES);
      MemorySegment.copy(segment, ValueLayout.JAVA_DOUBLE, 0, chunk, 0, size);
      for (int k = 0; k < Math.min(width, size); k++) {
        int column = (int) ((passed + k) % width);
        int row = firstRow + (int) ((passed + k) / width);
        Run run = new Run(chunk, k, width, size);
        if (column == pools.length) {
          run.copyLines(lineOffset, codes[column], row);
        } else if (pools[column] == null) {
          run.copyNumbers(numbers[column], row);
        } else {
          run.copyCodes(renumbered[column], codes[column], row);
        }
      }
      passed += size;
    }
  }

  /** One column's cells in a chunk. Short loops like these are compiled before much is copied. */
  private static final class Run {
    private final double[] cells;
    private final int first;
    private final int step;
    private final int end;

    Run(double[] cells, int first, int step, int end) {
      this.cells = cells;
      this.first = first;
      this.step = step;
      this.end = end;
    }

    void copyNumbers(double[] to, int firstRow) {
      for (int k = first, row = firstRow; k < end; k += step) {
        to[row++] = cells[k];
      }
    }

    void copyCodes(int[] renumbered, int[] to, int firstRow) {
      for (int k = first, row = firstRow; k < end; k += step) {
        to[row++] = cells[k] == Column.MISSING ? Column.MISSING : renumbered[(int) cells[k]];
      }
    }

    void copyLines(int offset, int[] to, int firstRow) {
      for (int k = first, row = firstRow; k < end; k += step) {
        to[row++] = offset + (int) cells[k];
      }
    }
  }

  private double numberOrFirstCode(DataRows rows, int column) {
    double value = rows.number(column);
    if (!Double.isNaN(value)) {
      return value;
    }
    String word = rows.text(column);
    double infinity = Words.infinity(word);
    if (!Double.isNaN(infinity) || Words.isMissingNumber(word)) {
      return infinity;
    }
    complete &= count == 0;
    return makeText(column).code(rows.record(), rows.field(column));
  }

  private NamePool makeText(int column) {
    NamePool pool = new NamePool(exact.get(column) ? String::isEmpty : Words::isMissing);
    text.set(column);
    pools[column] = pool;
    return pool;
  }
}
