package io.sparsolve.reference.internal;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.kernel.PriorKernels;
import io.sparsolve.internal.numerics.PositiveNormal;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

final class ReferencePriorKernels implements PriorKernels {
  /** What one part of the prior makes of one observation. */
  private record Part(double logMass, double mean, double variance) {
    static Part of(double r, double tau, double v, boolean nonNegative) {
      double logMass = (Math.log(tau / (tau + v)) - r * r / (tau + v)) / 2;
      double mean = r * v / (tau + v);
      double variance = tau * v / (tau + v);
      if (!nonNegative || variance == 0) {
        return new Part(logMass, mean, variance);
      }
      double z = mean / Math.sqrt(variance);
      PositiveNormal cut = PositiveNormal.of(z);
      return new Part(
          logMass + Math.log(2 * cut.mass()) - (z < 0 ? z * z / 2 : 0),
          Math.sqrt(variance) * cut.mean(),
          variance * cut.variance());
    }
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
    Grid mixture = Grid.of(prior);
    int[] starts =
        groups == null ? IntStream.rangeClosed(0, r.rows()).toArray() : groups.starts().toArray();
    int[] members = groups == null ? starts : groups.members().toArray();
    double[][] sums = new double[r.columns()][FIGURES];
    for (int j = 0; j < r.columns(); j++) {
      for (int g = 0; g + 1 < starts.length; g++) {
        int[] rows = Arrays.copyOfRange(members, starts[g], starts[g + 1]);
        Part[][] parts = new Part[rows.length][PARTS];
        double[] logMasses = new double[PARTS];
        for (int k = 0; k < PARTS; k++) {
          double rarity = k > 0 || groups == null ? 1 : Grid.of(groups.rarity()).get(g, 0);
          logMasses[k] = Math.log(mixture.get(k, j) * rarity);
          for (int m = 0; m < rows.length; m++) {
            double v = Grid.of(widths).get(rows[m], 0) * mixture.get(PARTS + k, j);
            parts[m][k] =
                Part.of(
                    Grid.of(r).get(rows[m], j), Grid.of(tau).repeated(rows[m], j), v, nonNegative);
            logMasses[k] += parts[m][k].logMass;
          }
        }
        double top = Arrays.stream(logMasses).max().orElseThrow();
        double evidence =
            top + Math.log(Arrays.stream(logMasses).map(l -> Math.exp(l - top)).sum());
        double[] shares = Arrays.stream(logMasses).map(l -> Math.exp(l - evidence)).toArray();
        sums[j][EVIDENCE] += evidence;
        for (int m = 0; m < rows.length; m++) {
          Part[] own = parts[m];
          double width = Grid.of(widths).get(rows[m], 0);
          double x = IntStream.range(0, PARTS).mapToDouble(k -> shares[k] * own[k].mean).sum();
          double u = 0;
          for (int k = 0; k < PARTS; k++) {
            u += shares[k] * (own[k].variance + (own[k].mean - x) * (own[k].mean - x));
            sums[j][k] += shares[k];
            sums[j][PARTS + k] +=
                width > 0 ? shares[k] * (own[k].variance + own[k].mean * own[k].mean) / width : 0;
          }
          Grid.of(mean).set(rows[m], j, x);
          Grid.of(variance).set(rows[m], j, u);
          sums[j][VARIANCE] += u;
        }
      }
    }
    Grid.of(figures).setAll((k, j) -> sums[j][k]);
  }
}
