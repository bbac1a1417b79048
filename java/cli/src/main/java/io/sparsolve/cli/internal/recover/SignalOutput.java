package io.sparsolve.cli.internal.recover;

import io.sparsolve.ComplexMatrix;
import io.sparsolve.HostMatrix;
import io.sparsolve.InvalidInputException;
import io.sparsolve.cli.internal.Run;
import io.sparsolve.data.ImageFiles;
import io.sparsolve.data.StoredImage;
import io.sparsolve.image.Image;
import io.sparsolve.io.MatrixFile;
import io.sparsolve.io.internal.format.MatrixOutput;
import io.sparsolve.recovery.RecoveryOptions;
import io.sparsolve.recovery.RecoveryResult;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Where x goes: a matrix file, or an image. It is checked before any work is done. */
final class SignalOutput {
  private final Run run;
  private final Path path;
  private final @Nullable MatrixOutput matrix;

  SignalOutput(Run run, Path path) {
    this.run = run;
    this.path = path;
    if (ArrayFiles.isImage(path)) {
      run.output(path);
      matrix = null;
    } else {
      matrix = run.matrixOutput(path);
    }
  }

  void requireSuits(Problem problem, RecoveryOptions options) {
    if (matrix == null && !problem.isImage(options)) {
      throw new InvalidInputException(
          "cannot write " + path + ": x is not one image; give --shape, or a name such as x.npy");
    }
  }

  /** Writes x as c was written: a vector, a row, an image, or a column for each right-hand side. */
  void write(Problem problem, RecoveryOptions options, RecoveryResult result) {
    if (matrix == null) {
      StoredImage image = StoredImage.of(Image.of(brightness(result), 1), 0);
      if (ArrayFiles.isImage(Path.of(problem.cName()))) {
        StoredImage original = ImageFiles.read(Path.of(problem.cName()));
        image = StoredImage.of(image.image(), original.isWhole() ? (int) original.white() : 0);
      }
      ImageFiles.write(path, image).ifPresent(run::advise);
      return;
    }
    MatrixFile cFile = problem.cFile();
    boolean shaped = options.shape().isPresent();
    boolean turned = cFile != null && cFile.data().rows() != problem.c().rows() && !shaped;
    boolean vector = (cFile == null || cFile.isVector()) && !shaped;
    List<String> names = cFile != null && problem.sides() > 1 ? cFile.columnNames() : List.of();
    UnaryOperator<HostMatrix> turn = part -> turned ? part.transpose() : part;
    HostMatrix real = turn.apply(result.solution());
    result
        .imaginary()
        .ifPresentOrElse(
            part -> matrix.write(new ComplexMatrix(real, turn.apply(part)), vector, names),
            () -> matrix.write(real, vector, names));
  }

  /** Returns x if it is real, and otherwise its modulus. */
  static HostMatrix brightness(RecoveryResult result) {
    HostMatrix x = result.solution();
    double[] imaginary = result.imaginary().map(HostMatrix::toArray).orElse(new double[0]);
    if (Arrays.stream(imaginary).allMatch(v -> v == 0)) {
      return x;
    }
    double[] moduli = x.toArray();
    Arrays.setAll(moduli, k -> Math.hypot(moduli[k], imaginary[k]));
    return HostMatrix.ofColumns(moduli, x.rows(), x.columns());
  }
}
