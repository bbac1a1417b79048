package io.sparsolve.io.internal.sheet;

import com.github.luben.zstd.ZstdInputStream;
import io.sparsolve.io.internal.input.Compression;
import io.sparsolve.io.internal.input.Inputs;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import org.apache.arrow.flatbuf.Buffer;
import org.apache.arrow.flatbuf.CompressionType;
import org.apache.arrow.flatbuf.Date;
import org.apache.arrow.flatbuf.DateUnit;
import org.apache.arrow.flatbuf.Decimal;
import org.apache.arrow.flatbuf.Field;
import org.apache.arrow.flatbuf.FloatingPoint;
import org.apache.arrow.flatbuf.Int;
import org.apache.arrow.flatbuf.Precision;
import org.apache.arrow.flatbuf.RecordBatch;
import org.apache.arrow.flatbuf.Time;
import org.apache.arrow.flatbuf.Timestamp;
import org.apache.arrow.flatbuf.Type;
import org.apache.commons.compress.compressors.lz4.FramedLZ4CompressorInputStream;
import org.jspecify.annotations.Nullable;

/** The columns of one Arrow record batch, which take its buffers in turn. */
final class ArrowColumns {
  private static final int VIEW_BYTES = 16;
  private static final int LONGEST_INLINE = 12;

  private final RecordBatch batch;
  private final ByteBuffer body;
  private int buffers;
  private int views;
  private long expanded;

  ArrowColumns(RecordBatch batch, ByteBuffer body) {
    this.batch = batch;
    this.body = body;
  }

  /** Returns the value in each row of the next column. */
  IntFunction<@Nullable Object> next(Field field) throws IOException {
    if (field.typeType() == Type.Null) {
      return _ -> null;
    }
    ByteBuffer valid = buffer();
    return whereValid(valid, values(field));
  }

  /** Does the same for a column of positions in a dictionary. */
  IntFunction<@Nullable Object> nextCoded(Int type, List<@Nullable Object> dictionary)
      throws IOException {
    ByteBuffer valid = buffer();
    ByteBuffer codes = buffer();
    return whereValid(
        valid, i -> dictionary.get(integer(codes, i, type.bitWidth(), type.isSigned()).intValue()));
  }

  private IntFunction<@Nullable Object> values(Field field) throws IOException {
    ByteBuffer data = buffer();
    return switch (field.typeType()) {
      case Type.Bool -> i -> bit(data, i);
      case Type.Int -> {
        Int type = (Int) field.type(new Int());
        yield i -> integer(data, i, type.bitWidth(), type.isSigned());
      }
      case Type.FloatingPoint ->
          switch (((FloatingPoint) field.type(new FloatingPoint())).precision()) {
            case Precision.HALF -> i -> Float.float16ToFloat(data.getShort(2 * i));
            case Precision.SINGLE -> i -> data.getFloat(4 * i);
            default -> i -> data.getDouble(8 * i);
          };
      case Type.Decimal -> {
        Decimal type = (Decimal) field.type(new Decimal());
        yield i -> new BigDecimal(wide(data, i, type.bitWidth()), type.scale());
      }
      case Type.Date ->
          ((Date) field.type(new Date())).unit() == DateUnit.DAY
              ? i -> LocalDate.ofEpochDay(data.getInt(4 * i))
              : i -> Instant.ofEpochMilli(data.getLong(8 * i));
      case Type.Timestamp -> {
        ChronoUnit unit = unit(((Timestamp) field.type(new Timestamp())).unit());
        yield i -> Instant.EPOCH.plus(data.getLong(8 * i), unit);
      }
      case Type.Time -> {
        Time type = (Time) field.type(new Time());
        yield i ->
            LocalTime.MIDNIGHT.plus(
                integer(data, i, type.bitWidth(), true).longValue(), unit(type.unit()));
      }
      case Type.Duration -> i -> data.getLong(8 * i);
      case Type.Utf8, Type.Binary, Type.LargeUtf8, Type.LargeBinary -> {
        int bits = field.typeType() == Type.Utf8 || field.typeType() == Type.Binary ? 32 : 64;
        ByteBuffer bytes = buffer();
        yield i -> {
          int start = integer(data, i, bits, true).intValue();
          return text(bytes, start, integer(data, i + 1, bits, true).intValue() - start);
        };
      }
      case Type.Utf8View, Type.BinaryView -> viewed(data);
      default ->
          throw new IOException(
              "column "
                  + Inputs.quote(field.name())
                  + " is of the type "
                  + Type.name(field.typeType())
                  + "; save plain columns");
    };
  }

