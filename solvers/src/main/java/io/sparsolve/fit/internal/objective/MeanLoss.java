package io.sparsolve.fit.internal.objective;

import io.sparsolve.InvalidInputException;
import io.sparsolve.fit.FitOptions;
import io.sparsolve.fit.FoldCriterion;
import io.sparsolve.internal.loss.HuberLoss;
import io.sparsolve.internal.loss.LogisticLoss;
import io.sparsolve.internal.loss.PoissonLoss;
import io.sparsolve.internal.loss.RowLoss;
import io.sparsolve.internal.loss.SquaredLoss;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The mean loss over the training rows as a function of the products Xw alone: the intercept and
 * the unpenalised coefficients are always the best ones for them. Its derivatives are therefore
 * orthogonal to those columns, which makes them a feasible dual point and makes the centring of
 * features irrelevant to gradients.
 */
public final class MeanLoss {
  /** The odds against a row's own class are then under one in a hundred thousand. */
  private static final double SATURATED_MARGIN = 12;

  private static final int MOST_FREE_STEPS = 200;

  /** A Newton step that moves the scores by more than this, in root mean square, is not taken. */
  private static final double WILD_STEP = 10;

  private final FitOptions options;
  private final double[] y;
  private final BitSet heldOut;
  private final RowTerms terms;
  private final FreeColumns free;
  private final double[] weights;
  private final double[] offsets;

  /** Taken off the targets, so that a large mean does not swamp the residuals. */
  private final double centre;

  /** Each row's share of the mean, which is 0 for those held out. */
  private final double[] shares;

  private final double[] scores;
  private final double[] slopes;
  private final double[] derivatives;
  private final double unitCurvature;
  private final double infimum;
  private double[] freeAmounts = {};

  /** Where the free coefficients start from, which a wild trial step must not spoil. */
  private double[] soundAmounts = {};

  private boolean settled = true;
  private double nullValue;
  private double value;

  /** Starts at w = 0, on all rows. */
  public MeanLoss(FitOptions options, double[] y) {
    this(options, y, new BitSet(), null);
  }

  private MeanLoss(FitOptions options, double[] y, BitSet heldOut, @Nullable FreeColumns shared) {
    this.options = options;
    this.y = y;
    this.heldOut = heldOut;
    int n = y.length;
    weights = options.rowWeights().length == 0 ? Vectors.filled(n, 1) : options.rowWeights();
    offsets = options.offsets();
    RowLoss row = rowLoss(options);
    double training = 0;
    shares = new double[n];
    for (int i = 0; i < n; i++) {
      shares[i] = heldOut.get(i) ? 0 : weights[i];
      training += shares[i];
    }
    double least = 0;
    for (int i = 0; i < n; i++) {
      shares[i] /= training;
      least += row == null ? 0 : shares[i] * row.infimum(y[i]);
    }
    infimum = least;
    centre =
        options.intercept() && row != null && row.isOfResidual()
            ? Moments.of(y, shares, /* centred= */ true).centre()
            : 0;
    terms =
        row == null
            ? MultinomialTerms.of(y)
            : new ScalarTerms(row, Arrays.stream(y).map(target -> target - centre).toArray());
    free = shared == null ? new FreeColumns(n, width(), options.intercept()) : shared;
    unitCurvature = terms.curvatureBound() * Vectors.sum(weights, n) / training;
    scores = new double[n * width()];
    slopes = new double[scores.length];
    derivatives = new double[scores.length];
    start();
  }

  /** Returns the loss of one row, or null if a row has several scores. */
  public static @Nullable RowLoss rowLoss(FitOptions options) {
    return switch (options.loss()) {
      case SQUARED -> new SquaredLoss();
      case LOGISTIC -> new LogisticLoss();
      case HUBER -> new HuberLoss(options.huberDelta());
      case POISSON -> new PoissonLoss();
      case MULTINOMIAL -> null;
    };
  }

