package io.sparsolve.gossip.internal;

import io.sparsolve.HostMatrix;
import io.sparsolve.InvalidInputException;
import io.sparsolve.Precision;
import io.sparsolve.fit.internal.objective.Moments;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * The change of variables in which the agents work. It leaves the minimiser as it is, but makes the
 * features centred and of equal size, and the targets of size 1: a first-order method would
 * otherwise crawl on columns in different units. It needs only network-wide means.
 *
 * <pre>
 * feature j ↦ (feature j − centreⱼ)/spreadⱼ      target ↦ (target − offset)/unit
 * wⱼ = unit·uⱼ/spreadⱼ      intercept = offset + unit·constant·u_last − Σ centreⱼ·wⱼ
 * </pre>
 */
final class AgentUnits {
  private final double[] centres;
  private final double[] spreads;

  /** What the penalty multiplies each coefficient by. */
  private final double[] charged;

  private final boolean intercept;
  private double offset;
  private double unit = 1;
  private double constant = 1;

  private AgentUnits(int features, boolean intercept) {
    centres = new double[features];
    spreads = new double[features];
    Arrays.fill(spreads, 1);
    charged = spreads.clone();
    this.intercept = intercept;
  }

  static AgentUnits identity(int dimension) {
    return new AgentUnits(dimension, /* intercept= */ false);
  }

  /** A prox is defined in the caller's units, so with one the features are only centred. */
  static AgentUnits standardising(Rows rows, HostMatrix features, NetworkProblem.Charges penalty) {
    if (features.columns() == 0 && !rows.intercept) {
      throw new InvalidInputException("the data have no features");
    }
    if (rows.options.standardising() && !penalty.isElasticNet()) {
      throw new InvalidInputException("standardising applies to an elastic net, and not to a prox");
    }
    AgentUnits to = new AgentUnits(features.columns(), rows.intercept);
    double ridge = Math.sqrt(penalty.l2() / rows.loss.curvatureBound());
    double[] column = new double[features.rows()];
    double widest = 0;
    for (int j = 0; j < features.columns(); j++) {
      for (int i = 0; i < column.length; i++) {
        column[i] = features.get(i, j);
        if (!Double.isFinite(column[i])) {
          throw new InvalidInputException(
              "the feature in row " + (i + 1) + ", column " + (j + 1) + " is " + column[i]);
        }
      }
      Moments moments = Moments.of(column, rows.intercept);
      to.centres[j] = moments.centre();
      to.charged[j] = rows.options.standardising() && moments.spread() > 0 ? moments.spread() : 1;
      double spread = Math.hypot(moments.spread(), ridge * to.charged[j]);
      to.spreads[j] = penalty.isElasticNet() && spread > 0 ? spread : 1;
      widest = Math.max(widest, spread / to.spreads[j]);
    }
    to.constant = widest > 0 ? widest : 1;
    if (rows.loss.isOfResidual()) {
      Moments moments = Moments.of(rows.targets, rows.intercept);
      to.offset = moments.centre();
      boolean scales = rows.loss.isQuadratic() && penalty.isElasticNet() && moments.spread() > 0;
      to.unit = scales ? moments.spread() : 1;
    }
    return to;
  }

  /** Returns the number of unknowns that are penalised, which come first. */
  int features() {
    return centres.length;
  }

  int dimension() {
    return features() + (intercept ? 1 : 0);
  }

  /** Returns entry j of a sample in the new variables, where the last may be the intercept's. */
  double feature(HostMatrix features, int row, int j) {
    return j == features() ? constant : (features.get(row, j) - centres[j]) / spreads[j];
  }

  double target(double target) {
    return (target - offset) / unit;
  }

  double[] l1Weights(double l1) {
    // Any weight this large forces a zero, and this one still fits in single precision.
    return perFeature(j -> Math.min(l1 * charged[j] / spreads[j] / unit, 1e30));
  }

  double[] l2Weights(double l2) {
    return perFeature(j -> l2 * Math.pow(charged[j] / spreads[j], 2));
  }

  /** Returns an objective in the caller's units. */
  double objective(double value) {
    return value * unit * unit;
  }

  /** Returns the factor from each unknown to its coefficient, and 0 for the intercept's. */
  double[] coefficientFactors() {
    return perFeature(j -> unit / spreads[j]);
  }

  /** Returns the factor from each unknown to the intercept. */
  double[] interceptFactors() {
    double[] factors = perFeature(j -> -centres[j] / spreads[j] * unit);
    if (intercept) {
      factors[features()] = unit * constant;
    }
    return factors;
  }

  /** Returns columns of unknowns in the caller's variables, with any intercept in the last row. */
  HostMatrix original(HostMatrix unknowns) {
    double[] toCoefficient = coefficientFactors();
    double[] toIntercept = interceptFactors();
    HostMatrix out =
        HostMatrix.zeros(
            dimension(), unknowns.columns(), Precision.F64, HostMatrix.Order.COLUMN_MAJOR);
    for (int agent = 0; agent < unknowns.columns(); agent++) {
      double shift = 0;
      for (int j = 0; j < dimension(); j++) {
        out.set(j, agent, toCoefficient[j] * unknowns.get(j, agent));
        shift += toIntercept[j] * unknowns.get(j, agent);
      }
      if (intercept) {
        out.set(features(), agent, offset + shift);
      }
    }
    return out;
  }

  private double[] perFeature(IntToDoubleFunction value) {
    double[] values = new double[dimension()];
    Arrays.setAll(values, j -> j < features() ? value.applyAsDouble(j) : 0);
    return values;
  }
}
