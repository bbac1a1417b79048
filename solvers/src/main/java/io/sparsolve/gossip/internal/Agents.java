package io.sparsolve.gossip.internal;

import io.sparsolve.HostMatrix;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Workspace;

/** The agents' private functions, and the state that every method keeps: a column for each. */
final class Agents {
  final int count;
  final AgentUnits coordinates;
  final LocalLosses losses;
  final Penalties penalties;

  /** The latest iterates, which start in agreement at 0. */
  final Block x;

  final Block previous;

  /** The gradients that the latest step used. */
  final Block gradient;

  /** The multipliers ν, which sum to zero over the agents. */
  final Block dual;

  /** The sum of all iterates before the latest. */
  final Block total;

  Agents(Workspace workspace, NetworkProblem problem, int count, long seed) {
    this.count = count;
    switch (problem.smooth()) {
      case Rows rows -> {
        HostMatrix features = rows.features.toDense();
        coordinates = AgentUnits.standardising(rows, features, problem.penalty());
        losses = new SampleLosses(workspace, rows, features, coordinates, count, seed);
      }
      case NetworkProblem.Functions functions -> {
        coordinates = AgentUnits.identity(functions.dimension());
        losses = new FunctionLosses(workspace, functions, count);
      }
    }
    penalties = new Penalties(workspace, problem.penalty(), coordinates, count);
    int dimension = coordinates.dimension();
    x = workspace.zeros(dimension, count);
    previous = workspace.zeros(dimension, count);
    gradient = workspace.zeros(dimension, count);
    dual = workspace.zeros(dimension, count);
    total = workspace.zeros(dimension, count);
  }
}
