package io.sparsolve.cli.internal.recover;

import io.sparsolve.HostMatrix;
import io.sparsolve.InvalidInputException;
import io.sparsolve.Precision;
import io.sparsolve.cli.internal.Run;
import io.sparsolve.cli.internal.TextOptions;
import io.sparsolve.data.ImageFiles;
import io.sparsolve.data.StoredImage;
import io.sparsolve.image.Image;
import io.sparsolve.io.MatrixFile;
import io.sparsolve.io.internal.format.MatrixSource;
import io.sparsolve.io.internal.format.NonFinite;
import io.sparsolve.io.internal.input.FileNames;
import io.sparsolve.io.internal.input.LoadedMatrix;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Set;

/** Reads the arrays of a recovery, each of which may be a matrix file or a grey image. */
record ArrayFiles(Run run, TextOptions text) {
  private static final Set<String> IMAGES =
      Set.of("png", "jpg", "jpeg", "tif", "tiff", "pgm", "ppm", "pnm", "pbm");

  static boolean isImage(Path file) {
    return IMAGES.contains(FileNames.extension(file));
  }

  /** The array may be complex. */
  MatrixFile read(MatrixSource source) {
    if (!isImage(source.path())) {
      return run.readComplex(source, text);
    }
    StoredImage stored = ImageFiles.read(source.path());
    stored.notes().forEach(run::warn);
    Image image = stored.image();
    HostMatrix grey =
        HostMatrix.zeros(image.height(), image.width(), Precision.F64, HostMatrix.Order.ROW_MAJOR);
    for (int y = 0; y < image.height(); y++) {
      for (int x = 0; x < image.width(); x++) {
        for (int channel = 1; channel < image.channels(); channel++) {
          if (image.get(x, y, channel) != image.get(x, y, 0)) {
            throw new InvalidInputException(
                source
                    + ": this image has colour; recover takes grey images, or one channel at a time");
          }
        }
        grey.set(y, x, image.get(x, y, 0));
      }
    }
    return new LoadedMatrix(grey, false);
  }

  MatrixFile readFinite(MatrixSource source) {
    MatrixFile file = read(source);
    NonFinite.refuse(source.toString(), file.data());
    file.imaginary().ifPresent(part -> NonFinite.refuse(source.toString(), part));
    return file;
  }

  HostMatrix readReal(MatrixSource source) {
    MatrixFile file = readFinite(source);
    if (file.imaginary().isPresent()) {
      throw new InvalidInputException(
          source + ": it holds complex numbers; real numbers are needed");
    }
    return file.data().toDense();
  }

  /** Returns the entries row by row. */
  double[] readList(MatrixSource source) {
    return readReal(source).transpose().toArray();
  }

  int[] readWholeNumbers(MatrixSource source) {
    double[] entries = readList(source);
    for (int k = 0; k < entries.length; k++) {
      if (entries[k] != (int) entries[k]) {
        throw new InvalidInputException(
            source + ": entry " + (k + 1) + " is " + entries[k] + ", not a whole number");
      }
    }
    return Arrays.stream(entries).mapToInt(entry -> (int) entry).toArray();
  }
}
