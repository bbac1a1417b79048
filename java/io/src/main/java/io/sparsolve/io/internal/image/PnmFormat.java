package io.sparsolve.io.internal.image;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.sparsolve.HostMatrix;
import io.sparsolve.io.internal.input.Inputs;
import io.sparsolve.io.internal.input.Limits;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;

/** Netpbm's bitmaps, grey maps and pixel maps, as text or bytes. Any value of white is kept. */
final class PnmFormat {
  private final Path file;
  private final InputStream in;

  private PnmFormat(Path file, InputStream in) {
    this.file = file;
    this.in = in;
  }

  static ImageFile read(Path file) throws IOException {
    try (InputStream in = new BufferedInputStream(Files.newInputStream(Inputs.content(file)))) {
      return new PnmFormat(file, in).image();
    }
  }

  /** Writes the samples times {@code scale}, in binary. */
  static void write(OutputStream out, ImageFile image, Depth depth, double scale)
      throws IOException {
    String kind = image.channels() == 1 ? "P5\n" : "P6\n";
    out.write(
        (kind + image.width() + " " + image.height() + "\n" + depth.white() + "\n")
            .getBytes(US_ASCII));
    HostMatrix samples = image.samples();
    boolean wide = depth.white() > 0xff;
    ByteBuffer row = ByteBuffer.allocate(Math.multiplyExact(samples.columns(), wide ? 2 : 1));
    for (int y = 0; y < samples.rows(); y++) {
      row.clear();
      for (int k = 0; k < samples.columns(); k++) {
        int value = (int) depth.quantise(scale * samples.get(y, k));
        if (wide) {
          row.put((byte) (value >> 8));
        }
        row.put((byte) value);
      }
      out.write(row.array());
    }
  }

  private ImageFile image() throws IOException {
    int kind = in.readNBytes(2)[1] - '0';
    boolean bitmap = kind % 3 == 1;
    boolean text = kind <= 3;
    int bands = kind % 3 == 0 ? 3 : 1;
    int width = number();
    int height = number();
    int white = bitmap ? 0xff : number();
    if (white < 1 || white > 0xffff) {
      throw Inputs.invalid(file, "its largest value is " + white + "; PNM allows 1 to 65535");
    }
    long rowBytes =
        bitmap && !text
            ? Math.ceilDiv(width, 8)
            : (long) width * bands * (white > 0xff && !text ? 2 : 1);
    Limits.requireHeld(
        file, Limits.denseBytes(file, height, rowBytes, 1), Files.size(Inputs.content(file)));
    ImageFile image =
        ImageFile.blank(file, width, height, bands, Depth.upTo(white), ImageFormat.PNM);
    for (int y = 0; y < height; y++) {
      byte[] row = text ? new byte[0] : bytes((int) rowBytes);
      for (int k = 0; k < width * bands; k++) {
        int value;
        if (bitmap) {
          // In a bitmap, 1 is black.
          value = white * (1 - (text ? digit(skipBlanks()) : (row[k / 8] >> (7 - k % 8)) & 1));
        } else if (text) {
          value = number();
        } else {
          value = white > 0xff ? (row[2 * k] & 0xff) << 8 | (row[2 * k + 1] & 0xff) : row[k] & 0xff;
        }
        if (value < 0 || value > white) {
          throw Inputs.invalid(
              file, "pixel (" + k / bands + ", " + y + ") is outside the range that it declares");
        }
        image.samples().set(y, k, value);
      }
    }
    return image;
  }

  private byte[] bytes(int count) throws IOException {
    byte[] bytes = in.readNBytes(count);
    if (bytes.length < count) {
      throw new EOFException();
    }
    return bytes;
  }

  /** Reads a number and the one blank, or the comment, that ends it. */
  private int number() throws IOException {
    long value = 0;
    int next = skipBlanks();
    do {
      value = 10 * value + digit(next);
      if (value > Limits.MAX_LENGTH) {
        throw Inputs.invalid(file, "it holds a number above " + Limits.MAX_LENGTH);
      }
      next = skipComment(in.read());
    } while (next >= 0 && !Character.isWhitespace(next));
    return (int) value;
  }

  private int digit(int character) throws EOFException {
    if (character < 0) {
      throw new EOFException();
    } else if (character < '0' || character > '9') {
      throw Inputs.invalid(
          file, "a digit is expected, not " + Inputs.quote(Character.toString(character)));
    }
    return character - '0';
  }

  private int skipBlanks() throws IOException {
    int next = skipComment(in.read());
    while (next >= 0 && Character.isWhitespace(next)) {
      next = skipComment(in.read());
    }
    return next;
  }

  private int skipComment(int first) throws IOException {
    int next = first;
    while (first == '#' && next >= 0 && next != '\n' && next != '\r') {
      next = in.read();
    }
    return next;
  }
}
