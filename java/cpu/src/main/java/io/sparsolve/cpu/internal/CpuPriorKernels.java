package io.sparsolve.cpu.internal;

import io.sparsolve.host.internal.Memory;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.kernel.PriorKernels;
import io.sparsolve.internal.numerics.PositiveNormal;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

final class CpuPriorKernels implements PriorKernels {
  /** A part this far below the likeliest, in logarithm, is lost in rounding. */
  private static final double NEGLIGIBLE = -120;

  /** A product of masses goes into the logarithm before it passes this or its inverse. */
  private static final double SMALL = 1e-16;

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
      @Nullable Grouping groups,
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
        groups == null ? r : r.rowRange(0, groups.rarity().rows()),
        Double::sum,
        figures,
        (j, first, n, sums) -> {
          Arrays.fill(sums, 0);
          Mixture mixture = new Mixture(Panel.of(prior), j, nonNegative, sums);
          for (long g = first; g < first + n; g++) {
            long begin = groups == null ? g : Memory.getInt(groups.starts().address(), g);
            long end = groups == null ? g + 1 : Memory.getInt(groups.starts().address(), g + 1);
            mixture.begin(groups == null ? 1 : Panel.of(groups.rarity()).get(g, 0));
            for (long m = begin; m < end; m++) {
              long i = groups == null ? m : Memory.getInt(groups.members().address(), m);
              mixture.observe(
                  observed.get(i, j), noise.get(noise.rows() == 1 ? 0 : i, j), width.get(i, 0));
              mixture.weigh();
            }
            mixture.settle();
            for (long m = begin; m < end; m++) {
              long i = groups == null ? m : Memory.getInt(groups.members().address(), m);
              if (end - begin > 1) {
                mixture.observe(
                    observed.get(i, j), noise.get(noise.rows() == 1 ? 0 : i, j), width.get(i, 0));
              }
              mixture.average(width.get(i, 0));
              x.set(i, j, mixture.mean);
              u.set(i, j, mixture.variance);
            }
          }
        });
  }

  /** One column's prior, and the posterior of the entry that it last observed. */
  private static final class Mixture {
    private final double[] weights = new double[PARTS];
    private final double[] priorVariances = new double[PARTS];
    private final double[] shares = new double[PARTS];
    private final double[] logs = new double[PARTS];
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

    /** Starts on a group. Each part's mass is kept as shares·exp(logs), which spares logarithms. */
    void begin(double rarity) {
      for (int k = 0; k < PARTS; k++) {
        shares[k] = weights[k];
        logs[k] = 0;
      }
      shares[0] *= rarity;
    }

    void observe(double r, double tau, double width) {
      for (int k = 0; k < PARTS; k++) {
        double v = width * priorVariances[k];
        double precision = 1 / (tau + v);
        masses[k] = Math.sqrt(tau * precision);
        exponents[k] = -0.5 * r * r * precision;
        means[k] = r * v * precision;
        variances[k] = tau * v * precision;
        if (nonNegative && variances[k] > 0) {
          cutBelowZero(k, -0.5 * r * r / tau);
        }
      }
    }

    /** Adds the last observation to the group's masses. */
    void weigh() {
      for (int k = 0; k < PARTS; k++) {
        shares[k] *= masses[k];
        logs[k] += exponents[k];
        if (shares[k] < SMALL || shares[k] > 1 / SMALL) {
          logs[k] += Math.log(shares[k]);
          shares[k] = 1;
        }
      }
    }

    /** Turns the group's masses into probabilities. */
    void settle() {
      double top = logs[0];
      for (int k = 1; k < PARTS; k++) {
        top = logs[k] > top ? logs[k] : top;
      }
      double total = 0;
      for (int k = 0; k < PARTS; k++) {
        double exponent = logs[k] - top;
        shares[k] *= exponent < NEGLIGIBLE ? 0 : exponent == 0 ? 1 : Math.exp(exponent);
        total += shares[k];
      }
      double perTotal = 1 / total;
      for (int k = 0; k < PARTS; k++) {
        shares[k] *= perTotal;
      }
      sums[EVIDENCE] += top + Math.log(total);
    }

    /** Averages the last observation's parts by those probabilities. */
    void average(double width) {
      double perWidth = width > 0 ? 1 / width : 0;
      mean = 0;
      for (int k = 0; k < PARTS; k++) {
        mean += shares[k] * means[k];
      }
      variance = 0;
      for (int k = 0; k < PARTS; k++) {
        variance += shares[k] * (variances[k] + (means[k] - mean) * (means[k] - mean));
        sums[k] += shares[k];
        sums[PARTS + k] += shares[k] * (variances[k] + means[k] * means[k]) * perWidth;
      }
      sums[VARIANCE] += variance;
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
