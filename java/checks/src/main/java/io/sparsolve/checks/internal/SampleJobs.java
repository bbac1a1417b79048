package io.sparsolve.checks.internal;

import io.sparsolve.HostMatrix;
import io.sparsolve.HostSparseMatrix;
import io.sparsolve.MatrixData;
import io.sparsolve.Precision;
import io.sparsolve.Settings;
import io.sparsolve.checks.internal.SampleJob.Ready;
import io.sparsolve.dictionary.DictionaryLearning;
import io.sparsolve.dictionary.LearningOptions;
import io.sparsolve.dictionary.SparseCoding;
import io.sparsolve.fit.Fit;
import io.sparsolve.fit.FitMethod;
import io.sparsolve.fit.FitOptions;
import io.sparsolve.fit.Penalty;
import io.sparsolve.gossip.Gossip;
import io.sparsolve.gossip.GossipOptions;
import io.sparsolve.gossip.GossipProblem;
import io.sparsolve.gossip.Graph;
import io.sparsolve.image.DenoiseOptions;
import io.sparsolve.image.Image;
import io.sparsolve.image.PatchOptions;
import io.sparsolve.image.Restoration;
import io.sparsolve.image.RestorationResult;
import io.sparsolve.internal.engine.Workload;
import io.sparsolve.mdp.DecisionProcess;
import io.sparsolve.mdp.Mdp;
import io.sparsolve.mdp.MdpOptions;
import io.sparsolve.recovery.Recovery;
import io.sparsolve.recovery.RecoveryMethod;
import io.sparsolve.recovery.RecoveryOptions;
import io.sparsolve.recovery.internal.DemoProblem;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** The jobs that {@code doctor --full} runs and the launch audit models. Long ones stop early. */
public final class SampleJobs {
  private SampleJobs() {}

  public static List<SampleJob> all() {
    Map<Integer, DemoProblem> demos = new HashMap<>();
    IntFunction<DemoProblem> demo =
        part ->
            demos.computeIfAbsent(part, _ -> DemoProblem.gaussian(16384 / part, 1, Precision.F64));
    return List.of(
        new SampleJob(
            "recover", part -> recover(demo.apply(part), RecoveryMethod.AUTO, Settings.defaults())),
        new SampleJob(
            "recover, LADMP", part -> recover(demo.apply(part), RecoveryMethod.LADMP, steps(10))),
        new SampleJob(
            "recover, hard",
            part ->
                recover(crowded(demo.apply(part).a()), RecoveryMethod.AUTO, Settings.defaults())),
        new SampleJob("recover, short codes", part -> code(64, 256, 8, 250_000 / part / part)),
        new SampleJob("recover, long codes", part -> code(512, 1024, 100, 1024 / part / part + 1)),
        new SampleJob("learn", part -> learn(250_000 / part / part, 256 / part + 4)),
        new SampleJob("denoise", part -> restore(Math.max(512 / part, 10), false)),
        new SampleJob("inpaint", part -> restore(Math.max(512 / part, 10), true)),
        new SampleJob(
            "fit, dense", part -> fit(100_000 / part / part, false, FitMethod.WORKING_SET)),
        new SampleJob("fit, sparse", part -> fit(100_000 / part / part, true, FitMethod.GRADIENT)),
        new SampleJob("gossip", part -> gossip(Graph.grid(1000 / part, 1000 / part), 1, 2)),
        new SampleJob("gossip, star", part -> gossip(Graph.star(1_000_000 / part / part), 1, 2)),
        new SampleJob(
            "gossip, few agents", part -> gossip(Graph.ring(10), 10_000 / part / part + 1, 100)),
        new SampleJob(
            "mdp",
            part ->
                decide(
                    MdpChecks.randomProcess(1_000_000 / part / part, 2, 4, random()),
                    8_000_000 / part / part)),
        new SampleJob(
            "mdp, star", part -> decide(star(1_000_000 / part / part), 4_000_000 / part / part)));
  }

  private static Ready recover(DemoProblem problem, RecoveryMethod method, Settings settings) {
    RecoveryOptions options = RecoveryOptions.defaults().withMethod(method);
    return new Ready(
        Workload.bytesOf(problem.a()),
        on ->
            norm(
                Recovery.solve(on.matrix(problem.a()), on.matrix(problem.c()), options, settings)
                    .solution()
                    .toArray()));
  }

  /** A seventh of the unknowns are not zero, and there is noise, so the easy stages fail. */
  private static DemoProblem crowded(HostMatrix a) {
    SplittableRandom random = random();
    double[] amplitudes = gaussian(a.columns() / 7, 1, random).toArray();
    DemoProblem exact = DemoProblem.of(a, amplitudes, random);
    double noise = 0.01 * Math.sqrt(amplitudes.length);
    double[] c =
        Arrays.stream(exact.c().toArray())
            .map(sum -> sum + noise * random.nextGaussian())
            .toArray();
    return new DemoProblem(a, HostMatrix.ofVector(c), exact.signal());
  }

  private static Ready code(int rows, int atoms, int sparsity, int count) {
    SplittableRandom random = random();
    HostMatrix dictionary = gaussian(rows, atoms, random);
    HostMatrix signals = gaussian(rows, count, random);
    return new Ready(
        Workload.bytesOf(dictionary) + Workload.bytesOf(signals) + 12L * sparsity * count,
        on ->
            norm(
                SparseCoding.solve(on.matrix(dictionary), on.matrix(signals), sparsity)
                    .residuals()));
  }

