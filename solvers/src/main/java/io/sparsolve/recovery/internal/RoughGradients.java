package io.sparsolve.recovery.internal;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.VectorKernels;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Least squares on a large support, by iterative refinement. Conjugate gradients on the {@link
 * RoughCopy} find each correction, and A itself gives the residual that it is to remove.
 */
final class RoughGradients implements LeastSquares {
  private static final int MOST_ROUNDS = 16;
  private static final int MOST_STEPS = 60;

  private final Task task;
  private final RoughCopy rough;
  private final int[] columns;
  private final Workspace workspace;
  private final VectorKernels vectors;
  private final Block mask;
  private final Block x;
  private final Block g;
  private final Block p;
  private final Block bend;
  private final Block r;
  private final Block image;
  private final Block zero;

  /** Starts from the values of a fit on its support. */
  RoughGradients(Task task, RoughCopy rough, SparseFit start) {
    this.task = task;
    this.rough = rough;
    columns = start.support();
    workspace = task.workspace.scope();
    vectors = task.vectors;
    int s = task.sensing.columns();
    mask = workspace.zeros(s, 1);
    x = workspace.copyOf(workspace.vector(start.dense(s)));
    g = workspace.block(s, 1);
    p = workspace.block(s, 1);
    bend = workspace.block(s, 1);
    r = workspace.block(task.sensing.rows(), 1);
    image = workspace.block(r.rows(), 1);
    zero = workspace.zeros(r.rows(), 1);
    task.put(columns, DoubleStream.generate(() -> 1).limit(columns.length).toArray(), mask);
  }

  /** Returns the share of A·weights that the support cannot fit, to the accuracy of the copy. */
  double missedShare(Block weights) {
    rough.sweep(weights, zero, r, g);
    double whole = task.norm(r);
    correct(0.03);
    return task.norm(r) / whole;
  }

  @Override
  public double[] solve() {
    double epsilon = workspace.precision().epsilon();
    double before = Double.POSITIVE_INFINITY;
    for (int round = 0; ; round++) {
      task.sensing.operator().applySparse(x, r);
      vectors.combine(1, task.c, -1, r, r);
      double length = task.norm(r);
      if (length <= 3 * epsilon
          || (length <= 64 * epsilon && 2 * length > before)
          || round == MOST_ROUNDS
          || task.driver.interruption() != null) {
        break;
      }
      // While the residual is vanishing, so does the error of a rough gradient.
      if (5 * length < before) {
        vectors.fill(0, p);
        rough.sweep(p, r, r, g);
      } else {
        task.sensing.operator().applyAdjoint(r, g);
        vectors.zip(VectorKernels.Binary.MULTIPLY, g, mask, g);
        if (task.norm(g) <= Math.max(epsilon, 1e-5 * length)) {
          break;
        }
      }
      correct(Math.max(rough.roughness(), epsilon / (2 * length)));
      before = length;
    }
    double[] all = x.toArray();
    return Arrays.stream(columns).mapToDouble(j -> all[j]).toArray();
  }

  /** Moves x and r until the gradient g has fallen to this share of its length. */
  private void correct(double share) {
    vectors.zip(VectorKernels.Binary.MULTIPLY, g, mask, g);
    vectors.copy(g, p);
    double squares = Math.pow(task.norm(g), 2);
    double enough = share * share * squares;
    for (int i = 0; i < MOST_STEPS && squares > enough && task.driver.interruption() == null; i++) {
      // The sweep gives −Ap and −AᵀAp.
      rough.sweep(p, zero, image, bend);
      double length = squares / Math.max(Math.pow(task.norm(image), 2), Double.MIN_NORMAL);
      vectors.combine(1, x, length, p, x);
      vectors.combine(1, r, length, image, r);
      vectors.combine(1, g, length, bend, g);
      vectors.zip(VectorKernels.Binary.MULTIPLY, g, mask, g);
      double next = Math.pow(task.norm(g), 2);
      vectors.combine(1, g, next / squares, p, p);
      squares = next;
    }
  }

  @Override
  public Block residual() {
    return r;
  }

  @Override
  public void keepOnly(boolean[] kept) {
    task.put(
        columns, IntStream.range(0, kept.length).mapToDouble(i -> kept[i] ? 1 : 0).toArray(), mask);
    vectors.zip(VectorKernels.Binary.MULTIPLY, x, mask, x);
  }

  @Override
  public void close() {
    workspace.close();
  }
}
