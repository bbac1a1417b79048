package io.sparsolve.io.internal.image;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.twelvemonkeys.imageio.metadata.jpeg.JPEG;
import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import io.sparsolve.InvalidInputException;
import io.sparsolve.io.internal.input.FileNames;
import io.sparsolve.io.internal.input.Inputs;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** The kinds of image file. */
public enum ImageFormat {
  PNG,
  JPEG,
  TIFF,
  PNM,
  NPY;

  /** Returns the format that a file's name asks for. */
  static ImageFormat ofName(Path file) {
    return switch (FileNames.isPacked(file) ? "gz" : FileNames.extension(file)) {
      case "png" -> PNG;
      case "jpg", "jpeg" -> JPEG;
      case "tif", "tiff" -> TIFF;
      case "pnm", "pgm", "ppm" -> PNM;
      case "npy" -> NPY;
      default ->
          throw new InvalidInputException(
              "cannot write "
                  + file
                  + ": an image's name must end in .png, .jpg, .tif, .pgm, .ppm, .pnm or .npy");
    };
  }

  /** Returns the format of an existing file, whatever its name. */
  static ImageFormat ofContent(Path file) throws IOException {
    String start;
    try (InputStream in = Files.newInputStream(Inputs.content(file))) {
      start = new String(in.readNBytes(8), ISO_8859_1);
    }
    if (start.startsWith("\u0089PNG")) {
      return PNG;
    } else if (start.startsWith("\u00ff\u00d8")) {
      return JPEG;
    } else if (start.matches("(?s)(II[*+]\0|MM\0[*+]).*")) {
      return TIFF;
    } else if (start.matches("(?s)P[1-6][\\s#].*")) {
      return PNM;
    } else if (start.startsWith("\u0093NUMPY")) {
      return NPY;
    }
    throw Inputs.invalid(file, "this is not a PNG, JPEG, TIFF, PNM or .npy image");
  }
}
