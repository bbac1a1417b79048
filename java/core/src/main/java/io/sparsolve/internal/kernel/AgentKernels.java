package io.sparsolve.internal.kernel;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Indices;
import io.sparsolve.internal.engine.Shapes;
import io.sparsolve.internal.loss.RowLoss;

/** What agents compute without talking. Each agent is one column of a block. */
public interface AgentKernels extends Kernels {

  /**
   * The agents' private data. Each sample is a column of {@code features}; agent i holds those from
   * {@code starts[i]} up to {@code starts[i + 1]}, which may be none.
   *
   * @param owners the agent of each sample
   * @param scratch a vector as long as {@code targets}, which the kernels may overwrite
   */
  record LocalData(Block features, Block targets, Indices starts, Indices owners, Block scratch) {
    /** Checks that {@code x} has a column for each agent. */
    public void requireShapes(Block x) {
      Shapes.same(features);
      Shapes.require(x, features.rows(), starts.length() - 1);
      Shapes.require(targets, features.columns(), 1);
      Shapes.same(targets, scratch);
      Shapes.check(owners.length() == features.columns(), "each sample needs an owner");
    }
  }

  /** Column i of out = weight·Σ loss′(aᵀxᵢ, y)·a over the samples (a, y) of agent i. */
  void gradients(RowLoss loss, double weight, LocalData samples, Block x, Block out);

  /** Entry i of out = weight·Σ loss(aᵀxᵢ, y) over the samples of agent i. */
  void losses(RowLoss loss, double weight, LocalData samples, Block x, Block out);

  /** The penalty Σ l1ⱼ·|xⱼ| + ½·l2ⱼ·xⱼ², whose weights are vectors with an entry for each row. */
  record ElasticNet(Block l1, Block l2) {
    /** Checks the other arguments of {@link #descend} against these. */
    public void requireShapes(
        Block point, Block gradient, Block dual, Block x, Block previous, Block total) {
      Shapes.same(x, point, gradient, dual, previous, total);
      Shapes.require(l1, x.rows(), 1);
      Shapes.same(l1, l2);
    }
  }

  /**
   * Moves x to {@code previous} and adds it to {@code total}, and then sets x = soft(point −
   * step·(gradient + dual), step·l1)/(1 + step·l2). {@code point} may be x.
   */
  void descend(
      double step,
      ElasticNet penalty,
      Block point,
      Block gradient,
      Block dual,
      Block x,
      Block previous,
      Block total);
}
