package io.sparsolve.fit.internal.workingset;

import io.sparsolve.fit.internal.objective.Groups;
import io.sparsolve.fit.internal.objective.Regulariser;
import io.sparsolve.fit.internal.objective.Vectors;
import io.sparsolve.internal.driver.Driver;
import java.util.Arrays;

/**
 * Minimises a quadratic plus a group lasso. Sweeps of proximal steps on one group at a time find
 * the groups that are not zero. On those the penalty is smooth, so when sweeps slow down, Newton
 * steps by conjugate gradients finish them.
 */
final class GroupDescent {
  private static final int MOST_SWEEPS = 300;
  private static final int MOST_PRODUCTS = 200;

  /** Sweeps are slow if their squared moves shrink by less than this. */
  private static final double SLOW = 0.3;

  private final Quadratic quadratic;
  private final Regulariser penalty;
  private final Groups groups;
  private final double[] u;

  /** Each group's Hessian is taken to be at most this multiple of its diagonal. */
  private final double[] factors;

  GroupDescent(Quadratic quadratic, Regulariser penalty, Groups groups, double[] u) {
    this.quadratic = quadratic;
    this.penalty = penalty;
    this.groups = groups;
    this.u = u;
    factors = Vectors.filled(groups.count(), 1);
  }

  /** Moves u until a sweep is shorter than the first by the factor {@code reduction}. */
  void minimise(double reduction, Driver driver) {
    double previous = sweep();
    double goal = reduction * reduction * previous;
    for (int round = 0;
        round < MOST_SWEEPS && previous > goal && driver.interruption() == null;
        round++) {
      double length = sweep();
      if (length > goal && length > SLOW * previous && round % 3 == 0) {
        newtonStep();
      }
      previous = length;
    }
  }

  private double sweep() {
    double length = 0;
    for (int g = 0; g < groups.count(); g++) {
      length += step(g);
    }
    return length;
  }

  /** Takes a step in the metric of the diagonal, and returns its squared length there. */
  private double step(int g) {
    int[] members = groups.members(g);
    double[] slopes = new double[members.length];
    double[] metric = new double[members.length];
    double[] pulls = new double[members.length];
    for (int at = 0; at < members.length; at++) {
      int k = members[at];
      slopes[at] = quadratic.slope(k);
      metric[at] = factors[g] * quadratic.diagonal(k) + penalty.ridge();
      double pull = factors[g] * quadratic.diagonal(k) * u[k] - slopes[at];
      pulls[at] = quadratic.diagonal(k) > 0 ? Math.copySign(penalty.pull(-pull), pull) : 0;
    }
    double weight = penalty.weight() * groups.weight(g);
    double norm = normAfter(pulls, metric, weight);
    double[] moves = new double[members.length];
    double length = 0;
    for (int at = 0; at < members.length; at++) {
      int k = members[at];
      moves[at] = pulls[at] * norm / (metric[at] * norm + weight) - u[k];
      length += quadratic.diagonal(k) * moves[at] * moves[at];
      move(k, moves[at]);
    }
    double curvature = 0;
    for (int at = 0; length > 0 && at < members.length; at++) {
      curvature += moves[at] * (quadratic.slope(members[at]) - slopes[at]);
    }
    // A step descends while the curvature is under twice what was assumed. The size is a sure
    // bound.
    if (curvature > 1.5 * factors[g] * length && factors[g] < members.length) {
      factors[g] = Math.min(members.length, curvature / length);
      for (int at = 0; at < members.length; at++) {
        move(members[at], -moves[at]);
      }
      return step(g);
    }
    return length;
  }

  /** Solves Σ (pull/(metric·t + weight))² = 1 for the norm t, by Newton steps, which rise to it. */
  private static double normAfter(double[] pulls, double[] metric, double weight) {
    double t = 0;
    for (int round = 0; round < 100; round++) {
      double sum = 0;
      double fall = 0;
      for (int at = 0; at < pulls.length; at++) {
        double denominator = metric[at] * t + weight;
        double square = pulls[at] * pulls[at] / (denominator * denominator);
        sum += square;
        fall += square * metric[at] / denominator;
      }
      double step = sum * (Math.sqrt(sum) - 1) / fall;
      if (!(step > 1e-16 * t)) {
        break;
      }
      t += step;
    }
    return t;
  }

