package io.sparsolve.gossip.internal;

import io.sparsolve.InvalidInputException;
import io.sparsolve.gossip.LocalFunction;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.VectorKernels;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;

/** The caller's own functions, which are evaluated on the host. */
final class FunctionLosses implements LocalLosses {
  private final List<LocalFunction> functions;
  private final DoubleSummaryStatistics curvatures = new DoubleSummaryStatistics();
  private final VectorKernels vectors;
  private final double[] point;
  private final double[] gradient;
  private final double[] gradients;
  private final double[] values;
  private final Block uploadedValues;

  FunctionLosses(Workspace workspace, NetworkProblem.Functions source, int agents) {
    functions = source.functions();
    if (functions.size() != agents) {
      throw new InvalidInputException(
          "the graph has " + agents + " nodes, but there are " + functions.size() + " functions");
    }
    for (int agent = 0; agent < agents; agent++) {
      double lipschitz = functions.get(agent).lipschitz();
      if (!(lipschitz >= 0) || Double.isInfinite(lipschitz)) {
        throw new InvalidInputException(
            "the Lipschitz constant of agent %s must be finite and at least 0, not %s"
                .formatted(agent, lipschitz));
      }
      curvatures.accept(lipschitz);
    }
    vectors = workspace.kernels(VectorKernels.class);
    point = new double[source.dimension()];
    gradient = new double[point.length];
    gradients = new double[Math.multiplyExact(point.length, agents)];
    values = new double[agents];
    uploadedValues = workspace.block(1, agents);
  }

  @Override
  public void gradients(Block x, Block out) {
    evaluate(x);
    out.write(gradients);
  }

  @Override
  public void values(Block x, Block out) {
    evaluate(x);
    uploadedValues.write(values);
    vectors.copy(uploadedValues, out);
  }

  @Override
  public double localCurvature() {
    return curvatures.getMax() > 0 ? curvatures.getMax() : 1;
  }

  @Override
  public double meanCurvature() {
    return curvatures.getMax() > 0 ? curvatures.getAverage() : 1;
  }

  @Override
  public long setupProducts() {
    return 0;
  }

  @Override
  public boolean startAtZero() {
    return false;
  }

  @Override
  public boolean separates(double meanLoss) {
    return false;
  }

  private void evaluate(Block x) {
    double[] points = x.toArray();
    for (int agent = 0; agent < values.length; agent++) {
      System.arraycopy(points, agent * point.length, point, 0, point.length);
      Arrays.fill(gradient, 0);
      values[agent] = functions.get(agent).evaluate(point, gradient);
      System.arraycopy(gradient, 0, gradients, agent * point.length, point.length);
    }
  }
}
