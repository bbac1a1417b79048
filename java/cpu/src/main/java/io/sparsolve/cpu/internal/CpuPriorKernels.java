package io.sparsolve.cpu.internal;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.kernel.PriorKernels;
import io.sparsolve.internal.numerics.PositiveNormal;
import java.util.Arrays;

final class CpuPriorKernels implements PriorKernels {
  /** A part this far below the likeliest, in logarithm, is lost in rounding. */
  private static final double NEGLIGIBLE = -80;

  /** An entry takes about as long as this many of a plain sum. */
  private static final int ENTRY_COST = 100;

  private final Runs runs;

  CpuPriorKernels(CpuEngine engine) {
    runs = new Runs(engine, ENTRY_COST);
  }

  @Override
  public void denoise(
      Block r,
      Block tau,
      Block widths,
      Block prior,
      boolean nonNegative,
      Block mean,
      Block variance,
      Block figures) {
    PriorKernels.requireShapes(r, tau, widths, prior, mean, variance, figures);
    Panel observed = Panel.of(r);
    Panel noise = Panel.of(tau);
    Panel width = Panel.of(widths);
    Panel x = Panel.of(mean);
    Panel u = Panel.of(variance);
    runs.reduce(
        r,
        Double::sum,
        figures,
        (j, first, n, sums) -> {
          Arrays.fill(sums, 0);
          Mixture mixture = new Mixture(Panel.of(prior), j, nonNegative, sums);
          for (long i = first; i < first + n; i++) {
            mixture.observe(
                observed.get(i, j), noise.get(noise.rows() == 1 ? 0 : i, j), width.get(i, 0));
            x.set(i, j, mixture.mean);
            u.set(i, j, mixture.variance);
          }
        });
  }

  /** One column's prior, and the posterior of the entry that it last observed. */
  private static final class Mixture {
    private final double[] weights = new double[PARTS];
    private final double[] priorVariances = new double[PARTS];
    private final double[] masses = new double[PARTS];
    private final double[] exponents = new double[PARTS];
    private final double[] means = new double[PARTS];
    private final double[] variances = new double[PARTS];
    private final boolean nonNegative;
    private final double[] sums;
    double mean;
    double variance;

    Mixture(Panel prior, int column, boolean nonNegative, double[] sums) {
      this.nonNegative = nonNegative;
      this.sums = sums;
      for (int k = 0; k < PARTS; k++) {
        weights[k] = prior.get(k, column);
        priorVariances[k] = prior.get(PARTS + k, column);
      }
    }

    void observe(double r, double tau, double width) {
      double top = Double.NEGATIVE_INFINITY;
      for (int k = 0; k < PARTS; k++) {
        double v = width * priorVariances[k];
        double precision = 1 / (tau + v);
        masses[k] = weights[k] * Math.sqrt(tau * precision);
        exponents[k] = -0.5 * r * r * precision;
        means[k] = r * v * precision;
        variances[k] = tau * v * precision;
        if (nonNegative && variances[k] > 0) {
          cutBelowZero(k, -0.5 * r * r / tau);
        }
        top = exponents[k] > top ? exponents[k] : top;
      }
      double total = 0;
      double first = 0;
      for (int k = 0; k < PARTS; k++) {
        double exponent = exponents[k] - top;
        masses[k] *= exponent < NEGLIGIBLE ? 0 : exponent == 0 ? 1 : Math.exp(exponent);
        total += masses[k];
        first += masses[k] * means[k];
      }
      double perTotal = 1 / total;
      double perWidth = width > 0 ? 1 / width : 0;
      mean = first * perTotal;
      variance = 0;
      for (int k = 0; k < PARTS; k++) {
        double share = masses[k] * perTotal;
        variance += share * (variances[k] + (means[k] - mean) * (means[k] - mean));
        sums[k] += share;
        sums[PARTS + k] += share * (variances[k] + means[k] * means[k]) * perWidth;
      }
      sums[VARIANCE] += variance;
      sums[EVIDENCE] += top + Math.log(total);
    }

    private void cutBelowZero(int k, double exponentAtZero) {
      double deviation = Math.sqrt(variances[k]);
      PositiveNormal cut = PositiveNormal.of(means[k] / deviation);
      exponents[k] = means[k] < 0 ? exponentAtZero : exponents[k];
      masses[k] *= 2 * cut.mass();
      means[k] = deviation * cut.mean();
      variances[k] *= cut.variance();
    }
  }
}
