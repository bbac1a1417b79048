package io.sparsolve.io.internal.image;

import com.twelvemonkeys.imageio.metadata.jpeg.JPEG;
import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import io.sparsolve.HostMatrix;
import io.sparsolve.HostMatrix.Order;
import io.sparsolve.Precision;
import io.sparsolve.io.internal.input.Copies;
import io.sparsolve.io.internal.input.Inputs;
import io.sparsolve.io.internal.input.Limits;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The content of an image file, upright. Each matrix has a row for each row of pixels.
 *
 * @param samples the one grey or three colour samples of each pixel, side by side
 * @param alpha the opacity of each pixel, in the units of the samples
 * @param format what kind of file it came from
 * @param notes what was assumed or left out while reading
 */
public record ImageFile(
    HostMatrix samples,
    int channels,
    @Nullable HostMatrix alpha,
    Depth depth,
    ImageFormat format,
    List<String> notes) {

  /** Reads a PNG, JPEG, TIFF, PNM or .npy file, which it tells apart by their first bytes. */
  public static ImageFile read(Path file) {
    return Copies.during(() -> readContent(file));
  }

  private static ImageFile readContent(Path file) {
    try {
      ImageFormat format = ImageFormat.ofContent(file);
      return switch (format) {
        case PNG, JPEG, TIFF -> RasterReader.read(file, format);
        case PNM -> PnmFormat.read(file);
        case NPY -> ArrayImages.read(file);
      };
    } catch (IOException e) {
      throw Inputs.failure(file, e);
    }
  }

  /** Returns a black image, if there is memory for it. */
  static ImageFile blank(
      Path file, int width, int height, int bands, Depth depth, ImageFormat format) {
    if (width == 0 || height == 0) {
      throw Inputs.invalid(file, "the image has no pixels");
    }
    Precision precision = depth.precision();
    Limits.requireMemory(
        file, Limits.denseBytes(file, height, (long) width * bands, precision.bytes()));
    int channels = bands < 3 ? 1 : 3;
    return new ImageFile(
        HostMatrix.zeros(height, width * channels, precision, Order.ROW_MAJOR),
        channels,
        bands == channels ? null : HostMatrix.zeros(height, width, precision, Order.ROW_MAJOR),
        depth,
        format,
        new ArrayList<>());
  }

  public int width() {
    return samples.columns() / channels;
  }

  public int height() {
    return samples.rows();
  }

  /** Returns the number of channels, counting alpha. */
  public int bands() {
    return alpha == null ? channels : channels + 1;
  }

  /** Returns a sample; alpha is the band after the channels. */
  public double get(int x, int y, int band) {
    return alpha != null && band == channels
        ? alpha.get(y, x)
        : samples.get(y, x * channels + band);
  }

  void set(int x, int y, int band, double value) {
    if (alpha != null && band == channels) {
      alpha.set(y, x, value);
    } else {
      samples.set(y, x * channels + band, value);
    }
  }

  /** Returns this image with other samples, and the same alpha and depth. */
  public ImageFile withSamples(HostMatrix replacement) {
    return new ImageFile(replacement, channels, alpha, depth, format, notes);
  }

  /**
   * Returns the value of white. Floating-point files do not record it, so it is taken to be the
   * first of 1, 255 and 65535 that the samples do not clearly exceed, or else the largest sample.
   */
  public double white() {
    if (depth.isWhole()) {
      return depth.white();
    }
    double largest = 0;
    for (int i = 0; i < samples.rows(); i++) {
      for (int j = 0; j < samples.columns(); j++) {
        largest = samples.get(i, j) > largest ? samples.get(i, j) : largest;
      }
    }
    for (double usual : new double[] {1, 0xff, 0xffff}) {
      if (largest <= 2 * usual) {
        return usual;
      }
    }
    return largest;
  }

  /** Returns the size and kind, as in {@code 640x480 8-bit colour with alpha}. */
  public String describe() {
    return width()
        + "x"
        + height()
        + " "
        + depth
        + (channels == 1 ? " grey" : " colour")
        + (alpha == null ? "" : " with alpha");
  }
}
