package io.sparsolve.io.internal.image;

import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import io.sparsolve.Precision;
import java.awt.image.Raster;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.MemoryCacheImageInputStream;

/**
 * The samples of a TIFF file exactly as they are stored. The decoders clip or negate floating-point
 * ones and lack their predictor, so a decoder is shown the same data as a wider image of bytes, and
 * does nothing but decompress it.
 */
final class TiffSamples {
  private static final int ENTRY_BYTES = 12;
  private static final int DIFFERENCES = 2;
  private static final int BYTE_PLANES = 3;

  private final ByteBuffer tiff;
  private final Map<Integer, Integer> entries = new HashMap<>();
  private final int width;
  private final int bands;
  private final int bytes;
  private final int format;
  private final int predictor;
  private final int tileWidth;
  private final boolean planar;

  /** Takes a file that is no BigTIFF, and rewrites its tags in place. */
  TiffSamples(byte[] content) throws IOException {
    tiff =
        ByteBuffer.wrap(content)
            .order(content[0] == 'I' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
    int directory = tiff.getInt(4);
    for (int k = 0; k < tiff.getChar(directory); k++) {
      int at = directory + 2 + ENTRY_BYTES * k;
      entries.put((int) tiff.getChar(at), at);
    }
    int bits = get(TIFF.TAG_BITS_PER_SAMPLE, 1);
    width = get(TIFF.TAG_IMAGE_WIDTH, 0);
    bands = get(TIFF.TAG_SAMPLES_PER_PIXEL, 1);
    bytes = bits / Byte.SIZE;
    format = get(TIFF.TAG_SAMPLE_FORMAT, 1);
    predictor = get(TIFF.TAG_PREDICTOR, 1);
    tileWidth = get(TIFF.TAG_TILE_WIDTH, width);
    planar = get(TIFF.TAG_PLANAR_CONFIGURATION, 1) == 2;
    if (!List.of(8, 16, 32, 64).contains(bits)
        || (format == RasterReader.FLOATING_POINT && bits == 8)
        || predictor > BYTE_PLANES
        || tileWidth < 1) {
      throw new IOException("its samples have " + bits + " bits and the predictor " + predictor);
    }
    set(TIFF.TAG_BITS_PER_SAMPLE, Byte.SIZE);
    set(TIFF.TAG_SAMPLE_FORMAT, 1);
    set(TIFF.TAG_PREDICTOR, 1);
    set(TIFF.TAG_PHOTOMETRIC_INTERPRETATION, bands < 3 ? 1 : 2);
    // A predicted row is only whole with its tile's padding.
    set(
        TIFF.TAG_IMAGE_WIDTH,
        Math.multiplyExact(Math.ceilDiv(width, tileWidth) * tileWidth, bytes));
    set(TIFF.TAG_TILE_WIDTH, Math.multiplyExact(tileWidth, bytes));
  }

  /** Returns the file of bytes, for a decoder. */
  ImageInputStream asBytes() {
    return new MemoryCacheImageInputStream(new ByteArrayInputStream(tiff.array()));
  }

  int width() {
    return width;
  }

  Precision precision() {
    return bytes <= (format == RasterReader.FLOATING_POINT ? Float.BYTES : Short.BYTES)
        ? Precision.F32
        : Precision.F64;
  }

  /** Returns a row's samples, with the bands of each pixel side by side. */
  double[] row(Raster decoded, int y) {
    double[] row = new double[width * bands];
    int together = planar ? 1 : bands;
    for (int left = 0; left < width; left += tileWidth) {
      for (int band = 0; band < bands; band += together) {
        int[] raw =
            planar
                ? decoded.getSamples(left * bytes, y, tileWidth * bytes, 1, band, (int[]) null)
                : decoded.getPixels(left * bytes, y, tileWidth * bytes, 1, (int[]) null);
        long[] words = words(raw, together);
        for (int k = 0; k < Math.min(tileWidth, width - left) * together; k++) {
          row[(left + k / together) * bands + band + k % together] = value(words[k]);
        }
      }
    }
    return row;
  }

  /**
   * Under the floating-point predictor, a row is the differences of its bytes, the highest first.
   */
  private long[] words(int[] raw, int stride) {
    for (int k = stride; predictor == BYTE_PLANES && k < raw.length; k++) {
      raw[k] += raw[k - stride];
    }
    long[] words = new long[raw.length / bytes];
    boolean little = tiff.order() == ByteOrder.LITTLE_ENDIAN;
    for (int k = 0; k < words.length; k++) {
      for (int b = 0; b < bytes; b++) {
        int at =
            predictor == BYTE_PLANES
                ? b * words.length + k
                : k * bytes + (little ? bytes - 1 - b : b);
        words[k] = words[k] << Byte.SIZE | (raw[at] & 0xff);
      }
      words[k] += predictor == DIFFERENCES && k >= stride ? words[k - stride] : 0;
    }
    return words;
  }

  private double value(long word) {
    int unused = Long.SIZE - Byte.SIZE * bytes;
    if (format != RasterReader.FLOATING_POINT) {
      return (double)
          (format == RasterReader.SIGNED ? word << unused >> unused : word << unused >>> unused);
    }
    return switch (bytes) {
      case Short.BYTES -> Float.float16ToFloat((short) word);
      case Float.BYTES -> Float.intBitsToFloat((int) word);
      default -> Double.longBitsToDouble(word);
    };
  }

  /** Returns a tag's first value. */
  private int get(int tag, int absent) {
    Integer entry = entries.get(tag);
    return entry == null
        ? absent
        : isShort(entry) ? tiff.getChar(values(entry)) : tiff.getInt(values(entry));
  }

  /** Sets all the values of a tag that is present. A single one is made wide enough. */
  private void set(int tag, int value) {
    Integer entry = entries.get(tag);
    if (entry != null && value > Character.MAX_VALUE) {
      tiff.putShort(entry + 2, TIFF.TYPE_LONG);
    }
    for (int k = 0; entry != null && k < tiff.getInt(entry + 4); k++) {
      var _ =
          isShort(entry)
              ? tiff.putChar(values(entry) + 2 * k, (char) value)
              : tiff.putInt(values(entry) + 4 * k, value);
    }
  }

  private boolean isShort(int entry) {
    return tiff.getShort(entry + 2) == TIFF.TYPE_SHORT;
  }

  /** Values that take up to four bytes lie in the entry itself. */
  private int values(int entry) {
    return tiff.getInt(entry + 4) <= (isShort(entry) ? 2 : 1) ? entry + 8 : tiff.getInt(entry + 8);
  }
}
