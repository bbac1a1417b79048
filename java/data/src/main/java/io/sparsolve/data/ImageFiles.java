package io.sparsolve.data;

import io.sparsolve.HostMatrix;
import io.sparsolve.Precision;
import io.sparsolve.image.Image;
import io.sparsolve.image.internal.Samples;
import io.sparsolve.io.internal.image.ImageFile;
import io.sparsolve.io.internal.image.ImageFormat;
import io.sparsolve.io.internal.image.ImageOutput;
import io.sparsolve.io.internal.input.Inputs;
import io.sparsolve.io.internal.output.OutputFile;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Reads and writes PNG, JPEG, TIFF, PNM and .npy images. A fault raises {@link
 * io.sparsolve.InvalidInputException}, with one line that names the file and the cause.
 */
public final class ImageFiles {
  private ImageFiles() {}

  /** Reads an image, whose first bytes tell its format. */
  public static StoredImage read(Path file) {
    return new StoredImage(ImageFile.read(file));
  }

  /**
   * Reads which of an image's pixels are missing, as a matrix of 1 and 0. A pixel is marked if any
   * channel is not zero, unless it is wholly transparent.
   */
  public static HostMatrix readMask(Path path, Image image, Consumer<String> warnings) {
    ImageFile file = ImageFile.read(path);
    file.notes().forEach(warnings);
    if (file.width() != image.width() || file.height() != image.height()) {
      throw Inputs.invalid(
          path, "the mask has " + file.width() + "x" + file.height() + " pixels, for a " + image);
    }
    if (file.format() == ImageFormat.JPEG) {
      warnings.accept(
          path + ": JPEG blurs zeros into non-zeros, which count as missing; prefer PNG");
    }
    return Samples.of(
        file.height(), file.width(), Precision.F32, (y, x) -> isMarked(file, x, y) ? 1 : 0);
  }

  /**
   * Writes an image whole or not at all, in the format of the file's extension. It keeps its depth
   * where the format has that depth; otherwise the result says how the samples were rescaled.
   */
  public static Optional<String> write(Path file, StoredImage image) {
    return output(file).write(image.file());
  }

  /**
   * Refuses, before any work, a file that cannot be written or would lose part of such an image.
   */
  public static void requireWritable(Path file, StoredImage image) {
    output(file).requireFits(image.file());
  }

  /** Says whether writing rounds whole-number samples. A .npy file keeps more, for computing. */
  public static boolean rounds(Path file, StoredImage image) {
    return output(file).rounds(image.file());
  }

  private static ImageOutput output(Path file) {
    return new ImageOutput(OutputFile.prepare(file, List.of()));
  }

  private static boolean isMarked(ImageFile mask, int x, int y) {
    boolean marked = false;
    for (int channel = 0; channel < mask.channels(); channel++) {
      marked |= mask.get(x, y, channel) != 0;
    }
    return marked && (mask.alpha() == null || mask.get(x, y, mask.channels()) != 0);
  }
}
