package io.sparsolve.fit.internal.workingset;

import io.sparsolve.fit.internal.objective.Curvature;
import io.sparsolve.fit.internal.objective.Design;
import io.sparsolve.fit.internal.objective.MeanLoss;
import io.sparsolve.internal.operator.Operator;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * The scaled features of a working set, as the columns of a matrix S. Each has a slot; vectors over
 * the slots are exactly as long as the set.
 */
public interface WorkingColumns extends AutoCloseable {
  /**
   * Returns an empty set. With {@code gram}, dense columns keep their whole Hessian at any size.
   */
  static WorkingColumns of(Design design, MeanLoss loss, boolean gram) {
    Supplier<WorkingColumns> single =
        () ->
            design.isSparse()
                ? new SparseColumns(design)
                : new DenseColumns(design, loss.isQuadratic(), gram);
    return loss.width() == 1
        ? single.get()
        : new ClassColumns(design, Stream.generate(single).limit(loss.width()).toList());
  }

  /**
   * Moves the column of slot {@code kept[k]}, which is at least k, to slot k, and drops the rest.
   */
  void keep(int[] kept);

  /** Fetches features into the next slots. */
  void add(int[] features);

  /** Returns Su. */
  double[] products(double[] u);

  /** Returns Sᵀr. */
  double[] gradient(double[] r);

  /** Returns S, or Sᵀ, times each of several vectors. */
  default List<double[]> times(List<double[]> inputs, boolean transposed) {
    return inputs.stream().map(input -> transposed ? gradient(input) : products(input)).toList();
  }

  /** Returns what was taken off the entries of a slot's column, and is owed to the intercept. */
  double offset(int slot);

  /** Sets H, which stays until it is set again. A set for one class takes that class's diagonal. */
  void weigh(Curvature curvature, int ofClass);

  /** Returns the quadratic with the Hessian SᵀHS. */
  Quadratic quadratic();

  /** Returns what a sweep costs, in the units of {@link Operator#cost}. */
  long sweepCost();

  @Override
  void close();
}
