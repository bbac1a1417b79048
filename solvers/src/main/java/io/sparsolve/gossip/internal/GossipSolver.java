package io.sparsolve.gossip.internal;

import io.sparsolve.HostMatrix;
import io.sparsolve.Progress;
import io.sparsolve.Settings;
import io.sparsolve.Status;
import io.sparsolve.gossip.GossipOptions;
import io.sparsolve.gossip.GossipResult;
import io.sparsolve.internal.driver.Driver;
import io.sparsolve.internal.driver.Iteration;
import io.sparsolve.internal.engine.Engine;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.VectorKernels;
import java.util.List;
import java.util.function.Consumer;

/** Sets a network up, steps a {@link GossipScheme} on it, and checks it now and then. */
public final class GossipSolver implements Iteration {
  private final NetworkProblem problem;
  private final GossipOptions options;
  private final Driver driver;
  private final VectorKernels vectors;
  private final double tolerance;
  private final Agents agents;
  private final RoundPlan plan;
  private final GossipScheme scheme;
  private final Observer observer;
  private final ResidualRule rule;
  private final Audit audit;
  private final ErrorTrace trace = new ErrorTrace();
  private long steps;
  private long nextCheck = 1;
  private boolean checked;
  private boolean separable;

  /** Prepares a run, whose memory belongs to the workspace. */
  public GossipSolver(
      Workspace workspace, Topology graph, NetworkProblem problem, GossipOptions options) {
    this.problem = problem;
    this.options = options;
    Settings settings = options.settings();
    driver = new Driver(workspace.engine(), hearingOnlyChecks(settings));
    vectors = workspace.kernels(VectorKernels.class);
    tolerance = settings.tolerance().orElse(ResidualRule.defaultTolerance(workspace.precision()));
    agents = new Agents(workspace, problem, graph.nodes(), settings.seed());
    Chebyshev chebyshev =
        new Chebyshev(
            graph.spectrum(RoundPlan.spectrumSteps(options), () -> driver.interruption() != null));
    plan = RoundPlan.choose(options, problem, agents, chebyshev);
    Network network = new Network(workspace, graph, chebyshev, agents.coordinates.dimension());
    scheme = plan.start(workspace, agents, network, options.step());
    audit = new Audit(workspace, problem, driver);
    observer = new Observer(workspace, agents, network);
    rule =
        new ResidualRule(
            agents.losses, scheme.stepSize(), workspace.precision(), observer.takeMean());
  }

  public static GossipResult solve(
      Engine engine, Topology graph, NetworkProblem problem, GossipOptions options) {
    try (Workspace workspace = engine.call()) {
      return new GossipSolver(workspace, graph, problem, options).run();
    }
  }

  @Override
  public List<String> measures() {
    return List.of("residual", "stationarity", "consensus", "local_objective", "disagreement");
  }

  /** Between checks, the measures keep the values of the last one. */
  @Override
  public void step(double[] measures) {
    steps++;
    checked =
        steps == nextCheck || steps == options.settings().maxIterations().orElse(plan.stepLimit());
    scheme.step(checked ? observer.moved() : null);
    if (checked) {
      check(measures);
      nextCheck =
          steps + options.checkInterval().orElse(Math.clamp(steps / 8, 1, plan.longestInterval()));
    }
  }

  @Override
  public boolean stalled() {
    return separable || rule.isStalled() || audit.isStalled();
  }

  public int roundsPerStep() {
    return plan.rounds();
  }

  public long setupProducts() {
    return agents.losses.setupProducts();
  }

  /** Returns α, in the agents' variables. */
  public double stepSize() {
    return scheme.stepSize();
  }

  /** Returns the agents' iterates in the caller's variables. */
  public HostMatrix iterates() {
    return agents.coordinates.original(agents.x.toHost());
  }

  /** Steps until the run ends, and reads off the answer. */
  public GossipResult run() {
    String method = plan.method().toString();
    Status status = driver.run(method, this, tolerance, plan.stepLimit());
    HostMatrix averaged = averagedIterates();
    double objective = observer.takeMean();
    if (!Double.isFinite(objective)) {
      status = Status.DIVERGED;
    } else if (status == Status.CONVERGED && separable) {
      status = Status.STALLED;
    } else if (status == Status.CONVERGED && problem.penalty().isCommon()) {
      objective = observer.polish();
    }
    AgentUnits coordinates = agents.coordinates;
    HostMatrix answer = coordinates.original(observer.answer());
    HostMatrix last = iterates();
    return new NetworkAnswer(
        driver.finish(method, status),
        answer,
        coordinates.features(),
        coordinates.objective(objective),
        last,
        averaged,
        setupProducts(),
        roundsPerStep(),
        trace,
        separable);
  }

  /** Uses up the agents' totals. The start, which is 0, adds nothing to them. */
  private HostMatrix averagedIterates() {
    double share = 1.0 / Math.max(1, steps);
    vectors.combine(share, agents.total, share, agents.x, agents.total);
    return agents.coordinates.original(agents.total.toHost());
  }

  private void check(double[] measures) {
    Observer.Look look = observer.look();
    ResidualRule.Residuals residuals = rule.judge(steps, look);
    // This is no local operation, so it waits until rounding is what stands in the way.
    if (residuals.drift() > Math.max(tolerance, residuals.stationarity()) / 4) {
      observer.removeDrift();
    }
    separable =
        problem.penalty().isZero()
            && agents.losses.separates(look.objective())
            && agents.losses.separates(observer.takeMean());
    double objective = agents.coordinates.objective(look.objective());
    trace.add(steps, objective, look.disagreement());
    measures[0] = residuals.largest();
    if (measures[0] <= tolerance && !separable) {
      double atMean = observer.takeMean();
      AgentUnits units = agents.coordinates;
      measures[0] =
          Math.max(
              measures[0],
              audit.error(steps, units.objective(atMean), units.objective(rule.size(atMean))));
    }
    measures[1] = residuals.stationarity();
    measures[2] = residuals.consensus();
    measures[3] = objective;
    measures[4] = look.disagreement();
  }

  private Settings hearingOnlyChecks(Settings settings) {
    Consumer<Progress> listener = settings.listener().orElse(null);
    if (listener == null) {
      return settings;
    }
    return settings.withListener(
        progress -> {
          if (checked) {
            listener.accept(progress);
          }
        });
  }
}
