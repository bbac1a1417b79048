package io.sparsolve.tests.recovery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.sparsolve.Backend;
import io.sparsolve.ComplexMatrix;
import io.sparsolve.HostMatrix;
import io.sparsolve.Precision;
import io.sparsolve.Settings;
import io.sparsolve.Status;
import io.sparsolve.bench.internal.imaging.Scans;
import io.sparsolve.bench.internal.problems.Kind;
import io.sparsolve.cli.internal.Accuracy;
import io.sparsolve.data.ImageFiles;
import io.sparsolve.data.StoredImage;
import io.sparsolve.image.Image;
import io.sparsolve.io.MatrixFile;
import io.sparsolve.io.MatrixFiles;
import io.sparsolve.io.ReadOptions;
import io.sparsolve.recovery.Basis;
import io.sparsolve.recovery.Recovery;
import io.sparsolve.recovery.RecoveryMethod;
import io.sparsolve.recovery.RecoveryOptions;
import io.sparsolve.recovery.RecoveryResult;
import io.sparsolve.recovery.Sensor;
import io.sparsolve.recovery.internal.DemoProblem;
import io.sparsolve.tests.command.Sparsolve;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Complex data, groups, outliers, operators and bases, against the signals that were planted. */
class StructureTest {
  private static final RecoveryOptions DEFAULTS = RecoveryOptions.defaults();
  private static final double CLEAN = Double.POSITIVE_INFINITY;

  private final SplittableRandom random = new SplittableRandom(5);
  private final Backend backend = Backend.cpu();

  @TempDir Path folder;

  @AfterEach
  void close() {
    backend.close();
  }

  private HostMatrix gaussian(int rows, int columns) {
    return DemoProblem.gaussianMatrix(rows, columns, random, Precision.F64);
  }

  /** Keeps only the rows where {@code pattern} is not zero. */
  private HostMatrix gaussianOn(double[] pattern, int columns) {
    double[] entries = gaussian(pattern.length, columns).toArray();
    Arrays.setAll(entries, k -> pattern[k % pattern.length] == 0 ? 0 : entries[k]);
    return HostMatrix.ofColumns(entries, pattern.length, columns);
  }

  private double[] spikes(int length, int count, int gap) {
    return Kind.planted(count, gap, SplittableRandom::nextGaussian).draw(random, length);
  }

  private static ComplexMatrix times(ComplexMatrix a, ComplexMatrix x) {
    int t = a.real().rows();
    int sides = x.real().columns();
    double[] real = new double[t * sides];
    double[] imaginary = new double[t * sides];
    for (int k = 0; k < real.length; k++) {
      for (int j = 0; j < x.real().rows(); j++) {
        double p = a.real().get(k % t, j), q = a.imaginary().get(k % t, j);
        real[k] += p * x.real().get(j, k / t) - q * x.imaginary().get(j, k / t);
        imaginary[k] += p * x.imaginary().get(j, k / t) + q * x.real().get(j, k / t);
      }
    }
    return new ComplexMatrix(
        HostMatrix.ofColumns(real, t, sides), HostMatrix.ofColumns(imaginary, t, sides));
  }

  private static void assertExact(RecoveryResult result, ComplexMatrix x) {
    assertThat(result.exact()).isTrue();
    assertThat(Accuracy.relativeError(result.solution(), x.real())).isLessThan(1e-10);
    assertThat(Accuracy.relativeError(result.imaginary().orElseThrow(), x.imaginary()))
        .isLessThan(1e-10);
  }

  private RecoveryResult solve(HostMatrix a, double[] c, RecoveryOptions options) {
    return Recovery.solve(backend.matrix(a), backend.vector(c), options, Settings.defaults());
  }

