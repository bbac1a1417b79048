package io.sparsolve.recovery.internal;

import io.sparsolve.HostSparseMatrix;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.operator.Operator;
import java.util.List;

/** min ‖c − Ax‖ over a few columns, of which more and more can be left out. */
interface LeastSquares extends AutoCloseable {
  /** The square matrix of these entries, for the columns at these positions. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed once made.
  record InversePart(int[] positions, double[] entries) {}

  /** Factorises where the columns can be gathered from {@code source}, and iterates otherwise. */
  static LeastSquares over(Task task, Operator source, int[] columns) {
    RoughCopy rough = task.sensing.roughCopyFor(columns.length);
    if (rough != null && source.equals(task.sensing.operator())) {
      return new RoughGradients(task, rough, new SparseFit(columns, new double[columns.length], 1));
    }
    HostSparseMatrix sparse =
        task.sensing.prefersSparse(columns.length) ? source.sparseColumns(columns) : null;
    if (sparse != null) {
      return new ClusteredEquations(task, sparse);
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

  /**
   * Returns the kept columns' inverse Gram matrix as diagonal blocks, or none if that is too
   * costly.
   */
  default List<InversePart> inverseGram() {
    return List.of();
  }

  @Override
  void close();
}