  private void newtonStep() {
    int[] free = Vectors.support(u);
    double[] slopes = new double[u.length];
    double[] residual = new double[u.length];
    double[] inverse = new double[u.length];
    for (int g = 0; g < groups.count(); g++) {
      double norm = groups.norm(g, u);
      for (int k : groups.members(g)) {
        if (u[k] != 0) {
          double bend = penalty.weight() * groups.weight(g) / norm;
          slopes[k] = quadratic.slope(k);
          residual[k] = -slopes[k] - (bend + penalty.ridge()) * u[k];
          inverse[k] =
              1 / (quadratic.diagonal(k) + penalty.ridge() + bend * (1 - Math.pow(u[k] / norm, 2)));
        }
      }
    }
    double[] step = conjugateGradients(free, residual, inverse);
    double[] image = new double[u.length];
    double before = penalty.total(u);
    for (double length = 1; length > 1e-3; length /= 2) {
      double[] trial = u.clone();
      Vectors.add(length, step, trial, u.length);
      stopAtZero(trial);
      double[] move = trial.clone();
      Vectors.add(-1, u, move, u.length);
      quadratic.multiply(move, free, free.length, image);
      double change =
          Vectors.dot(slopes, move) + Vectors.dot(move, image) / 2 + penalty.total(trial) - before;
      if (change < 4 * Math.ulp(before)) {
        Arrays.stream(free).forEach(k -> move(k, move[k]));
        return;
      }
    }
  }

  /** Zeroes each group that has passed through the origin, and each entry of a forbidden sign. */
  private void stopAtZero(double[] trial) {
    for (int g = 0; g < groups.count(); g++) {
      double agreement = Arrays.stream(groups.members(g)).mapToDouble(k -> trial[k] * u[k]).sum();
      for (int k : groups.members(g)) {
        trial[k] = agreement <= 0 || (penalty.nonNegative() && trial[k] < 0) ? 0 : trial[k];
      }
    }
  }

  private double[] conjugateGradients(int[] free, double[] residual, double[] inverse) {
    double[] solution = new double[u.length];
    double[] direction = new double[u.length];
    double[] image = new double[u.length];
    double first = 0;
    double previous = Double.POSITIVE_INFINITY;
    for (int round = 0; round < Math.min(MOST_PRODUCTS, 4 * free.length); round++) {
      double size = 0;
      for (int k : free) {
        size += residual[k] * residual[k] * inverse[k];
      }
      first = round == 0 ? size : first;
      if (size <= 1e-8 * first) {
        break;
      }
      for (int k : free) {
        direction[k] = residual[k] * inverse[k] + size / previous * direction[k];
      }
      previous = size;
      hessianTimes(direction, free, image);
      double length = size / Vectors.dot(direction, image);
      if (!(length > 0 && Double.isFinite(length))) {
        break;
      }
      Vectors.add(length, direction, solution, u.length);
      Vectors.add(-length, image, residual, u.length);
    }
    return solution;
  }

  /** A group's norm adds weight·(I − ûûᵀ)/‖u‖ to the Hessian. */
  private void hessianTimes(double[] v, int[] free, double[] out) {
    quadratic.multiply(v, free, free.length, out);
    for (int g = 0; g < groups.count(); g++) {
      double norm = groups.norm(g, u);
      double along = 0;
      for (int k : groups.members(g)) {
        along += u[k] * v[k];
      }
      for (int k : groups.members(g)) {
        double across = v[k] - u[k] * along / (norm * norm);
        out[k] =
            u[k] == 0
                ? 0
                : out[k]
                    + penalty.ridge() * v[k]
                    + penalty.weight() * groups.weight(g) / norm * across;
      }
    }
  }

  private void move(int k, double delta) {
    if (delta != 0) {
      quadratic.move(k, delta);
      u[k] += delta;
    }
  }
}