  /** A view holds a length, and then short text itself or else a buffer's number and an offset. */
  private IntFunction<@Nullable Object> viewed(ByteBuffer data) throws IOException {
    List<ByteBuffer> stores = new ArrayList<>();
    for (long left = batch.variadicBufferCounts(views++); left > 0; left--) {
      stores.add(buffer());
    }
    return i -> {
      int at = VIEW_BYTES * i;
      int length = data.getInt(at);
      return length <= LONGEST_INLINE
          ? text(data, at + 4, length)
          : text(stores.get(data.getInt(at + 8)), data.getInt(at + 12), length);
    };
  }

  /** A compressed buffer starts with its full length, or with -1 if it was left as it is. */
  private ByteBuffer buffer() throws IOException {
    Buffer place = batch.buffers(Objects.checkIndex(buffers++, batch.buffersLength()));
    ByteBuffer stored =
        body.slice(Math.toIntExact(place.offset()), Math.toIntExact(place.length()))
            .order(ByteOrder.LITTLE_ENDIAN);
    long length = batch.compression() == null || !stored.hasRemaining() ? -1 : stored.getLong();
    if (length < 0) {
      return stored.slice().order(ByteOrder.LITTLE_ENDIAN);
    }
    expanded += Math.toIntExact(length);
    Compression.requireWithinLimit(expanded, body.capacity());
    InputStream packed =
        new ByteArrayInputStream(
            stored.array(), stored.arrayOffset() + stored.position(), stored.remaining());
    try (InputStream in =
        batch.compression().codec() == CompressionType.ZSTD
            ? new ZstdInputStream(packed)
            : new FramedLZ4CompressorInputStream(packed)) {
      return ByteBuffer.wrap(in.readNBytes((int) length)).order(ByteOrder.LITTLE_ENDIAN);
    }
  }

  private static IntFunction<@Nullable Object> whereValid(
      ByteBuffer valid, IntFunction<@Nullable Object> values) {
    return valid.hasRemaining() ? i -> bit(valid, i) ? values.apply(i) : null : values;
  }

  private static boolean bit(ByteBuffer bits, int i) {
    return ((bits.get(i >> 3) >> (i & 7)) & 1) != 0;
  }

  private static Number integer(ByteBuffer data, int i, int bits, boolean signed) {
    long value =
        switch (bits) {
          case 8 -> data.get(i);
          case 16 -> data.getShort(2 * i);
          case 32 -> data.getInt(4 * i);
          default -> data.getLong(8 * i);
        };
    return signed || value >= 0
        ? Long.valueOf(value)
        : BigInteger.valueOf(value).add(BigInteger.ONE.shiftLeft(Math.min(bits, 64)));
  }

  private static BigInteger wide(ByteBuffer data, int i, int bits) {
    byte[] bigEndian = new byte[Math.clamp(bits / Byte.SIZE, 1, 32)];
    for (int k = 0; k < bigEndian.length; k++) {
      bigEndian[k] = data.get(bigEndian.length * (i + 1) - 1 - k);
    }
    return new BigInteger(bigEndian);
  }

  private static String text(ByteBuffer bytes, int start, int length) {
    return StandardCharsets.UTF_8.decode(bytes.slice(start, length)).toString();
  }

  private static ChronoUnit unit(short code) {
    return List.of(ChronoUnit.SECONDS, ChronoUnit.MILLIS, ChronoUnit.MICROS, ChronoUnit.NANOS)
        .get(code);
  }
}
