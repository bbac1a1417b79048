package io.sparsolve.bench.internal.papers;

import io.sparsolve.bench.internal.Bench;
import io.sparsolve.bench.internal.ResultTable;
import io.sparsolve.bench.internal.papers.Claims.Claim;
import io.sparsolve.gossip.Gossip;
import io.sparsolve.gossip.GossipMethod;
import io.sparsolve.gossip.GossipOptions;
import io.sparsolve.gossip.GossipResult;
import io.sparsolve.gossip.Graph;
import io.sparsolve.gossip.internal.SpikeProblem;
import io.sparsolve.plot.internal.Chart;
import io.sparsolve.plot.internal.Figure;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** Section IV of the Chebyshev gossip paper: Figures 1 and 2. */
final class GossipFigures {
  private static final int QUICK_AGENTS = 16;
  private static final int STEPS = 6000;
  private static final int QUICK_STEPS = 600;
  private static final int POINTS = 300;

  /** The primal step, as a fraction of 1/L. The paper gives none. */
  private static final double STEP = 0.9;

  private static final Claim FEWER_GRADIENTS =
      new Claim(
          "Five rounds of gossip halve the gradients",
          "Extra rounds help only while mixing, and not the gradient step, is what limits"
              + " progress.");
  private static final Claim CONSENSUS =
      new Claim(
          "Five rounds of gossip reach consensus sooner",
          "A graph that already mixes well has little to gain from extra rounds.");

  private GossipFigures() {}

  static void chain(Study study) {
    draw(study, "Gossip Figure 1, a chain", Graph.chain(agents(study)), Map.of(1, 5000, 5, 2500));
  }

  static void randomGraph(Study study) {
    Graph graph = Graph.erdosRenyi(agents(study), 3, study.bench().seed());
    draw(study, "Gossip Figure 2, a random graph of mean degree 3", graph, Map.of());
  }

  private static int agents(Study study) {
    return study.bench().quick() ? QUICK_AGENTS : SpikeProblem.AGENTS;
  }

  private static void draw(
      Study study, String title, Graph graph, Map<Integer, Integer> published) {
    Bench bench = study.bench();
    ResultTable table = bench.table(title);
    int agents = agents(study);
    SpikeProblem spikes =
        bench.quick()
            ? new SpikeProblem(4 * agents, 80, 3, bench.seed())
            : SpikeProblem.ofPaper(bench.seed());
    double optimum =
        Gossip.solve(study.firstBackend(), Graph.chain(1), spikes.problem()).objective();
    // The paper's agents sum their rows' losses, where ours take the mean.
    double rowsPerAgent = (double) spikes.targets().length / agents;
    String axis = "gradients per agent";
    Chart suboptimality = new Chart("(a) Average suboptimality", axis, "|epsilon 1|").logY();
    Chart disagreement = new Chart("(b) Total disagreement", axis, "epsilon 2").logY();
    List<Double> needed = new ArrayList<>();
    List<Double> apart = new ArrayList<>();
    for (int rounds : new int[] {1, 5}) {
      GossipResult result =
          Gossip.solve(study.firstBackend(), graph, spikes.problem(), options(study, rounds));
      double[] steps = Arrays.stream(result.tracedSteps()).asDoubleStream().toArray();
      double[] first =
          Arrays.stream(result.suboptimality(optimum))
              .map(gap -> rowsPerAgent * Math.abs(gap))
              .toArray();
      double[] second = result.disagreement();
      suboptimality.line("K = " + rounds, steps, first);
      disagreement.line("K = " + rounds, steps, second);
      needed.add(stepsToStayBelow(steps, first, 0.1 * rowsPerAgent * optimum));
      apart.add(second[second.length - 1]);
      ResultTable.Row row = table.row("K = " + rounds);
      row.put("last_epsilon_1", first[first.length - 1]).put("last_epsilon_2", apart.getLast());
      row.put("gradients_to_0.1", needed.getLast());
      if (!bench.quick() && published.containsKey(rounds)) {
        row.put("published_gradients", published.get(rounds));
      }
    }
    table.note(
        "An accuracy of 0.1 is read as |epsilon 1| staying below a tenth of the agents' mean objective at the optimum.");
    bench.figure(study.name(), Figure.of(suboptimality, disagreement));
    String name = published.isEmpty() ? "random graph" : "chain";
    study
        .claims()
        .judge(
            FEWER_GRADIENTS,
            2 * needed.get(1) <= needed.get(0),
            "%s: %.0f against %.0f",
            name,
            needed.get(1),
            needed.get(0));
    // The paper claims this for the random graph alone.
    if (published.isEmpty()) {
      study
          .claims()
          .judge(
              CONSENSUS,
              apart.get(1) < apart.get(0),
              "%s: %.1e against %.1e",
              name,
              apart.get(1),
              apart.get(0));
    }
  }

  private static GossipOptions options(Study study, int rounds) {
    int steps = study.bench().quick() ? QUICK_STEPS : STEPS;
    return GossipOptions.defaults()
        .withMethod(GossipMethod.CHEBYSHEV)
        .withRounds(rounds)
        .withStep(STEP)
        .withCheckInterval(steps / POINTS)
        .withSettings(study.settings().withMaxIterations(steps));
  }

  /** Returns the step from which a trace stays below a level, or infinity if it ends above it. */
  private static double stepsToStayBelow(double[] steps, double[] trace, double level) {
    int from = trace.length;
    while (from > 0 && trace[from - 1] < level) {
      from--;
    }
    return from == trace.length ? Double.POSITIVE_INFINITY : steps[from];
  }
}
