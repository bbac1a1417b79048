package io.sparsolve.cli.internal.recover;

import io.sparsolve.HostMatrix;
import io.sparsolve.InvalidInputException;
import io.sparsolve.MatrixData;
import io.sparsolve.io.MatrixFile;
import io.sparsolve.io.internal.format.MatrixSource;
import io.sparsolve.recovery.Sensor;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The operators that take the place of a matrix. */
final class SensorOptions {
  @Option(
      names = "--transform",
      paramLabel = "T",
      description = "Instead of A: C holds entries of the fourier, dct or hadamard transform.")
  private Sensor.@Nullable Transform transform;

  @Option(
      names = "--measured",
      paramLabel = "MASK",
      description = "Shaped like C, and not zero where the transform was measured.")
  private @Nullable String mask;

  @Option(
      names = {"--centred", "--centered"},
      description = "The zero frequency is in the middle of C, not first.")
  private boolean centred;

  @Option(
      names = "--blur",
      paramLabel = "KERNEL",
      description = "Instead of A: C is x convolved with this kernel, with zeros outside.")
  private @Nullable String kernel;

  /** Returns the mask or the kernel, or null if A is a matrix. */
  @Nullable MatrixSource source() {
    if (transform != null && kernel != null) {
      throw new InvalidInputException("give --transform or --blur, not both");
    }
    if (transform == null ? mask != null || centred : mask == null) {
      throw new InvalidInputException(
          transform == null
              ? "--measured and --centred need --transform"
              : "--transform needs --measured MASK");
    }
    String name = mask != null ? mask : kernel;
    return name == null ? null : MatrixSource.parse(name);
  }

  Sensor read(ArrayFiles files, MatrixSource source) {
    if (transform != null) {
      return new Sensor.Sampling(transform, files.readReal(source), centred);
    }
    MatrixFile file = files.readFinite(source);
    HostMatrix weights = file.data().toDense();
    if (ArrayFiles.isImage(source.path())) {
      // An image's brightness has no unit that the blur could share.
      double sum = Math.max(Arrays.stream(weights.toArray()).sum(), Double.MIN_NORMAL);
      weights =
          HostMatrix.ofColumns(
              Arrays.stream(weights.toArray()).map(v -> v / sum).toArray(),
              weights.rows(),
              weights.columns());
    }
    return new Sensor.Convolution(weights, file.imaginary().map(MatrixData::toDense).orElse(null));
  }
}
