package io.sparsolve.io.internal.matlab;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.sparsolve.io.internal.input.Inputs;
import io.sparsolve.io.internal.input.Limits;
import io.sparsolve.io.internal.input.NumberType;
import java.io.ByteArrayInputStream;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.InflaterInputStream;

/** The tagged elements inside one top-level variable of a version 5 file, inflated if need be. */
final class Mat5Stream implements Closeable {
  static final int INT8 = 1;
  static final int UINT8 = 2;
  static final int INT32 = 5;
  static final int UINT32 = 6;
  static final int SINGLE = 7;
  static final int DOUBLE = 9;
  static final int MATRIX = 14;
  static final int COMPRESSED = 15;
  static final int TAG_BYTES = 8;

  private static final int LONGEST_METADATA = 1 << 24;

  /** Reads the content of an element. */
  interface Content<T> {
    T read(int type, long bytes, InputStream in) throws IOException;
  }

  private final Path path;
  private final ByteOrder order;
  private final boolean compressed;
  private final long capacity;
  private final long next;
  private InputStream in;
  private long position;

  /** Starts inside the top-level element at an offset, just before the tag of its matrix. */
  Mat5Stream(Path path, ByteOrder order, long offset) throws IOException {
    this.path = path;
    this.order = order;
    in = MatFormat.open(path, offset);
    try {
      in.mark(TAG_BYTES);
      ByteBuffer tag = tag();
      compressed = tag.getInt() == COMPRESSED;
      long bytes = Integer.toUnsignedLong(tag.getInt());
      Limits.requireHeld(path, bytes, Files.size(Inputs.content(path)) - offset - TAG_BYTES);
      next = offset + TAG_BYTES + (compressed ? bytes : padded(bytes));
      capacity = compressed ? bytes * Limits.MAX_INFLATION : TAG_BYTES + bytes;
      position = 0;
      if (compressed) {
        in = new InflaterInputStream(in);
      } else {
        in.reset();
      }
    } catch (IOException | RuntimeException e) {
      in.close();
      throw e;
    }
  }

  static long padded(long bytes) {
    return (bytes + 7) & -8L;
  }

  /** Returns the offset in the file of the next top-level element. */
  long nextOffset() {
    return next;
  }

  long position() {
    return position;
  }

  void skipTo(long target) throws IOException {
    if (target < position) {
      throw MatFormat.damaged(path, "an element overruns the one that holds it");
    }
    in.skipNBytes(target - position);
    position = target;
  }

  /** Enters a matrix element, and returns the position of its end. */
  long enterMatrix() throws IOException {
    skipTo(padded(position));
    ByteBuffer tag = tag();
    if (tag.getInt() != MATRIX) {
      throw MatFormat.damaged(path, "a variable does not start as one");
    }
    return position + Integer.toUnsignedLong(tag.getInt());
  }

  /** Reads the next element. The content must be consumed whole. */
  <T> T element(Content<T> content) throws IOException {
    skipTo(padded(position));
    ByteBuffer tag = tag();
    int type = tag.getInt();
    // Up to four bytes are packed into the tag, with their count in the upper half of the type.
    int packed = type >>> 16;
    if (packed > 4) {
      throw MatFormat.damaged(path, "an element has an impossible tag");
    }
    if (packed > 0) {
      byte[] data = new byte[packed];
      tag.get(data);
      return content.read(type & 0xffff, packed, new ByteArrayInputStream(data));
    }
    long bytes = Integer.toUnsignedLong(tag.getInt());
    Limits.requireHeld(path, bytes, capacity - position);
    position += bytes;
    return content.read(type, bytes, in);
  }

  int[] indices() throws IOException {
    return element(
        (type, bytes, data) ->
            type(type).readIndices(data, order, count(type, bytes, Integer.BYTES)));
  }

  double[] doubles() throws IOException {
    return element(
        (type, bytes, data) ->
            type(type).readDoubles(data, order, count(type, bytes, Double.BYTES)));
  }

  /** Reads at most so many logical values. MATLAB gives each one byte, but tags them as doubles. */
  double[] truths(int most) throws IOException {
    return element(
        (tagged, bytes, data) -> {
          int type = bytes <= most ? UINT8 : tagged;
          return type(type).readDoubles(data, order, count(type, bytes, Double.BYTES));
        });
  }

  String text() throws IOException {
    return element(
        (_, bytes, data) -> {
          if (bytes > LONGEST_METADATA) {
            throw MatFormat.damaged(path, "a name claims " + bytes + " bytes");
          }
          return new String(data.readNBytes((int) bytes), ISO_8859_1);
        });
  }

  /** Inflates the rest, since the checksum that shows damage comes last. */
  void verify() throws IOException {
    if (compressed) {
      in.transferTo(OutputStream.nullOutputStream());
    }
  }

  NumberType type(int code) {
    return switch (code) {
      case INT8 -> NumberType.INT8;
      case UINT8 -> NumberType.UINT8;
      case 3 -> NumberType.INT16;
      case 4 -> NumberType.UINT16;
      case INT32 -> NumberType.INT32;
      case UINT32 -> NumberType.UINT32;
      case SINGLE -> NumberType.FLOAT32;
      case DOUBLE -> NumberType.FLOAT64;
      case 12 -> NumberType.INT64;
      case 13 -> NumberType.UINT64;
      default -> throw MatFormat.damaged(path, "the number type " + code + " is unknown");
    };
  }

  @Override
  public void close() throws IOException {
    in.close();
  }

  private int count(int type, long bytes, int bytesEach) {
    if (bytes % type(type).bytes() != 0) {
      throw MatFormat.damaged(path, "an element ends within a number");
    }
    int count = Limits.length(path, bytes / type(type).bytes(), "entries");
    Limits.requireHeap(path, (long) count * bytesEach);
    return count;
  }

  private ByteBuffer tag() throws IOException {
    byte[] tag = in.readNBytes(TAG_BYTES);
    if (tag.length < TAG_BYTES) {
      throw new EOFException();
    }
    position += TAG_BYTES;
    return ByteBuffer.wrap(tag).order(order);
  }
}
