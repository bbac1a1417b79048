package io.sparsolve.ipad.internal;

import io.sparsolve.HostMatrix;
import io.sparsolve.InvalidInputException;
import io.sparsolve.Prox;
import io.sparsolve.Status;
import io.sparsolve.internal.driver.Driver;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.DenseKernels;
import io.sparsolve.internal.kernel.VectorKernels;
import io.sparsolve.ipad.IpadResult;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;

/** Non-negative matrix factorisation as an IPAD problem: min ½‖A − WVᵀ‖² over W ≥ 0 and V ≥ 0. */
public final class NonNegativeFactors {
  private static final Criterion CRITERION = new Criterion(0.02, 0.009, 20);
  private static final int TILE_ENTRIES = 1 << 20;

  private final DenseKernels dense;
  private final VectorKernels vectors;
  private final Totals totals;
  private final Block a;
  private final Block w;
  private final Block v;
  private final Block residuals;
  private final Alternation alternation;

  public NonNegativeFactors(Workspace workspace, Block matrix, int rank, long seed) {
    if (rank < 1 || matrix.size() == 0) {
      throw new InvalidInputException(
          "cannot factorise a "
              + matrix.rows()
              + "x"
              + matrix.columns()
              + " matrix at rank "
              + rank);
    }
    dense = workspace.kernels(DenseKernels.class);
    vectors = workspace.kernels(VectorKernels.class);
    a = workspace.columnMajor(matrix);
    totals = new Totals(workspace, a.columns());
    double squares = totals.squares(a);
    if (!Double.isFinite(squares)) {
      throw new InvalidInputException("the matrix has entries that are not finite, or too large");
    }
    // Uniform factors whose product has entries of about A's size.
    double largest = 2 * Math.sqrt(Math.sqrt(squares / a.size()) / rank);
    SplittableRandom random = new SplittableRandom(seed);
    w = workspace.block(a.rows(), rank);
    v = workspace.block(a.columns(), rank);
    w.write(random.doubles(w.size()).map(u -> largest * u).toArray());
    v.write(random.doubles(v.size()).map(u -> largest * u).toArray());
    residuals = workspace.block(a.rows(), Math.clamp(TILE_ENTRIES / a.rows(), 1, a.columns()));
    alternation =
        new Alternation(
            List.of(update(workspace, w, a, v), update(workspace, v, a.transpose(), w)),
            this::objective,
            squares / 2);
  }

  public IpadResult solve(Driver driver) {
    double tolerance = driver.settings().tolerance().orElse(Alternation.TOLERANCE);
    Status status = driver.run("ipad-admm", alternation, tolerance, Alternation.STEP_LIMIT);
    List<HostMatrix> blocks = List.of(w.toHost(), v.toHost().transpose());
    return new IpadSolution(blocks, alternation.objective(), driver.finish("ipad-admm", status));
  }

  /** The step of x in ½‖target − x·otherᵀ‖². */
  private Supplier<Move> update(Workspace workspace, Block x, Block target, Block other) {
    QuadraticSubproblem problem = new QuadraticSubproblem(workspace, x, Prox.nonNegative());
    AdmmScheme scheme = new AdmmScheme(workspace, problem);
    return () -> {
      dense.multiply(1, other.transpose(), other, 0, problem.gram());
      dense.multiply(1, target, other, 0, problem.cross());
      return InexactStep.take(problem, CRITERION, scheme);
    };
  }

  private double objective() {
    double squares = 0;
    for (int first = 0; first < a.columns(); first += residuals.columns()) {
      int count = Math.min(residuals.columns(), a.columns() - first);
      Block residual = residuals.columnRange(0, count);
      vectors.copy(a.columnRange(first, count), residual);
      dense.multiply(-1, w, v.rowRange(first, count).transpose(), 1, residual);
      squares += totals.squares(residual);
    }
    return squares / 2;
  }
}
