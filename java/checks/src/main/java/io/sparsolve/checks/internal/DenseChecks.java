package io.sparsolve.checks.internal;

import io.sparsolve.checks.internal.Trial.Shape;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.kernel.DenseKernels;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

final class DenseChecks implements CheckSuite {
  /** Large enough to be cut into chunks for threads, or to need several rounds of a grid. */
  private static final List<Shape> SHAPES =
      Stream.concat(Trial.SHAPES.stream(), Stream.of(new Shape(259, 523))).toList();

  @Override
  public List<CrossCheck> checks() {
    return List.of(
        eachShape("dense.multiply", DenseChecks::multiply),
        eachShape("dense.multiplySparse", DenseChecks::multiplySparse),
        eachShape("dense.gram", DenseChecks::gram),
        eachShape("dense.columnSquares", DenseChecks::columnSquares),
        eachShape("dense.adjointWithSquares", DenseChecks::adjointWithSquares));
  }

  private static CrossCheck eachShape(String name, BiConsumer<Trial, Block> body) {
    return new CrossCheck(
        name,
        trial -> {
          for (Shape shape : trial.isLarge() ? trial.shapes() : SHAPES) {
            body.accept(
                trial, trial.gaussian(shape.rows(), shape.columns(), /* transposed= */ false));
            body.accept(
                trial, trial.gaussian(shape.rows(), shape.columns(), /* transposed= */ true));
          }
        });
  }

  private static void multiply(Trial trial, Block a) {
    DenseKernels dense = trial.kernels(DenseKernels.class);
    for (int width : new int[] {1, 9}) {
      Block fresh = trial.output(a.rows(), width);
      dense.multiply(1.5, a, trial.gaussian(a.columns(), width), 0, fresh);
      trial.agree(fresh);
      Block updated = trial.gaussian(a.rows(), width);
      dense.multiply(
          -1, a, trial.gaussian(a.columns(), width, /* transposed= */ true), 0.5, updated);
      trial.agree(updated);
    }
  }

  private static void multiplySparse(Trial trial, Block a) {
    for (double density : new double[] {0, 0.03, 0.6}) {
      Block y = trial.output(a.rows(), 1);
      trial.kernels(DenseKernels.class).multiplySparse(a, trial.sparse(a.columns(), 1, density), y);
      trial.agree(y);
    }
  }

  private static void gram(Trial trial, Block whole) {
    Block a = whole.view(0, Math.min(whole.rows(), 20_011), 0, Math.min(whole.columns(), 101));
    Block fresh = trial.output(a.columns(), a.columns());
    trial.kernels(DenseKernels.class).gram(2, a, 0, fresh);
    trial.agree(fresh);
    Block updated = trial.gaussian(a.columns(), a.columns());
    trial.kernels(DenseKernels.class).gram(-1, a, 3, updated);
    trial.agree(updated);
    Block both = trial.output(a.columns(), a.columns());
    trial.kernels(DenseKernels.class).multiply(2, a.transpose(), a, 0, both);
    trial.agree(both);
  }

  private static void columnSquares(Trial trial, Block a) {
    Block squares = trial.output(a.columns(), 1);
    trial.kernels(DenseKernels.class).columnSquares(a, squares);
    trial.agree(squares);
  }

  private static void adjointWithSquares(Trial trial, Block a) {
    Block x = trial.output(a.columns(), 1);
    Block squares = trial.output(a.columns(), 1);
    trial
        .kernels(DenseKernels.class)
        .adjointWithSquares(a, trial.gaussian(a.rows(), 1), x, squares);
    trial.agree(x);
    trial.agree(squares);
  }
}
