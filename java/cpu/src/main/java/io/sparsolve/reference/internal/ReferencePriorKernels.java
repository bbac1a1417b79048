package io.sparsolve.reference.internal;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.kernel.PriorKernels;
import io.sparsolve.internal.numerics.PositiveNormal;
import java.util.Arrays;

final class ReferencePriorKernels implements PriorKernels {
  /** What one part of the prior makes of one observation. */
  private record Part(double logMass, double mean, double variance) {
    static Part of(double r, double tau, double weight, double v, boolean nonNegative) {
      double logMass = Math.log(weight) + (Math.log(tau / (tau + v)) - r * r / (tau + v)) / 2;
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
      boolean nonNegative,
      Block mean,
      Block variance,
      Block figures) {
    PriorKernels.requireShapes(r, tau, widths, prior, mean, variance, figures);
    Grid mixture = Grid.of(prior);
    double[][] sums = new double[r.columns()][FIGURES];
    for (int j = 0; j < r.columns(); j++) {
      for (int i = 0; i < r.rows(); i++) {
        double width = Grid.of(widths).get(i, 0);
        double noise = Grid.of(tau).get(tau.rows() == 1 ? 0 : i, j);
        Part[] parts = new Part[PARTS];
        for (int k = 0; k < PARTS; k++) {
          double v = width * mixture.get(PARTS + k, j);
          parts[k] = Part.of(Grid.of(r).get(i, j), noise, mixture.get(k, j), v, nonNegative);
        }
        double top = Arrays.stream(parts).mapToDouble(Part::logMass).max().orElseThrow();
        double evidence =
            top + Math.log(Arrays.stream(parts).mapToDouble(p -> Math.exp(p.logMass - top)).sum());
        double x =
            Arrays.stream(parts).mapToDouble(p -> Math.exp(p.logMass - evidence) * p.mean).sum();
        double u = 0;
        for (int k = 0; k < PARTS; k++) {
          Part part = parts[k];
          double share = Math.exp(part.logMass - evidence);
          u += share * (part.variance + (part.mean - x) * (part.mean - x));
          sums[j][k] += share;
          sums[j][PARTS + k] +=
              width > 0 ? share * (part.variance + part.mean * part.mean) / width : 0;
        }
        Grid.of(mean).set(i, j, x);
        Grid.of(variance).set(i, j, u);
        sums[j][VARIANCE] += u;
        sums[j][EVIDENCE] += evidence;
      }
    }
    Grid.of(figures).setAll((k, j) -> sums[j][k]);
  }
}
