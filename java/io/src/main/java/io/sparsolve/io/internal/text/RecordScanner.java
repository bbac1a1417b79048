package io.sparsolve.io.internal.text;

import io.sparsolve.InvalidInputException;
import io.sparsolve.io.internal.input.Limits;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.util.Arrays;

/**
 * Splits text into records and fields, in place in one buffer. Lines may end in LF, CRLF or CR.
 * Fields lose the blanks around them; quoted ones may hold delimiters, line ends and doubled
 * quotes.
 */
public final class RecordScanner implements Closeable {
  /** The delimiter that stands for any run of spaces and tabs. */
  public static final char BLANKS = ' ';

  private static final int LONGEST_RECORD = 1 << 28;
  private static final int LONGEST_QUOTED = 1 << 20;

  /** What a reader stores before its rate is trusted to predict the whole. */
  private static final long PROJECTED_FROM = 32L << 20;

  private static final int INCOMPLETE = -1;

  /** CR CR LF, which is CRLF written through Windows' text mode. All of it must be in sight. */
  private static final int LONGEST_LINE_END = 3;

  /** Room after the text for its final line feed, and for reading eight bytes from there. */
  private static final int SLACK = 16;

  private final TextFile file;
  private final InputStream in;
  private final FileChannel channel;
  private final long origin;
  private final byte delimiter;
  private final boolean[] endsField = new boolean[256];

  /** Holds a line feed at {@link #limit}, so that loops need no other test for the end. */
  private byte[] buffer = new byte[1 << 16];

  private int position;
  private int limit;
  private long unread;
  private boolean exhausted;
  private boolean endedInQuotes;
  private long consumed;
  private int[] starts = new int[16];
  private int[] ends = new int[16];
  private boolean[] quoted = new boolean[16];
  private int count;
  private long line;
  private long nextLine = 1;
  private int innerLines;

  RecordScanner(
      TextFile file, InputStream in, FileChannel channel, char delimiter, long from, long to) {
    origin = from;
    unread = to - from;
    this.file = file;
    this.in = in;
    this.channel = channel;
    this.delimiter = (byte) delimiter;
    endsField['\n'] = true;
    endsField['\r'] = true;
    endsField[delimiter] = true;
    endsField['\t'] |= delimiter == BLANKS;
    buffer[0] = '\n';
  }

  /** Moves to the next record that is not blank, or returns false at the end of the file. */
  public boolean next() throws IOException {
    while (nextOrEmpty()) {
      // A lone "" is how pandas writes a missing value in a table of one column.
      if (extent() > 0 || (count == 1 && quoted[0])) {
        return true;
      }
    }
    return false;
  }

  /** Moves to the next record, which may be a blank line or a row of empty fields. */
  public boolean nextOrEmpty() throws IOException {
    while (position < limit || !exhausted) {
      int end = split();
      if (!exhausted && (end == INCOMPLETE || end + LONGEST_LINE_END > limit)) {
        refill();
      } else {
        pass(end, innerLines);
        return true;
      }
    }
    return false;
  }

  /** Moves to the next line if {@code plain} can read it. It then has a line but no fields. */
  public boolean next(PlainLine plain) throws IOException {
    if (!exhausted && limit - position < buffer.length / 4) {
      refill();
    }
    int end = position < limit ? plain.read(buffer, position, limit) : PlainLine.DECLINED;
    if (end == PlainLine.DECLINED || (!exhausted && end + LONGEST_LINE_END > limit)) {
      return false;
    }
    count = 0;
    pass(end, 0);
    return true;
  }

  /** Returns the number of fields. */
  public int count() {
    return count;
  }

  /** Returns the number of fields up to the last that is not empty. */
  public int extent() {
    int extent = count;
    while (extent > 0 && isEmpty(extent - 1)) {
      extent--;
    }
    return extent;
  }

  /** Returns the line on which the record starts, counted from 1. */
  public long line() {
    return line;
  }

