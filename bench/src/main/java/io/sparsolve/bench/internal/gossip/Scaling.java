package io.sparsolve.bench.internal.gossip;

import io.sparsolve.Backend;
import io.sparsolve.HostMatrix;
import io.sparsolve.bench.internal.Bench;
import io.sparsolve.bench.internal.Reply;
import io.sparsolve.bench.internal.ResultTable;
import io.sparsolve.bench.internal.Timing;
import io.sparsolve.gossip.GossipOptions;
import io.sparsolve.gossip.GossipProblem;
import io.sparsolve.gossip.Graph;
import io.sparsolve.gossip.internal.GossipSolver;
import io.sparsolve.gossip.internal.NetworkProblem;
import io.sparsolve.gossip.internal.Topology;
import io.sparsolve.internal.engine.Engine;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.io.MatrixFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.SplittableRandom;
import java.util.function.Supplier;

/** Time and memory against the number of edges, with the work of each agent held fixed. */
final class Scaling {
  private static final int DIMENSION = 16;
  private static final int ROWS_PER_AGENT = 4;
  private static final int MEAN_DEGREE = 6;
  private static final int ROUNDS = 5;
  private static final double L1 = 0.001;

  private Scaling() {}

  static void measure(Bench bench) throws IOException {
    int[] sizes = bench.quick() ? new int[] {1000} : new int[] {12_500, 25_000, 50_000, 100_000};
    ResultTable table = bench.table("One step on random graphs of mean degree " + MEAN_DEGREE);
    for (int agents : sizes) {
      SplittableRandom random = new SplittableRandom(bench.seed());
      int rows = agents * ROWS_PER_AGENT;
      double[] entries = random.doubles((long) rows * DIMENSION, -1, 1).toArray();
      HostMatrix features = HostMatrix.ofColumns(entries, rows, DIMENSION);
      double[] targets = random.doubles(rows).toArray();
      Graph graph = Graph.erdosRenyi(agents, MEAN_DEGREE, bench.seed());
      GossipProblem problem = GossipProblem.leastSquares(features, targets).withElasticNet(L1, 0);
      for (Backend backend : bench.backends()) {
        Timing step = timeStep(bench, backend, graph, problem);
        ResultTable.Row row = table.ours(agents + " agents, " + backend.name(), step);
        row.put("edges", graph.edges()).put("ns_per_edge", 1e9 * step.median() / graph.edges());
        addFreshRun(bench, backend, features, targets, row);
      }
    }
    table.note(
        "Each agent has %s rows of %s features, and K = %s. Set-up, with the spectrum, and peak host memory are those of a fresh command."
            .formatted(ROWS_PER_AGENT, DIMENSION, ROUNDS));
  }

  /** Times runs of steps that each end in one check, which waits for a GPU. */
  private static Timing timeStep(Bench bench, Backend backend, Graph graph, GossipProblem problem) {
    int steps = 5;
    GossipOptions options = GossipOptions.defaults().withRounds(ROUNDS).withCheckInterval(steps);
    try (Workspace workspace = Engine.of(backend).scope()) {
      GossipSolver solver =
          new GossipSolver(workspace, Topology.of(graph), NetworkProblem.of(problem), options);
      double[] measures = new double[solver.measures().size()];
      solver.step(measures);
      Supplier<double[]> job =
          () -> {
            for (int step = 0; step < steps; step++) {
              solver.step(measures);
            }
            return measures;
          };
      return bench.time(job).timing().per(steps);
    }
  }

  private static void addFreshRun(
      Bench bench, Backend backend, HostMatrix features, double[] targets, ResultTable.Row row)
      throws IOException {
    Path x = bench.scratch().resolve("scaling_features.npy");
    Path y = bench.scratch().resolve("scaling_targets.npy");
    MatrixFiles.write(x, features);
    MatrixFiles.writeVector(y, HostMatrix.ofVector(targets));
    try (PeakMemory memory = new PeakMemory()) {
      Reply reply =
          bench.fresh(
              backend,
              "gossip",
              x,
              y,
              "--graph=er:" + targets.length / ROWS_PER_AGENT + ":" + MEAN_DEGREE,
              "--seed=" + bench.seed(),
              "--no-intercept",
              "--l1=" + L1,
              "--rounds=" + ROUNDS,
              "--max-iter=2");
      row.put("setup_seconds", reply.number("setup_seconds"));
      if (memory.bytes() > 0) {
        row.put("peak_MiB", memory.bytes() >> 20);
      }
    }
  }
}