  private static Ready learn(int count, int atoms) {
    HostMatrix signals = gaussian(64, count, random());
    int sparsity = 4;
    LearningOptions options = LearningOptions.ofAtoms(atoms).withSparsity(sparsity);
    return new Ready(
        Workload.bytesOf(signals) + 12L * sparsity * count,
        on -> DictionaryLearning.learn(on.matrix(signals), options, steps(1)).objective());
  }

  /** Rings that narrow outwards give smooth parts, edges and fine texture. */
  private static Ready restore(int side, boolean masked) {
    SplittableRandom random = random();
    double[] samples = new double[side * side];
    double[] mask = new double[samples.length];
    for (int k = 0; k < samples.length; k++) {
      double radius = Math.hypot(k % side, Math.floorDiv(k, side));
      samples[k] = 128 + 80 * Math.sin(radius * radius / 2000) + 20 * random.nextGaussian();
      mask[k] = random.nextInt(4) == 0 ? 1 : 0;
    }
    Image image = Image.of(HostMatrix.ofColumns(samples, side, side), 1);
    HostMatrix missing = HostMatrix.ofColumns(mask, side, side);
    return new Ready(
        (masked ? 3 : 2) * Workload.bytesOf(missing),
        on -> {
          RestorationResult result =
              masked
                  ? Restoration.inpaint(on, image, missing, PatchOptions.defaults(), steps(2))
                  : Restoration.denoise(on, image, DenoiseOptions.defaults(), steps(2));
          return norm(result.image().samples().toArray());
        });
  }

  private static Ready fit(int samples, boolean sparse, FitMethod method) {
    SplittableRandom random = random();
    double[] y = new double[samples];
    MatrixData x;
    if (sparse) {
      // As with words in texts, a few features are in most samples.
      int features = samples / 2;
      int[] rows = IntStream.range(0, 50 * samples).map(k -> k / 50).toArray();
      int[] columns =
          random.doubles(rows.length).mapToInt(u -> (int) Math.pow(features, u) - 1).toArray();
      double[] values = random.doubles(rows.length, -1, 1).toArray();
      Arrays.setAll(y, i -> values[50 * i] + random.nextGaussian());
      x = HostSparseMatrix.ofEntries(samples, features, rows, columns, values);
    } else {
      HostMatrix dense = gaussian(samples, 500, random);
      Arrays.setAll(
          y,
          i ->
              IntStream.range(0, 20).mapToDouble(j -> dense.get(i, j)).sum()
                  + random.nextGaussian());
      x = dense;
    }
    FitOptions options =
        FitOptions.defaults().withMethod(method).withPenalty(Penalty.L1, sparse ? 1e-3 : 0.05);
    return new Ready(
        Workload.bytesOf(x) + Double.BYTES * (long) (samples + x.columns()),
        on -> Fit.solve(on.operator(x), y, options, steps(20)).objective());
  }

  private static Ready gossip(Graph graph, int samplesEach, int features) {
    SplittableRandom random = random();
    HostMatrix x = gaussian(graph.nodes() * samplesEach, features, random);
    double[] y = new double[x.rows()];
    Arrays.setAll(y, i -> x.get(i, 0) + random.nextGaussian());
    GossipProblem problem = GossipProblem.leastSquares(x, y).withElasticNet(0.01, 0.01);
    GossipOptions options = GossipOptions.defaults().withRounds(4).withSettings(steps(3));
    long links = 12L * (graph.nodes() + 2L * graph.edges());
    return new Ready(
        Workload.bytesOf(x) + 12L * y.length + links + 16L * features * graph.nodes(),
        on -> Gossip.solve(on, graph, problem, options).objective());
  }

  private static Ready decide(DecisionProcess process, int transitions) {
    return new Ready(
        12L * transitions + 48L * process.states(),
        on ->
            norm(Mdp.solve(on, process, 0.9, MdpOptions.defaults(), Settings.defaults()).values()));
  }

  /** State 0 may go to any state, or to one at random. The others go on round a ring, or back. */
  private static DecisionProcess star(int states) {
    int[] starts =
        IntStream.rangeClosed(0, states).map(i -> i == 0 ? 0 : states + 2 * i - 2).toArray();
    int choices = starts[states];
    int[] rows =
        IntStream.range(0, states + choices - 1).map(k -> Math.max(0, k - states + 1)).toArray();
    int[] targets = new int[rows.length];
    double[] weights = new double[rows.length];
    for (int k = 0; k < rows.length; k++) {
      int beyondHub = rows[k] - states;
      int onwards = beyondHub % 2 == 0 ? (beyondHub / 2 + 2) % states : 0;
      targets[k] = rows[k] == 0 ? k : beyondHub < 0 ? rows[k] : onwards;
      weights[k] = rows[k] == 0 ? 1.0 / states : 1;
    }
    HostSparseMatrix transitions =
        HostSparseMatrix.ofEntries(choices, states, rows, targets, weights);
    return DecisionProcess.ofCosts(starts, transitions, random().doubles(choices).toArray());
  }

  private static HostMatrix gaussian(int rows, int columns, SplittableRandom random) {
    return DemoProblem.gaussianMatrix(rows, columns, random, Precision.F64);
  }

  private static SplittableRandom random() {
    return new SplittableRandom(1);
  }

  private static Settings steps(int count) {
    return Settings.defaults().withMaxIterations(count);
  }

  private static double norm(double[] values) {
    return Math.sqrt(Arrays.stream(values).map(value -> value * value).sum());
  }
}
