package io.sparsolve.ipad;

import io.sparsolve.Backend;
import io.sparsolve.InvalidInputException;
import io.sparsolve.Matrix;
import io.sparsolve.Settings;
import io.sparsolve.internal.driver.Driver;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Engine;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.ipad.internal.HostProblem;
import io.sparsolve.ipad.internal.NonNegativeFactors;
import java.util.List;

/**
 * IPAD (Wang, Liu, Song and Su) minimises Σ fᵢ(xᵢ) + H(x), where H is smooth and neither it nor any
 * fᵢ need be convex. It updates the blocks in turn, and every round lowers the objective. It stops
 * once the relative change of each block and of the objective is within the tolerance, by default
 * 10⁻⁴. Its listener sees the measures {@code change}, {@code objective} and {@code inner_steps}.
 *
 * {@snippet :
 * IpadResult result = Ipad.solve(backend, coupling, List.of(
 *     Variable.of(x, Prox.l0(0.1)),
 *     Variable.of(y, Prox.unitColumns()).withInexactSteps(1, 0.4, 20)), Settings.defaults());
 * }
 */
public final class Ipad {
  private Ipad() {}

  /** Minimises H plus each variable's function. H runs on the host, and the rest on the backend. */
  public static IpadResult solve(
      Backend backend, Coupling coupling, List<Variable> variables, Settings settings) {
    if (variables.isEmpty()) {
      throw new InvalidInputException("IPAD needs at least one block");
    }
    Driver driver = new Driver(backend, settings);
    try (Workspace workspace = Engine.of(backend).call()) {
      HostProblem problem = new HostProblem(workspace, coupling, variables.size());
      for (Variable variable : variables) {
        problem.add(variable.start(), variable.function(), variable.criterion(), variable.scheme());
      }
      return problem.solve(driver);
    }
  }

  /** Another name for {@link #solve}. */
  public static IpadResult minimise(
      Backend backend, Coupling coupling, List<Variable> variables, Settings settings) {
    return solve(backend, coupling, variables, settings);
  }

  /**
   * Minimises ½‖A − WH‖² over non-negative W and H, wholly on A's backend, with ADMM as the inner
   * scheme of both. The result's blocks are W, which has {@code rank} columns, and H.
   */
  public static IpadResult factoriseNonNegative(Matrix a, int rank, Settings settings) {
    Driver driver = new Driver(a.backend(), settings);
    try (Workspace workspace = Workspace.beside(a)) {
      return new NonNegativeFactors(workspace, Block.of(a), rank, settings.seed()).solve(driver);
    }
  }
}
