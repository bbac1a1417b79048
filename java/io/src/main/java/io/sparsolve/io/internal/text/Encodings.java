package io.sparsolve.io.internal.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_32BE;
import static java.nio.charset.StandardCharsets.UTF_32LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.sparsolve.io.internal.input.Inputs;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Recognises the encoding of text, and files that are not text at all. */
public final class Encodings {
  private static final int HEAD = 512;

  /** UTF-32 comes first, because its little-endian mark starts with that of UTF-16. */
  private static final List<Charset> UNICODE =
      List.of(UTF_32LE, UTF_32BE, UTF_16LE, UTF_16BE, UTF_8);

  private Encodings() {}

  /** Returns the first bytes of a buffered stream, one to a character, without consuming them. */
  public static String peek(InputStream in) throws IOException {
    in.mark(HEAD);
    String head = new String(in.readNBytes(HEAD), ISO_8859_1);
    in.reset();
    return head;
  }

  /** Returns the text without its byte-order mark, as UTF-8 or in an unknown code page. */
  static InputStream asciiCompatible(Path file, InputStream in, @Nullable Charset given)
      throws IOException {
    String head = peek(in);
    for (Charset charset : UNICODE) {
      String mark = new String("\ufeff".getBytes(charset), ISO_8859_1);
      if (head.startsWith(mark)) {
        in.skipNBytes(mark.length());
        return charset.equals(UTF_8) ? in : new Transcoder(in, charset);
      }
    }
    refuseKnownBinary(file, head);
    Charset charset = given == null ? unmarked(file, head) : given;
    return charset == null ? in : new Transcoder(in, charset);
  }

  /** Mostly ASCII text in UTF-16 has a zero in every other byte. */
  private static @Nullable Charset unmarked(Path file, String head) {
    int[] zeros = new int[2];
    for (int k = 0; k < head.length(); k++) {
      zeros[k % 2] += head.charAt(k) == 0 ? 1 : 0;
    }
    if (zeros[0] + zeros[1] == 0) {
      return null;
    }
    int most = Math.max(zeros[0], zeros[1]);
    if (4 * most < head.length() || 8 * Math.min(zeros[0], zeros[1]) > most) {
      throw Inputs.invalid(
          file, "this is not text: it has NUL bytes; if it is, give its --encoding");
    }
    return zeros[1] > zeros[0] ? UTF_16LE : UTF_16BE;
  }

  private static void refuseKnownBinary(Path file, String head) {
    String[][] kinds = {
      {"\u00d0\u00cf\u0011\u00e0", "an old or encrypted Excel workbook; save it as .xlsx or CSV"},
      {"FEA1\0", "a Feather file of version 1; save it as version 2"},
      {"\u0080\4\u0095", "a Python pickle; save it as Parquet, CSV or .npy"},
      {"\u0080\5\u0095", "a Python pickle; save it as Parquet, CSV or .npy"},
      {"\u0089HDF", "an HDF5 file; save the matrix as .npy"},
      {"\u0089PNG", "an image, not text"},
      {"\u0093NUMPY", "a NumPy array, not text"},
      {"RDX", "an R workspace; save the data with write.csv"},
      {"version https://git-lfs", "a Git LFS pointer, not the data; run git lfs pull"},
      {"<!DOCTYPE", "a web page, not the data"},
    };
    for (String[] kind : kinds) {
      if (head.startsWith(kind[0]) && (kind[0].length() > 3 || head.indexOf(0) >= 0)) {
        throw Inputs.invalid(file, "this is " + kind[1]);
      }
    }
  }

  /** Streams text in some encoding as UTF-8. */
  private static final class Transcoder extends InputStream {
    private final Reader reader;
    private final Charset charset;
    private final char[] chars = new char[1 << 13];
    private ByteBuffer pending = ByteBuffer.allocate(0);

    Transcoder(InputStream in, Charset charset) {
      reader = new InputStreamReader(in, charset.newDecoder());
      this.charset = charset;
    }

    @Override
    public int read() throws IOException {
      return fill() ? pending.get() & 0xff : -1;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      if (!fill()) {
        return -1;
      }
      int count = Math.min(length, pending.remaining());
      pending.get(into, offset, count);
      return count;
    }

    @Override
    public void close() throws IOException {
      reader.close();
    }

    private boolean fill() throws IOException {
      if (pending.hasRemaining()) {
        return true;
      }
      try {
        int count = reader.read(chars, 0, chars.length - 1);
        if (count < 0) {
          return false;
        }
        if (Character.isHighSurrogate(chars[count - 1])) {
          chars[count++] = (char) reader.read();
        }
        pending = ByteBuffer.wrap(new String(chars, 0, count).getBytes(UTF_8));
        return true;
      } catch (CharacterCodingException e) {
        throw new IOException("the text is not valid " + charset + "; check --encoding", e);
      }
    }
  }
}