  /** Returns the lines passed so far, blank ones included. */
  public long linesPassed() {
    return nextLine - 1;
  }

  /** Returns whether the text ended before a quote was closed. */
  public boolean endedInQuotes() {
    return endedInQuotes;
  }

  /** Returns the bytes of text passed so far. */
  public long consumed() {
    return consumed;
  }

  /** Returns the bytes that {@link #start} and {@link #end} refer to, until the next record. */
  public byte[] buffer() {
    return buffer;
  }

  public int start(int field) {
    return starts[field];
  }

  public int end(int field) {
    return ends[field];
  }

  public boolean isEmpty(int field) {
    return starts[field] == ends[field];
  }

  public boolean isQuoted(int field) {
    return quoted[field];
  }

  public String text(int field) {
    String text = file.decode(buffer, starts[field], ends[field]);
    return quoted[field] ? text.replace("\"\"", "\"") : text;
  }

  /** Returns the bytes of a field of 1 to 8 of them as a number that identifies it, or else 0. */
  public long packed(int field) {
    int length = ends[field] - starts[field];
    boolean fits = length > 0 && length <= Long.BYTES && buffer[starts[field]] != 0;
    return fits ? Octets.at(buffer, starts[field]) << (Long.SIZE - Byte.SIZE * length) : 0;
  }

  /** Returns the field as a number, or NaN if it is none. */
  public double number(int field, NumberParser parser) {
    return parser.parse(buffer, starts[field], ends[field]);
  }

  /** Returns whether a field starts with a comment mark: #, % or a code fence, among others. */
  public boolean isMarked(int field) {
    return !quoted[field] && !isEmpty(field) && isMark(starts[field]);
  }

  /** Returns the number of fields before any comment. */
  public int countBeforeComment() {
    int field = 0;
    while (field < count && !isMarked(field)) {
      field++;
    }
    return field;
  }

  /** Returns the error for a fault in this record. */
  public InvalidInputException error(String cause) {
    return file.error(line, cause);
  }

  /** Refuses early a file that, at the rate so far, would need more memory than there is. */
  public void requireRoomForRest(long bytesStored) throws IOException {
    if (bytesStored >= PROJECTED_FROM) {
      double share = (double) (channel.position() - origin) / (double) channel.size();
      long needed = (long) ((double) bytesStored / share);
      Limits.requireMemory(file.path() + ", judged by its start", needed - bytesStored);
    }
  }

  @Override
  public void close() throws IOException {
    in.close();
  }

  private void pass(int end, int linesWithin) {
    line = nextLine;
    nextLine += 1 + linesWithin;
    int after = end + 1;
    if (buffer[end] == '\r') {
      after +=
          buffer[after] == '\n'
              ? 1
              : buffer[after] == '\r' && buffer[after + 1] == '\n' && after + 1 < limit ? 2 : 0;
    }
    consumed += after - position;
    position = after;
  }

  /** Finds the fields of the record at {@link #position}, and returns where its line ends. */
  private int split() {
    byte[] bytes = buffer;
    count = 0;
    innerLines = 0;
    int at = skipBlanks(Math.min(position, limit));
    boolean marked = isMark(at);
    while (true) {
      int closing = bytes[at] == '"' ? closingQuote(at, marked) : at;
      if (closing == INCOMPLETE) {
        return INCOMPLETE;
      }
      if (closing > at) {
        add(at + 1, closing, true);
        at = skipBlanks(closing + 1);
      } else {
        int start = at;
        at = fieldEnd(at);
        add(start, at, false);
        if (delimiter == BLANKS) {
          joinComplex();
          at = skipBlanks(at);
        }
      }
      if (bytes[at] == '\n' || bytes[at] == '\r') {
        return at;
      }
      at = delimiter == BLANKS ? at : skipBlanks(at + 1);
    }
  }