  /** Returns the loss of all rows but the given ones, at w = 0. */
  public MeanLoss without(BitSet rows) {
    return new MeanLoss(options, y, rows, free);
  }

  /** Returns the same loss at w = 0, for a solver that moves it on its own. */
  public MeanLoss copy() {
    return without(heldOut);
  }

  /** Sets the free coefficients, the value and the derivatives for the given products. */
  public void moveTo(double[] products) {
    freeAmounts = soundAmounts.clone();
    System.arraycopy(products, 0, scores, 0, scores.length);
    Vectors.add(1, offsets, scores, offsets.length);
    free.move(freeAmounts, scores);
    if (free.isInterceptAlone() && terms instanceof ScalarTerms scalar) {
      freeAmounts[0] += scalar.settle(scores, shares, slopes) * Math.sqrt(shares.length);
      value = scalar.mean(scores, shares);
    } else {
      value = terms.evaluate(scores, shares, slopes);
      settled = free.directions() == 0 || settle();
    }
    weighSlopes();
    if (value <= nullValue) {
      soundAmounts = freeAmounts;
    }
  }

  /** Returns the loss's part of the dual objective at {@code scale} times the derivatives. */
  public double dual(double scale) {
    double total = settled ? 0 : Double.NEGATIVE_INFINITY;
    for (int i = 0; i < shares.length; i++) {
      total -= shares[i] == 0 ? 0 : shares[i] * terms.conjugate(slopes, scale, i);
    }
    total += scale * Vectors.dot(offsets, derivatives, offsets.length);
    return total;
  }

  /** Returns the second derivatives, moved towards safe ones by a share from 0 to 1. */
  public Curvature curvature(double damping) {
    return terms.curvature(scores, slopes, shares, damping, free);
  }

  /** Returns the directions in which the scores move at no charge. */
  public List<double[]> freeDirections() {
    return IntStream.range(0, free.directions()).mapToObj(free::direction).toList();
  }

  /** Judges the scores of the rows that are held out. */
  public double heldOut(FoldCriterion criterion) {
    int[] rows = heldOut.stream().filter(i -> weights[i] > 0).toArray();
    if (criterion == FoldCriterion.AUC) {
      return 1 - RocArea.of(rows, scores, y, weights);
    }
    double total = 0;
    double weight = 0;
    for (int i : rows) {
      double margin = terms.margin(scores, i);
      total +=
          weights[i]
              * (criterion == FoldCriterion.LOSS
                  ? terms.value(scores, i)
                  : (1 - Math.signum(margin)) / 2);
      weight += weights[i];
    }
    return total / weight;
  }

  /** Says whether scaling the scores up would lower every training row's loss. */
  public boolean separatesAll() {
    return margins().allMatch(margin -> margin > 0);
  }

  /** Says whether some training row's class is predicted with all but certainty. */
  public boolean isSaturated() {
    return margins().anyMatch(margin -> margin > SATURATED_MARGIN);
  }

  /** Returns the number of scores of a row. */
  public int width() {
    return terms.width();
  }

  /** Returns the value above {@link #infimum}, which is never negative. */
  public double value() {
    return value;
  }

  /** Returns the constant that the customary formula of the loss adds to {@link #value}. */
  public double infimum() {
    return infimum;
  }

  /** Returns the value at w = 0, which is the scale of all tolerances. It is never 0. */
  public double scale() {
    return Math.max(nullValue, Double.MIN_NORMAL);
  }

  /** Returns the intercept of each score, and adds the unpenalised coefficients to w. */
  public double[] resolve(double[] w) {
    double[] intercepts = free.resolve(freeAmounts, w);
    intercepts[0] += centre;
    return intercepts;
  }

  /** Returns each row's share of the mean. Do not change the array. */
  public double[] shares() {
    return shares;
  }

  /** Returns the derivative by each product. Do not change the array. */
  public double[] derivatives() {
    return derivatives;
  }

  /** Returns a bound on the curvature along a feature whose variance over all rows is 1. */
  public double unitCurvature() {
    return unitCurvature;
  }

