package io.sparsolve.data;

import io.sparsolve.InvalidInputException;
import io.sparsolve.image.Image;
import io.sparsolve.image.internal.Samples;
import io.sparsolve.io.internal.image.Depth;
import io.sparsolve.io.internal.image.ImageFile;
import io.sparsolve.io.internal.image.ImageFormat;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;

/** An image with what its file adds: the depth of its samples, and any alpha channel. */
public final class StoredImage {
  private final ImageFile file;

  StoredImage(ImageFile file) {
    this.file = file;
  }

  /**
   * Wraps an image that comes from no file.
   *
   * @param white the largest of the whole numbers to store, such as 255, or 0 for floating point
   */
  public static StoredImage of(Image image, int white) {
    if (white < 0 || white > Depth.WORD.white()) {
      throw new InvalidInputException("white must be from 0 to 65535, not " + white);
    }
    Depth depth = white > 0 ? Depth.upTo(white) : Depth.real(image.samples().precision());
    return new StoredImage(
        new ImageFile(image.samples(), image.channels(), null, depth, ImageFormat.PNG, List.of()));
  }

  /** Returns the pixels, upright and in the file's units. */
  public Image image() {
    return Image.of(file.samples(), file.channels());
  }

  /** Returns other pixels of the same size, with this depth and alpha channel. */
  public StoredImage withImage(Image image) {
    if (!image.toString().equals(image().toString())) {
      throw new InvalidInputException("this is a " + image + ", not a " + image());
    }
    return new StoredImage(file.withSamples(image.samples()));
  }

  /**
   * Returns the value of white. Floating-point files do not record it, so it is taken to be the
   * first of 1, 255 and 65535 that the samples do not clearly exceed, or else the largest sample.
   */
  public double white() {
    return file.white();
  }

  /** Says whether the samples are stored as whole numbers from 0 to {@link #white()}. */
  public boolean isWhole() {
    return file.depth().isWhole();
  }

  /** Returns the pixels in the units of another image, which may have another depth. */
  public Image inUnitsOf(StoredImage other) {
    boolean known = Stream.of(this, other).allMatch(one -> one.isWhole() || one.white() == 1);
    double scale = known ? other.white() / white() : 1;
    return scale == 1 ? image() : mapped(value -> scale * value);
  }

  /** Returns the pixels rounded and clipped to this depth. */
  public Image rounded() {
    return mapped(file.depth()::quantise);
  }

  /** Returns the assumptions made in reading the file that its user should hear of. */
  public List<String> notes() {
    return List.copyOf(file.notes());
  }

  /** Returns the size and kind, as in {@code 640x480 8-bit colour with alpha}. */
  @Override
  public String toString() {
    return file.describe();
  }

  ImageFile file() {
    return file;
  }

  private Image mapped(DoubleUnaryOperator function) {
    return Image.of(Samples.mapped(file.samples(), function), file.channels());
  }
}
