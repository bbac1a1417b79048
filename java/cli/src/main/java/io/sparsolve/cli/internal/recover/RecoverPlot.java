package io.sparsolve.cli.internal.recover;

import io.sparsolve.HostMatrix;
import io.sparsolve.cli.internal.Trace;
import io.sparsolve.plot.internal.Chart;
import io.sparsolve.plot.internal.Figure;
import io.sparsolve.plot.internal.Picture;
import io.sparsolve.recovery.RecoveryOptions;
import io.sparsolve.recovery.RecoveryResult;
import io.sparsolve.recovery.Sensor;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;

/** Draws the recovered signal beside the convergence curve. */
final class RecoverPlot {
  private RecoverPlot() {}

  static Figure of(Problem problem, RecoveryOptions options, RecoveryResult result, Trace trace) {
    HostMatrix shown = SignalOutput.brightness(result);
    if (problem.isImage(options)) {
      Picture recovered = picture("Recovered image", shown);
      return switch (problem.sensor()) {
        case Sensor.Sampling sampling -> Figure.of(picture("Measured", sampling.mask()), recovered);
        case Sensor.Convolution _ -> Figure.of(picture("Blurred", problem.c()), recovered);
        case Sensor.Stored _, Sensor.Applied _ -> Figure.of(recovered, trace.convergence());
      };
    }
    HostMatrix x = problem.sides() == 1 ? HostMatrix.ofVector(shown.toArray()) : shown;
    if (options.basis().isPresent()) {
      double[] places = IntStream.range(0, x.rows()).asDoubleStream().toArray();
      Chart curve = new Chart("Recovered signal", "index", "value");
      return Figure.of(
          curve.line("", places, Arrays.copyOf(x.toArray(), x.rows())), trace.convergence());
    }
    Spikes found = Spikes.of(x, 0);
    String subject = x.columns() == 1 ? "Recovered signal" : "First of " + x.columns() + " signals";
    Chart signal =
        new Chart(
            subject + ": " + found.count() + " non-zeros",
            "index",
            result.imaginary().isPresent() ? "modulus" : "value");
    signal.stems("recovered", found.positions(), found.values());
    HostMatrix truth = problem.signal();
    if (truth != null) {
      Spikes planted = Spikes.of(truth, 0);
      signal.rings("true", planted.positions(), planted.values());
    }
    signal.dashed("", new double[] {0, x.rows() - 1}, new double[] {0, 0});
    // Least squares on the support, which ends most methods, is not one of their steps.
    double[] lastStep = {(double) result.iterations()};
    double[] residual = {result.residual()};
    return Figure.of(signal, trace.convergence().scatter("final residual", lastStep, residual));
  }

  private static Picture picture(String title, HostMatrix image) {
    DoubleSummaryStatistics range = Arrays.stream(image.toArray()).summaryStatistics();
    double black = Math.min(0, range.getMin());
    double span = Math.max(range.getMax() - black, Double.MIN_NORMAL);
    return new Picture(
        title, image.columns(), image.rows(), 1, (x, y, _) -> (image.get(y, x) - black) / span);
  }
}
