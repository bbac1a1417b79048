package io.sparsolve.io.internal.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.sparsolve.InvalidInputException;
import io.sparsolve.io.ReadOptions;
import io.sparsolve.io.internal.input.Compression;
import io.sparsolve.io.internal.input.Inputs;
import io.sparsolve.io.internal.sheet.Transcript;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A text file in any encoding, perhaps compressed, and the assumptions made in reading it. */
public final class TextFile {

  private static final int LONGEST_SEARCH = 1 << 21;

  private final Path path;
  private final ReadOptions options;
  private final Path content;
  private final @Nullable Compression compression;
  private final boolean typed;
  private final Set<String> notes = new LinkedHashSet<>();
  private boolean sawUtf8;
  private boolean sawCodePage;

  /** Opens text, or a workbook, a Parquet file or a Feather file as its {@link Transcript}. */
  public TextFile(Path path, ReadOptions options) {
    this.path = path;
    try {
      Path stored = Inputs.content(path);
      Transcript transcript = Transcript.isNeeded(stored) ? Transcript.of(path, options) : null;
      if (options.sheet().isPresent() && (transcript == null || transcript.typed())) {
        throw Inputs.invalid(
            path + ":" + options.sheet().get(),
            "this file holds one matrix and has no variables or sheets");
      }
      content = transcript == null ? stored : transcript.text();
      compression = Compression.of(content).orElse(null);
      typed = transcript != null && transcript.typed();
      this.options = transcript == null ? options : rewritten(options, transcript.decimalMark());
      if (transcript != null) {
        transcript.notes().forEach(this::note);
      }
    } catch (IOException e) {
      throw Inputs.failure(path, e);
    }
  }

  private TextFile(
      TextFile file, Path content, @Nullable Compression compression, ReadOptions options) {
    path = file.path;
    typed = file.typed;
    this.content = content;
    this.compression = compression;
    this.options = options;
  }

  /** Returns a view of the same text whose notes are its own. */
  public TextFile trial() {
    return new TextFile(this, content, compression, options);
  }

  /** Returns this file as it was rewritten, line for line, in comma-separated UTF-8. */
  public TextFile rewrittenAs(Path copy) {
    TextFile file =
        new TextFile(
            this, copy, null, rewritten(options, '.').withHeader(false).withIndexColumn(false));
    file.notes.addAll(notes);
    return file;
  }

  private static ReadOptions rewritten(ReadOptions options, char decimalMark) {
    return options.withEncoding(UTF_8).withDelimiter(',').withDecimalMark(decimalMark);
  }

  /** Says whether the first line is known to name the columns, and every other to be a row. */
  public boolean isTyped() {
    return typed;
  }

  /** Returns the bytes that are stored. */
  public long size() throws IOException {
    return Files.size(content);
  }

  /** Names a line for a message. A typed table has none, so its rows are counted. */
  public String place(long line) {
    return typed ? "row " + (line - 1) : "line " + line;
  }

  public Path path() {
    return path;
  }

  public ReadOptions options() {
    return options;
  }

  /** Starts at the top of the file. A space as the delimiter stands for any run of blanks. */
  public RecordScanner scan(char delimiter) throws IOException {
    FileChannel channel = FileChannel.open(content);
    try {
      InputStream in =
          compression == null
              ? new BufferedInputStream(Channels.newInputStream(channel))
              : compression.open(channel);
      in = Encodings.asciiCompatible(path, in, options.encoding().orElse(null));
      return new RecordScanner(this, in, channel, delimiter, 0, Long.MAX_VALUE);
    } catch (IOException | RuntimeException e) {
      channel.close();
      throw e;
    }
  }

  /** Scans the bytes between two {@link #cuts}, counting lines from the first. */
  public RecordScanner scan(char delimiter, long from, long to) throws IOException {
    FileChannel channel = FileChannel.open(content).position(from);
    return new RecordScanner(this, Channels.newInputStream(channel), channel, delimiter, from, to);
  }

  /**
   * Returns the offsets that cut the text into at most so many runs of whole lines, with its start
   * and its end. There are none if the file must be decompressed or transcoded.
   */
  public List<Long> cuts(int parts) throws IOException {
    List<Long> cuts = new ArrayList<>();
    long size = size();
    try (InputStream in = new BufferedInputStream(Files.newInputStream(content))) {
      String head = Encodings.peek(in);
      if (compression != null
          || Encodings.asciiCompatible(path, in, options.encoding().orElse(null)) != in) {
        return cuts;
      }
      long at = head.startsWith("\u00ef\u00bb\u00bf") ? 3 : 0;
      cuts.add(at);
      for (int k = 1; k < parts; k++) {
        long gap = Math.max(0, size / parts * k - at);
        in.skipNBytes(gap);
        at += gap;
        int last = 0;
        for (long end = Math.min(size, at + LONGEST_SEARCH); at < end && last != '\n'; at++) {
          last = in.read();
        }
        if (last == '\n' && at < size) {
          cuts.add(at);
        }
      }
    }
    cuts.add(size);
    return cuts;
  }

  /** Returns whether the file is compressed, whatever its name says. */
  public boolean isCompressed() {
    return compression != null;
  }

  /** Records an assumption for the user to check. */
  public synchronized void note(String note) {
    notes.add(path + ": " + note);
  }

  public synchronized List<String> notes() {
    return List.copyOf(notes);
  }

  /** Returns the error for a fault in the file as a whole. */
  public InvalidInputException error(String cause) {
    return Inputs.invalid(path, cause);
  }

  /** Returns the error for a fault on a line. */
  public InvalidInputException error(long line, String cause) {
    return error(place(line) + ": " + cause);
  }

  /** Refuses names that were partly UTF-8, since one name could then have been read as two. */
  public void requireOneEncoding() {
    if (sawUtf8 && sawCodePage) {
      throw error("some names are UTF-8 and others are not; save it as UTF-8, or give --encoding");
    }
  }

  /** Decodes a field. Accents are composed, so that a name is the same however it was typed. */
  String decode(byte[] bytes, int from, int to) {
    int firstHigh = from;
    while (firstHigh < to && bytes[firstHigh] >= 0) {
      firstHigh++;
    }
    if (firstHigh == to) {
      return new String(bytes, from, to - from, ISO_8859_1);
    }
    try {
      String text = UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes, from, to - from)).toString();
      sawUtf8 = true;
      return Normalizer.normalize(text, Normalizer.Form.NFC);
    } catch (CharacterCodingException e) {
      sawCodePage = true;
      note(
          "the text is not UTF-8 and was read as windows-1252; if names look wrong, give --encoding");
      char[] text =
          new String(bytes, from, to - from, Charset.forName("windows-1252")).toCharArray();
      for (int k = 0; k < text.length; k++) {
        // Five bytes have no character there; names that differ in them must still differ.
        text[k] = text[k] == '\ufffd' ? (char) (bytes[from + k] & 0xff) : text[k];
      }
      return new String(text);
    }
  }
}
