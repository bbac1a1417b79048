package io.sparsolve.recovery.internal;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.operator.Operator;
import org.jspecify.annotations.Nullable;

/** min ‖c − Ax‖ over a few columns, of which more and more can be left out. */
interface LeastSquares extends AutoCloseable {
  /** Factorises where the columns can be gathered from {@code source}, and iterates otherwise. */
  static LeastSquares over(Task task, Operator source, int[] columns) {
    RoughCopy rough = task.sensing.roughCopyFor(columns.length);
    if (rough != null && source.equals(task.sensing.operator())) {
      return new RoughGradients(task, rough, new SparseFit(columns, new double[columns.length], 1));
    }
    if (!task.sensing.canGather(columns.length)) {
      return new ConjugateGradients(task, source, columns, task.c);
    }
    NormalEquations equations = new NormalEquations(task, source, columns.length);
    equations.append(columns);
    return equations;
  }

  /** Solves. A column that was left out, or that depends on earlier ones, gets the value 0. */
  double[] solve();

  /** Returns c − Ax for the last solution. */
  Block residual();

  /** Leaves out every column whose entry is false, and takes back the others. */
  void keepOnly(boolean[] kept);

  /** Returns the inverse of the kept columns' Gram matrix, packed; null if that is too costly. */
  double @Nullable [] inverseGram();

  @Override
  void close();
}
