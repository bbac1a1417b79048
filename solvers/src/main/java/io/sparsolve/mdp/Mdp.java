package io.sparsolve.mdp;

import io.sparsolve.Backend;
import io.sparsolve.InvalidInputException;
import io.sparsolve.Settings;
import io.sparsolve.internal.driver.Driver;
import io.sparsolve.mdp.internal.BackwardInduction;
import io.sparsolve.mdp.internal.CheckedProcess;
import io.sparsolve.mdp.internal.MdpSolver;
import io.sparsolve.mdp.internal.ShortestPaths;

/**
 * Solves Markov decision processes: v(i) = min over i's actions j of cⱼ + γ·pⱼᵀv.
 *
 * {@snippet :
 * try (Backend backend = Backend.auto()) {
 *   MdpResult result = Mdp.solve(backend, DecisionProcess.ofCosts(starts, transitions, costs), 0.99);
 *   int action = result.policy()[0];
 * }
 * }
 *
 * <p>The tolerance of the {@link Settings} is the {@link MdpResult#errorBound() error bound} to
 * reach, in the units of the costs. Without one, the exact methods reach 10⁻⁹, or less if the costs
 * are below 1, or the last digits of a double if the values are too large for that. The sampled
 * methods reach a hundredth of the range that the values could span.
 */
public final class Mdp {
  private Mdp() {}

  /** Solves a process by modified policy iteration. The discount γ lies in [0, 1]. */
  public static MdpResult solve(Backend backend, DecisionProcess process, double discount) {
    return solve(backend, process, discount, MdpOptions.defaults(), Settings.defaults());
  }

  /** Solves a process by any method. The discount γ lies in [0, 1]. */
  public static MdpResult solve(
      Backend backend,
      DecisionProcess process,
      double discount,
      MdpOptions options,
      Settings settings) {
    Driver driver = new Driver(backend, settings);
    CheckedProcess model = process.model();
    MdpSolver.check(discount, options);
    if (options.horizon().isPresent()) {
      return BackwardInduction.solve(
          backend, model, discount, options.horizon().getAsInt(), driver);
    }
    if (discount == 1) {
      return ShortestPaths.solve(model, process.names(), driver);
    }
    return switch (options.method()) {
      case AUTO, MPI -> MdpSolver.exact(backend, model, discount, MdpMethod.MPI, driver);
      case VI -> MdpSolver.exact(backend, model, discount, MdpMethod.VI, driver);
      case SAMPLED, PLAIN_SAMPLED -> MdpSolver.sampled(model, discount, options, driver);
    };
  }

  /** Solves a process that can only be sampled. It runs on the host, where the simulator is. */
  public static MdpResult solve(
      Simulator simulator, double discount, MdpOptions options, Settings settings) {
    if (options.method() == MdpMethod.MPI || options.method() == MdpMethod.VI) {
      throw new InvalidInputException(
          options.method() + " needs the probabilities; a simulator takes a sampled method");
    }
    MdpSolver.check(discount, options.withMethod(MdpMethod.SAMPLED));
    try (Backend host = Backend.cpu()) {
      return MdpSolver.sampled(simulator, discount, options, new Driver(host, settings));
    }
  }
}