  /** Makes one field of the last three if they spell a number such as 1 + 2i. */
  private void joinComplex() {
    int last = count - 1;
    if (last < 2 || (buffer[ends[last] - 1] <= '9' && buffer[ends[last] - 1] != ')')) {
      return;
    }
    int sign = last - 1;
    int first = last - 2;
    if (!quoted[first]
        && !quoted[sign]
        && ComplexParser.signWidth(buffer, starts[sign], ends[sign]) == ends[sign] - starts[sign]
        && ComplexParser.looksLikeOne(buffer, starts[first], ends[last])) {
      ends[first] = ends[last];
      count -= 2;
    }
  }

  private int fieldEnd(int from) {
    int alternative = delimiter == BLANKS ? '\t' : delimiter;
    for (int at = from; ; at += Long.BYTES) {
      long octet = Octets.at(buffer, at);
      long found =
          Octets.find(octet, delimiter)
              | Octets.find(octet, alternative)
              | Octets.find(octet, '\n')
              | Octets.find(octet, '\r');
      if (found != 0) {
        return at + Octets.first(found);
      }
    }
  }

  /**
   * Returns the quote that closes a field, or {@code opening} if the field is to be taken as it
   * stands: other text follows the quote, or it is not closed within a comment's line.
   */
  private int closingQuote(int opening, boolean inComment) {
    int lines = 0;
    for (int at = opening + 1; at < limit && at - opening < LONGEST_QUOTED; at++) {
      byte b = buffer[at];
      if (b == '"' && buffer[at + 1] == '"') {
        at++;
      } else if (b == '"') {
        int after = delimiter == BLANKS ? at + 1 : skipBlanks(at + 1);
        if (!endsField[buffer[after] & 0xff]) {
          return opening;
        }
        innerLines += lines;
        return at;
      } else if (b == '\n' || b == '\r') {
        if (inComment) {
          return opening;
        }
        lines += b == '\r' && buffer[at + 1] == '\n' ? 0 : 1;
      }
    }
    endedInQuotes |= exhausted;
    return exhausted || limit - opening > LONGEST_QUOTED ? opening : INCOMPLETE;
  }

  private void add(int from, int to, boolean inQuotes) {
    if (count == starts.length) {
      int capacity = Limits.grown(file.path(), count, 9);
      starts = Arrays.copyOf(starts, capacity);
      ends = Arrays.copyOf(ends, capacity);
      quoted = Arrays.copyOf(quoted, capacity);
    }
    int start = from;
    int end = to;
    while (start < end && (buffer[end - 1] == ' ' || buffer[end - 1] == '\t')) {
      end--;
    }
    while (inQuotes && start < end && buffer[start] == ' ') {
      start++;
    }
    starts[count] = start;
    ends[count] = end;
    quoted[count++] = inQuotes;
  }

  private int skipBlanks(int from) {
    int at = from;
    while (buffer[at] == ' ' || (buffer[at] == '\t' && delimiter != '\t')) {
      at++;
    }
    return at;
  }

  /** The last case is the end-of-file character of old DOS programs. */
  private boolean isMark(int at) {
    return switch (buffer[at]) {
      case '/', '`' -> buffer[at + 1] == buffer[at];
      case '#', '%', 0x1a -> true;
      default -> false;
    };
  }

  private void refill() throws IOException {
    int kept = limit - position;
    byte[] old = buffer;
    if (kept > old.length / 4 && old.length < LONGEST_RECORD) {
      // Room for several records keeps the share that is split twice small.
      Limits.requireHeap(file.path(), 4L * old.length);
      buffer = new byte[4 * old.length];
    } else if (kept == old.length - SLACK) {
      throw file.error(
          nextLine, "the line is longer than the limit of " + LONGEST_RECORD + " bytes");
    }
    System.arraycopy(old, position, buffer, 0, kept);
    position = 0;
    limit =
        kept + in.readNBytes(buffer, kept, (int) Math.min(unread, buffer.length - SLACK - kept));
    unread -= limit - kept;
    exhausted = limit < buffer.length - SLACK;
    buffer[limit] = '\n';
  }
}
