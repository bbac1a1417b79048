package io.sparsolve.gossip.internal;

import io.sparsolve.InvalidInputException;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.AgentKernels;
import io.sparsolve.internal.kernel.ReductionKernels;
import io.sparsolve.internal.kernel.VectorKernels;
import io.sparsolve.internal.prox.ProxMap;
import io.sparsolve.internal.prox.ProxSource;
import java.util.ArrayList;
import java.util.List;

/** The agents' penalties gᵢ on a backend. An elastic net is fused with the gradient step. */
final class Penalties {
  /** Consecutive agents with the same prox, which is applied to all of them at once. */
  private record Group(int first, int count, ProxMap map) {}

  private final AgentKernels kernels;
  private final VectorKernels vectors;
  private final ReductionKernels reductions;
  private final AgentKernels.ElasticNet net;
  private final List<Group> groups = new ArrayList<>();
  private final int penalisedRows;
  private final Block row;

  Penalties(
      Workspace workspace, NetworkProblem.Charges penalty, AgentUnits coordinates, int agents) {
    List<ProxSource> proxes = penalty.proxes();
    if (!penalty.shared() && proxes.size() != agents) {
      throw new InvalidInputException(
          "the graph has " + agents + " nodes, but there are " + proxes.size() + " penalties");
    }
    kernels = workspace.kernels(AgentKernels.class);
    vectors = workspace.kernels(VectorKernels.class);
    reductions = workspace.kernels(ReductionKernels.class);
    net =
        new AgentKernels.ElasticNet(
            workspace.vector(coordinates.l1Weights(penalty.l1())),
            workspace.vector(coordinates.l2Weights(penalty.l2())));
    penalisedRows = coordinates.features();
    row = workspace.block(1, agents);
    int first = 0;
    for (int end = 1; end <= proxes.size(); end++) {
      if (end == proxes.size() || !proxes.get(end).equals(proxes.get(first))) {
        int count = penalty.shared() ? agents : end - first;
        groups.add(
            new Group(first, count, proxes.get(first).bind(workspace, penalisedRows, count)));
        first = end;
      }
    }
  }

  /**
   * Moves x to {@code previous} and adds it to {@code total}, and then sets xᵢ = prox of step·gᵢ at
   * point − step·(gradient + dual).
   */
  void descend(
      double step, Block point, Block gradient, Block dual, Block x, Block previous, Block total) {
    kernels.descend(step, net, point, gradient, dual, x, previous, total);
    if (!groups.isEmpty()) {
      vectors.fill(step, row);
    }
    for (Group group : groups) {
      Block own = x.view(0, penalisedRows, group.first(), group.count());
      group.map().apply(own, row.columnRange(group.first(), group.count()), own);
    }
  }

  /** Writes each gᵢ(xᵢ) to a row, using {@code scratch}, which has the shape of x. */
  void values(Block x, Block scratch, Block out) {
    if (groups.isEmpty()) {
      vectors.zip(VectorKernels.Binary.MULTIPLY, x, net.l1(), scratch);
      reductions.reduce(ReductionKernels.Reduction.SUM_ABS, scratch, out);
      vectors.zip(VectorKernels.Binary.MULTIPLY, x, net.l2(), scratch);
      reductions.dots(scratch, x, row);
      vectors.combine(1, out, 0.5, row, out);
    }
    for (Group group : groups) {
      Block own = x.view(0, penalisedRows, group.first(), group.count());
      group.map().value(own, out.columnRange(group.first(), group.count()));
    }
  }
}
