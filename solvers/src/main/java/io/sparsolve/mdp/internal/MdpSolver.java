package io.sparsolve.mdp.internal;

import io.sparsolve.Backend;
import io.sparsolve.InvalidInputException;
import io.sparsolve.Precision;
import io.sparsolve.Status;
import io.sparsolve.internal.driver.Driver;
import io.sparsolve.internal.engine.Engine;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.mdp.MdpMethod;
import io.sparsolve.mdp.MdpOptions;
import io.sparsolve.mdp.MdpResult;
import io.sparsolve.mdp.Simulator;
import java.util.Objects;
import java.util.OptionalDouble;

/** Sets up and runs each method. */
public final class MdpSolver {
  private static final double EXACT_TOLERANCE = 1e-9;
  private static final double SAMPLED_TOLERANCE = 0.01;
  private static final double LARGEST_FLOAT_DISCOUNT = 0.999_999;
  private static final long MOST_STEPS = 1_000_000;

  private MdpSolver() {}

  /** Refuses a discount, or a combination with it, that no method takes. */
  public static void check(double discount, MdpOptions options) {
    if (!(discount >= 0 && discount <= 1)) {
      throw new InvalidInputException(
          "the discount must be at least 0 and at most 1, not " + discount);
    }
    MdpMethod method = options.method();
    boolean sampled = method == MdpMethod.SAMPLED || method == MdpMethod.PLAIN_SAMPLED;
    if (options.horizon().isPresent()
        ? sampled
        : discount == 1 && (sampled || method == MdpMethod.VI)) {
      throw new InvalidInputException(
          "the method %s cannot be combined with %s"
              .formatted(method, options.horizon().isPresent() ? "a horizon" : "the discount 1"));
    }
  }

  public static MdpResult exact(
      Backend backend, CheckedProcess model, double discount, MdpMethod method, Driver driver) {
    Actions actions = model.actions();
    checkRange(actions, discount, backend.precision() == Precision.F32 ? 1e30 : 1e290);
    if (backend.precision() == Precision.F32 && discount > LARGEST_FLOAT_DISCOUNT) {
      throw new InvalidInputException(
          "the discount " + discount + " is too near 1 for f32; use precision f64");
    }
    OptionalDouble asked = driver.settings().tolerance();
    double unit = actions.scale() > 0 ? Math.min(actions.scale(), 1) : 1;
    double tolerance = asked.orElse(EXACT_TOLERANCE * unit);
    try (Workspace workspace = Engine.of(backend).call()) {
      Bellman bellman = new Bellman(workspace, model, discount);
      PolicyEvaluation evaluation =
          method == MdpMethod.MPI
              ? new PolicyEvaluation(workspace, model, bellman, tolerance, driver)
              : null;
      HostPolicies host = new HostPolicies(model, bellman, driver);
      ValueIteration iteration = new ValueIteration(bellman, evaluation, host);
      Status status = driver.run(method.toString(), iteration, tolerance, MOST_STEPS);
      if (status == Status.STALLED && asked.isEmpty() && bellman.isAtLastDigit()) {
        status = Status.CONVERGED;
      }
      ValueEstimate estimate = bellman.best();
      if (status == Status.CONVERGED) {
        estimate = host.sharpen(estimate, tolerance);
      }
      model.settleAbsorbing(discount, estimate.values());
      long hostSteps = host.steps() + (evaluation == null ? 0 : evaluation.directSolves());
      return actions.result(estimate, 0, hostSteps, driver.finish(method.toString(), status));
    }
  }

  public static MdpResult sampled(
      CheckedProcess model, double discount, MdpOptions options, Driver driver) {
    Sampler sampler = new ModelSampler(model, driver.settings().seed());
    return sampled(sampler, discount, options, driver);
  }

  public static MdpResult sampled(
      Simulator simulator, double discount, MdpOptions options, Driver driver) {
    Sampler sampler = new SimulatorSampler(simulator, driver.settings().seed());
    return sampled(sampler, discount, options, driver);
  }

  private static MdpResult sampled(
      Sampler sampler, double discount, MdpOptions options, Driver driver) {
    Actions actions = sampler.actions();
    // Variances hold squares of the values.
    checkRange(actions, discount, 1e140);
    double range = actions.spread() > 0 ? actions.spread() : actions.scale();
    double usual = SAMPLED_TOLERANCE * (range > 0 ? range : 1) / (1 - discount);
    double tolerance = driver.settings().tolerance().orElse(usual);
    if (tolerance == 0) {
      throw new InvalidInputException("a sampled method needs a tolerance above 0");
    }
    boolean plain = options.method() == MdpMethod.PLAIN_SAMPLED;
    String name = (plain ? MdpMethod.PLAIN_SAMPLED : MdpMethod.SAMPLED).toString();
    Expectations expectations = new Expectations(sampler, options.failureProbability(), driver);
    VarianceReducedIteration iteration =
        new VarianceReducedIteration(actions, expectations, discount, tolerance, !plain);
    Status status = driver.run(name, iteration, tolerance, MOST_STEPS);
    if (status == Status.STALLED) {
      status = Objects.requireNonNullElse(driver.interruption(), status);
    }
    return actions.result(
        iteration.best(), expectations.samples(), driver.iterations(), driver.finish(name, status));
  }

  static void checkRange(Actions actions, double discount, double largest) {

    if (actions.scale() / (1 - discount) > largest) {
      throw new InvalidInputException(
          "with costs or rewards of size %s the values could pass %s; use larger units"
              .formatted(actions.scale(), largest));
    }
  }
}
