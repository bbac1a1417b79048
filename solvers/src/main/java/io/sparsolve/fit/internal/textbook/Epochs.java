package io.sparsolve.fit.internal.textbook;

import io.sparsolve.Status;
import io.sparsolve.coordinate.BlockOrder;
import io.sparsolve.coordinate.internal.Sweeps;
import io.sparsolve.fit.FitMethod;
import io.sparsolve.fit.FitOptions;
import io.sparsolve.fit.internal.objective.Certificate;
import io.sparsolve.fit.internal.objective.Design;
import io.sparsolve.fit.internal.objective.FittedPoint;
import io.sparsolve.fit.internal.objective.MeanLoss;
import io.sparsolve.fit.internal.objective.Monitor;
import io.sparsolve.fit.internal.objective.Regulariser;
import io.sparsolve.fit.internal.objective.Vectors;
import io.sparsolve.internal.driver.Driver;
import io.sparsolve.internal.driver.Iteration;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;

/** Runs a textbook method an epoch at a time, and certifies each epoch's end by a full pass. */
public final class Epochs implements Iteration {
  public static final int DEFAULT_LIMIT = 20_000;

  private final Learner learner;
  private final Monitor monitor;
  private final Regulariser penalty;
  private final @Nullable String hostLoop;
  private FittedPoint latest;
  private FittedPoint best;
  private DoubleSupplier lowerBound = () -> Double.NaN;
  private double tolerance;
  private double floor = Double.NEGATIVE_INFINITY;
  private int epochsBeforeBound = Integer.MAX_VALUE;
  private @Nullable Double bound;

  private Epochs(Learner learner, SteppedModel model, @Nullable String hostLoop) {
    this.learner = learner;
    this.hostLoop = hostLoop;
    monitor = model.monitor();
    penalty = model.penalty();
    monitor.judgeBy(learner.steps());
    latest = monitor.solution();
    best = latest;
  }

  public static Epochs of(
      Design design, double[] y, MeanLoss loss, FitOptions options, Driver driver) {
    SteppedModel model = new SteppedModel(design, y, loss, options);
    SplittableRandom random = new SplittableRandom(driver.settings().seed());
    return switch (options.method()) {
      case GRADIENT -> {
        Terms whole =
            new BackendBatches(
                model, new WholeSlab(model), Vectors.range(y.length), model.metric());
        yield new Epochs(
            new ProximalGradient(whole, options.stepFactor(), random, driver), model, null);
      }
      case SGD, SVRG, SVRG_GEOMETRIC -> {
        int size = options.size().orElse((int) Math.ceil(Math.sqrt(y.length)));
        Terms terms =
            size == 1 ? new HostSamples(model) : BackendBatches.dealt(model, size, random);
        yield new Epochs(
            options.method() == FitMethod.SGD
                ? new Sgd(terms, options.stepFactor(), random, driver)
                : new Svrg(terms, model.monitor(), options, random, driver),
            model,
            size == 1 ? "steps on single rows" : null);
      }
      default -> {
        int size = options.size().orElse(1);
        FeatureBlocks blocks =
            size == 1 ? new HostCoordinates(model) : new BackendBlocks(model, size);
        Sweeps sweeps =
            new Sweeps(
                blocks, BlockOrder.valueOf(options.method().name()), options.exactSteps(), driver);
        yield new Epochs(
            sweeping(blocks, sweeps, model),
            model,
            size == 1 ? "steps on single coordinates" : null);
      }
    };
  }

  /**
   * Without a penalty, steps that vanish prove nothing on ill-conditioned data. Once they are
   * within the tolerance, the objective must also be that near to a lower bound.
   */
  public void judgeBy(DoubleSupplier lowerBound, double tolerance) {
    this.lowerBound = lowerBound;
    this.tolerance = tolerance;
  }

  /**
   * The noise of an iterate makes its own duality gap far wider than its excess. After many epochs,
   * beside which the lower bound costs little, the gap is taken from that.
   */
  public void allowForNoise() {
    epochsBeforeBound = DEFAULT_LIMIT / 10;
  }

  @Override
  public List<String> measures() {
    return Certificate.measures(penalty);
  }

  @Override
  public void step(double[] measures) {
    learner.epoch();
    double[] u = learner.coefficients();
    if (--epochsBeforeBound == 0 && penalty.hasGap()) {
      floor = lowerBound.getAsDouble();
    }
    monitor.moveTo(u);
    latest = monitor.solution(floor);
    latest.certificate().write(u, measures);
    if (measures[0] <= tolerance
        && penalty.isConvex()
        && !penalty.hasGap()
        && !latest.separable()) {
      bound = bound == null ? lowerBound.getAsDouble() : bound;
      double excess = (latest.certificate().objective() - bound) / monitor.scale();
      measures[0] = bound.isNaN() ? Math.nextUp(tolerance) : Math.max(measures[0], excess / 2);
    }
    best = latest.certificate().objective() <= best.certificate().objective() ? latest : best;
  }

  @Override
  public boolean stalled() {
    return latest.separable() || (bound != null && bound.isNaN());
  }

  /** Returns the point that ended the run by its own merit, and otherwise the best one seen. */
  public FittedPoint solution(Status status) {
    return status == Status.CONVERGED || status == Status.STALLED ? latest : best;
  }

  public @Nullable String hostLoop() {
    return hostLoop;
  }

  private static Learner sweeping(FeatureBlocks blocks, Sweeps sweeps, SteppedModel model) {
    return new Learner() {
      @Override
      public void epoch() {
        blocks.refresh(model.centredProducts(blocks.coefficients()));
        sweeps.sweep();
      }

      @Override
      public double[] coefficients() {
        return blocks.coefficients();
      }

      @Override
      public double[] steps() {
        return blocks.steps();
      }
    };
  }
}
