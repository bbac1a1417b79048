package io.sparsolve.bench.internal.imaging;

import io.sparsolve.Backend;
import io.sparsolve.ComplexMatrix;
import io.sparsolve.HostMatrix;
import io.sparsolve.InvalidInputException;
import io.sparsolve.Settings;
import io.sparsolve.bench.internal.Bench;
import io.sparsolve.bench.internal.ResultTable;
import io.sparsolve.bench.internal.Suite;
import io.sparsolve.bench.internal.Timed;
import io.sparsolve.cli.internal.Accuracy;
import io.sparsolve.data.ImageFiles;
import io.sparsolve.image.Image;
import io.sparsolve.io.MatrixFiles;
import io.sparsolve.recovery.Basis;
import io.sparsolve.recovery.Recovery;
import io.sparsolve.recovery.RecoveryOptions;
import io.sparsolve.recovery.RecoveryResult;
import io.sparsolve.recovery.Sensor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** Reconstruction with nothing tuned, beside peers whose weights are tuned on the true image. */
@Command(
    description = {
      "Recover images from a quarter of their Fourier plane, and points from a blur, with 1%% noise.",
      "Peers: sigpy-tv, sigpy-wavelet, pylops-fista. Each is timed to within 0.3 dB of its best.",
      ""
    })
public final class ImagingSuite extends Suite {
  private static final String SCRIPT = "imaging.py";
  private static final double NOISE = 0.01;

  @Parameters(
      paramLabel = "IMAGE",
      description = "Grey images to scan (default: the Shepp-Logan phantom).")
  private List<Path> images = new ArrayList<>();

  @Override
  protected void measure(Bench bench) throws IOException {
    if (images.isEmpty()) {
      scan(bench, "phantom", Scans.phantom(bench.quick() ? 64 : 256));
    }
    for (Path file : images) {
      Image image = ImageFiles.read(file).image();
      if (image.channels() != 1) {
        throw new InvalidInputException(file + ": this suite takes grey images");
      }
      scan(bench, String.valueOf(file.getFileName()), image.samples());
    }
    deconvolve(bench, bench.quick() ? 64 : 256);
  }

  private static void scan(Bench bench, String name, HostMatrix truth) throws IOException {
    SplittableRandom random = new SplittableRandom(bench.seed());
    HostMatrix mask = Scans.variableMask(truth.rows(), truth.columns(), random);
    ComplexMatrix c = Scans.scan(bench.backends().getFirst(), truth, mask, NOISE, random);
    Sensor sensor = new Sensor.Sampling(Sensor.Transform.FOURIER, mask, false);
    ResultTable table =
        bench.table(
            name
                + ", "
                + truth.rows()
                + "x"
                + truth.columns()
                + ", from a quarter of its Fourier plane");
    for (Backend backend : bench.backends()) {
      for (Basis basis : List.of(Basis.GRADIENT, Basis.DB4)) {
        RecoveryOptions options = RecoveryOptions.defaults().withBasis(basis);
        ours(
            table,
            basis + ", " + backend.name(),
            bench.time(() -> Recovery.solve(backend, sensor, c, options, Settings.defaults())),
            truth);
      }
    }
    Path folder = Files.createTempDirectory(bench.scratch(), "scan");
    MatrixFiles.write(folder.resolve("c.npy"), c);
    peers(bench, table, folder, mask, truth, "sigpy-tv", "sigpy-wavelet");
  }

  private static void deconvolve(Bench bench, int side) throws IOException {
    SplittableRandom random = new SplittableRandom(bench.seed());
    HostMatrix truth = Scans.stars(side, random);
    HostMatrix kernel = Scans.bell(2);
    HostMatrix c = Scans.blur(bench.backends().getFirst(), truth, kernel, NOISE, random);
    RecoveryOptions options = RecoveryOptions.defaults().withNonNegative(true);
    ResultTable table = bench.table("Points in " + side + "x" + side + ", blurred over 2 pixels");
    for (Backend backend : bench.backends()) {
      ours(
          table,
          backend.name(),
          bench.time(
              () ->
                  Recovery.solve(
                      backend, new Sensor.Convolution(kernel), c, options, Settings.defaults())),
          truth);
    }
    Path folder = Files.createTempDirectory(bench.scratch(), "blur");
    MatrixFiles.write(folder.resolve("c.npy"), c);
    peers(bench, table, folder, kernel, truth, "pylops-fista");
  }

  private static void ours(
      ResultTable table, String name, Timed<RecoveryResult> run, HostMatrix truth) {
    judge(
            table.ours("sparsolve " + name, run.timing()),
            Accuracy.relativeError(run.value().solution(), truth),
            truth)
        .put("estimated_error", run.value().estimatedError());
  }

  private static void peers(
      Bench bench,
      ResultTable table,
      Path folder,
      HostMatrix operator,
      HostMatrix truth,
      String... names)
      throws IOException {
    MatrixFiles.write(folder.resolve("a.npy"), operator);
    MatrixFiles.write(folder.resolve("x.npy"), truth);
    for (String name : names) {
      bench
          .peer(SCRIPT, name, Map.of("folder", folder))
          .ifPresent(
              reply ->
                  judge(table.peer(name, reply.timing()), reply.number("error"), truth)
                      .put("steps", reply.number("steps")));
    }
    table.note(
        "A peer's error is its best; its time and steps are those to come within 0.3 dB of that.");
  }

  /** The peak is the brightest pixel. */
  private static ResultTable.Row judge(ResultTable.Row row, double error, HostMatrix truth) {
    double[] pixels = truth.toArray();
    double power = Arrays.stream(pixels).map(v -> v * v).average().orElseThrow();
    double peak = Arrays.stream(pixels).max().orElseThrow();
    return row.put("error", error).put("psnr", 20 * Math.log10(peak / (error * Math.sqrt(power))));
  }
}