  @Test
  void aComplexGaussianProblemCountsComplexEntries() {
    ComplexMatrix a = new ComplexMatrix(gaussian(80, 160), gaussian(80, 160));
    double[] pattern = spikes(160, 32, 1);
    ComplexMatrix x = new ComplexMatrix(gaussianOn(pattern, 1), gaussianOn(pattern, 1));
    for (RecoveryOptions options :
        List.of(DEFAULTS, DEFAULTS.withSparsity(32), DEFAULTS.withMethod(RecoveryMethod.EP))) {
      RecoveryResult result =
          Recovery.solve(backend, new Sensor.Stored(a), times(a, x), options, Settings.defaults());
      assertExact(result, x);
      assertThat(result.nonzeros()).isEqualTo(32);
    }
    assertThatThrownBy(
            () ->
                Recovery.solve(
                    backend,
                    new Sensor.Stored(a),
                    times(a, x),
                    DEFAULTS.withMethod(RecoveryMethod.OMP),
                    Settings.defaults()))
        .hasMessageContaining("omp takes real entries");
  }

  @Test
  void fourteenSourcesFromTwentyFourAntennas() {
    double[] phases =
        IntStream.range(0, 24 * 120)
            .mapToDouble(k -> Math.PI * (k % 24) * (Math.floorDiv(k, 24) / 60.0 - 1))
            .toArray();
    ComplexMatrix a =
        new ComplexMatrix(
            HostMatrix.ofColumns(Arrays.stream(phases).map(Math::cos).toArray(), 24, 120),
            HostMatrix.ofColumns(Arrays.stream(phases).map(Math::sin).toArray(), 24, 120));
    double[] pattern = spikes(120, 14, 2);
    ComplexMatrix x = new ComplexMatrix(gaussianOn(pattern, 30), gaussianOn(pattern, 30));
    assertExact(
        Recovery.solve(
            backend,
            new Sensor.Stored(a),
            times(a, x),
            DEFAULTS.withJoint(true),
            Settings.defaults()),
        x);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void grossErrorsAreListed(boolean nonNegative) {
    HostMatrix a = gaussian(100, 200);
    double[] x = Arrays.stream(spikes(200, 10, 1)).map(Math::abs).toArray();
    double[] errors = spikes(100, 8, 1);
    double[] c = Kind.observe(a, x, CLEAN, random);
    Arrays.setAll(c, i -> c[i] + 100 * errors[i]);
    RecoveryResult result = solve(a, c, DEFAULTS.withOutliers(true).withNonNegative(nonNegative));
    assertThat(result.exact()).isTrue();
    assertThat(result.solution().toArray()).containsExactly(x, within(1e-10));
    assertThat(result.columns().getFirst().outliers())
        .isEqualTo(IntStream.range(0, 100).filter(i -> errors[i] != 0).boxed().toList());
  }

  @Test
  void whatIsKnownOfTheSupportReachesFurther() {
    HostMatrix a = gaussian(100, 300);
    double[] blocks = spikes(50, 11, 1);
    double[] x =
        gaussianOn(IntStream.range(0, 300).mapToDouble(j -> blocks[j / 6]).toArray(), 1).toArray();
    double[] c = Kind.observe(a, x, CLEAN, random);
    int[] known = IntStream.range(0, 300).filter(j -> x[j] != 0 && j % 6 > 0).toArray();
    double[] weights =
        IntStream.range(0, 300)
            .mapToDouble(j -> Arrays.binarySearch(known, j) >= 0 ? 0.05 : 1)
            .toArray();
    assertThat(solve(a, c, DEFAULTS).status()).isEqualTo(Status.STALLED);
    for (RecoveryOptions options :
        List.of(
            DEFAULTS.withGroups(IntStream.range(0, 300).map(j -> j / 6).toArray()),
            DEFAULTS.withSupport(known),
            DEFAULTS.withWeights(weights))) {
      assertThat(solve(a, c, options).solution().toArray()).containsExactly(x, within(1e-10));
    }
  }

  @Test
  void boundsRecoverWhatIsNotSparseAndAreNeverLeft() {
    HostMatrix a = gaussian(140, 200);
    double[] x = random.doubles(200).map(v -> v < 0.5 ? -1 : 2).toArray();
    RecoveryResult result = solve(a, Kind.observe(a, x, CLEAN, random), DEFAULTS.withBounds(-1, 2));
    assertThat(result.solution().toArray()).containsExactly(x, within(1e-4));

    double[] beyond = Arrays.stream(spikes(200, 5, 1)).map(v -> 3 * Math.signum(v)).toArray();
    result = solve(a, Kind.observe(a, beyond, CLEAN, random), DEFAULTS.withBounds(-1, 1));
    assertThat(Arrays.stream(result.solution().toArray()).map(Math::abs).max().orElseThrow())
        .isEqualTo(1);
    assertThat(result.status()).isEqualTo(Status.STALLED);
  }

  @Test
  void aSignalOfFewStepsIsExactFromAMatrix() {
    HostMatrix a = gaussian(60, 151);
    double[] x = spikes(151, 8, 3);
    Arrays.parallelPrefix(x, Double::sum);
    RecoveryResult result =
        solve(a, Kind.observe(a, x, CLEAN, random), DEFAULTS.withBasis(Basis.GRADIENT));
    assertThat(result.solution().toArray()).containsExactly(x, within(1e-10));
    assertThat(result.nonzeros()).isEqualTo(8);
  }

  @Test
  void thePhantomFromRadialLinesThroughTheCommand() {
    HostMatrix phantom = Scans.phantom(96);
    HostMatrix mask = Scans.radialMask(96, 22);
    MatrixFiles.write(folder.resolve("c.npy"), Scans.scan(backend, phantom, mask, 0, random));
    ImageFiles.write(folder.resolve("mask.png"), StoredImage.of(Image.of(mask, 1), 1));
    Sparsolve.run(
            "recover",
            folder.resolve("c.npy"),
            "--transform=fourier",
            "--measured",
            folder.resolve("mask.png"),
            "--basis=gradient",
            "--tol=1e-5",
            "-o",
            folder.resolve("x.npy"))
        .assertSucceeded();
    MatrixFile x =
        MatrixFiles.read(folder.resolve("x.npy"), ReadOptions.defaults().withComplex(true));
    assertThat(Accuracy.relativeError(x.data(), phantom)).isLessThan(1e-3);
    assertThat(x.imaginary().orElseThrow().toDense().toArray()).containsOnly(0);
    Sparsolve.run("recover", folder.resolve("c.npy"), "--transform=fourier")
        .assertRefused("--measured");
    Sparsolve.run(
            "recover", folder.resolve("c.npy"), "--blur", folder.resolve("mask.png"), "--joint")
        .assertRefused("c.npy", "one array");
  }

  @Test
  void anImageWithAPhaseIsNotTakenForReal() {
    HostMatrix phantom = Scans.phantom(64);
    HostMatrix mask = Scans.radialMask(64, 30);
    ComplexMatrix c = Scans.scan(backend, phantom, mask, 0.001, random);
    ComplexMatrix turned =
        new ComplexMatrix(
            HostMatrix.ofColumns(
                Arrays.stream(c.imaginary().toDense().toArray()).map(v -> -v).toArray(), 64, 64),
            c.real());
    RecoveryResult result =
        Recovery.solve(
            backend,
            new Sensor.Sampling(Sensor.Transform.FOURIER, mask, false),
            turned,
            DEFAULTS.withBasis(Basis.GRADIENT),
            Settings.defaults());
    double error = Accuracy.relativeError(result.imaginary().orElseThrow(), phantom);
    assertThat(error).isLessThan(0.01);
    assertThat(result.estimatedError()).isBetween(error / 3, 3 * error);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.01})
  void pointsAreFoundUnderALopsidedBlur(double noise) {
    HostMatrix stars = Scans.stars(101, random);
    HostMatrix kernel =
        HostMatrix.ofRows(new double[][] {{1, 2, 4, 1}, {2, 5, 6, 3}, {0, 3, 2, 1}});
    HostMatrix c = Scans.blur(backend, stars, kernel, noise, random);
    RecoveryResult result =
        Recovery.solve(backend, new Sensor.Convolution(kernel), c, DEFAULTS, Settings.defaults());
    assertThat(result.exact()).isEqualTo(noise == 0);
    assertThat(Accuracy.relativeError(result.solution(), stars)).isLessThan(1e-12 + noise / 4);
  }
}