  public boolean isQuadratic() {
    return terms instanceof ScalarTerms scalar && scalar.row().isQuadratic();
  }

  public boolean hasStraightParts() {
    return terms instanceof ScalarTerms scalar && scalar.row().hasStraightParts();
  }

  FreeColumns free() {
    return free;
  }

  /** Goes to w = 0, with the free columns as they are now. */
  void start() {
    soundAmounts = new double[free.directions()];
    if (options.intercept() && offsets.length > 0) {
      soundAmounts[0] = -Arrays.stream(offsets).max().orElseThrow() * Math.sqrt(shares.length);
    }
    moveTo(new double[scores.length]);
    if (!Double.isFinite(value)) {
      throw new InvalidInputException(
          offsets.length > 0
              ? "the targets or the offsets are too large; rescale them"
              : "the targets are too large to be squared; rescale them");
    }
    soundAmounts = freeAmounts;
    // Unpenalised columns may leave nothing but rounding, which is no scale for a tolerance.
    nullValue = Math.max(value, 1e-12 * nullValue);
  }

  private DoubleStream margins() {
    return IntStream.range(0, shares.length)
        .filter(i -> shares[i] > 0)
        .mapToDouble(i -> terms.margin(scores, i));
  }

  private void weighSlopes() {
    for (int first = 0; first < slopes.length; first += shares.length) {
      for (int i = 0; i < shares.length; i++) {
        derivatives[first + i] = shares[i] * slopes[first + i];
      }
    }
  }

  /** Takes Newton steps on the free coefficients, and says whether they came to rest. */
  private boolean settle() {
    Damping damping = new Damping(this);
    double[] gradient = new double[freeAmounts.length];
    double root = Math.sqrt(shares.length);
    double rescue = 1;
    for (int round = 0; round < MOST_FREE_STEPS && Double.isFinite(value); round++) {
      weighSlopes();
      Arrays.setAll(gradient, a -> free.along(a, derivatives));
      Curvature curvature = curvature(damping.share());
      double[] step = curvature.freeStep(gradient);
      boolean wild =
          Vectors.norm(step) > WILD_STEP * root || curvature.absorbed().size() < step.length;
      if (wild && !isQuadratic() && !hasStraightParts() && Vectors.norm(gradient) * root > 1e-9) {
        // Far from the minimum every row is saturated, and the true curvature says nothing.
        curvature = curvature(rescue);
        step = curvature.freeStep(gradient);
        rescue /= 4;
      }
      double decrement = -Vectors.dot(step, gradient);
      double[] shift = new double[scores.length];
      free.move(step, shift);
      if (decrement <= (hasStraightParts() ? 1e-27 : 1e-20) * value + 1e-30 * nullValue) {
        // A step this short is linear. Taken on the slopes, it also removes the scores' rounding.
        double[] change = curvature.times(shift);
        for (int at = 0; !hasStraightParts() && at < slopes.length; at++) {
          double share = shares[at % shares.length];
          slopes[at] += share == 0 ? 0 : change[at] / share;
        }
        return true;
      }
      double length = search(shift, decrement);
      Vectors.add(length, step, freeAmounts, step.length);
      damping.adapt(length == 1);
      if (length == 0 || (isQuadratic() && round > 1)) {
        return decrement <= 1e-18 * Math.max(value, nullValue);
      }
    }
    return false;
  }

  /** Moves the scores by the longest of 1, ½, ¼ … times the shift that does not raise the value. */
  private double search(double[] shift, double decrement) {
    double[] from = scores.clone();
    double before = value;
    for (double length = 1; ; length = length > 1e-30 ? length / 2 : 0) {
      System.arraycopy(from, 0, scores, 0, from.length);
      Vectors.add(length, shift, scores, scores.length);
      value = terms.evaluate(scores, shares, slopes);
      if (length == 0
          || value <= before - 0.01 * length * decrement + 1e-13 * Math.max(before, nullValue)) {
        return length;
      }
    }
  }
}
