package io.sparsolve.python.internal;

import io.sparsolve.ComplexMatrix;
import io.sparsolve.HostMatrix;
import io.sparsolve.HostSparseMatrix;
import io.sparsolve.LinearOperator;
import io.sparsolve.MatrixData;
import io.sparsolve.Operators;
import io.sparsolve.Settings;
import io.sparsolve.dictionary.DictionaryLearning;
import io.sparsolve.dictionary.LearningOptions;
import io.sparsolve.dictionary.SparseCoding;
import io.sparsolve.fit.Fit;
import io.sparsolve.fit.FitOptions;
import io.sparsolve.fit.PathOptions;
import io.sparsolve.fit.Penalty;
import io.sparsolve.gossip.Gossip;
import io.sparsolve.gossip.GossipOptions;
import io.sparsolve.gossip.GossipProblem;
import io.sparsolve.gossip.Graph;
import io.sparsolve.image.DenoiseOptions;
import io.sparsolve.image.Image;
import io.sparsolve.image.PatchOptions;
import io.sparsolve.image.Restoration;
import io.sparsolve.internal.engine.Workload;
import io.sparsolve.internal.operator.ComplexOperator;
import io.sparsolve.internal.operator.OperatorSource;
import io.sparsolve.mdp.DecisionProcess;
import io.sparsolve.mdp.Mdp;
import io.sparsolve.mdp.MdpOptions;
import io.sparsolve.recovery.Recovery;
import io.sparsolve.recovery.RecoveryOptions;
import io.sparsolve.recovery.Sensor;
import io.sparsolve.workload.internal.Workloads;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The library's entry points, by the names under which Python calls them. */
final class Jobs {
  /** The losses that agents can have. */
  private enum AgentLoss {
    SQUARED,
    LOGISTIC,
    HUBER
  }

  private Jobs() {}

  static Map<String, @Nullable Object> run(String job, Request request) {
    return switch (job) {
      case "keep" -> keep(request);
      case "shape" -> shape(request);
      case "apply" -> apply(request);
      case "recover" -> recover(request);
      case "batch_omp" -> batchOmp(request);
      case "learn_dictionary" -> learnDictionary(request);
      case "denoise" -> denoise(request);
      case "inpaint" -> inpaint(request);
      case "fit" -> fit(request);
      case "fit_path" -> fitPath(request);
      case "gossip" -> gossip(request);
      case "gossip_average" -> gossipAverage(request);
      case "solve_mdp" -> solveMdp(request);
      default -> throw new IllegalStateException("there is no job " + job);
    };
  }

  private static Map<String, @Nullable Object> keep(Request request) {
    var _ = request.settings();
    LinearOperator a = request.operator("A");
    if (request.has("A_imaginary")) {
      a =
          new ComplexOperator(
              OperatorSource.of(a), OperatorSource.of(request.operator("A_imaginary")));
    }
    Map<String, @Nullable Object> fields = new HashMap<>();
    fields.put("kept", new KeptMatrix(request.releaseScope(), a));
    fields.put("backend", a.backend().name());
    fields.put("precision", Names.of(a.backend().precision()));
    return fields;
  }

  private static Map<String, @Nullable Object> shape(Request request) {
    LinearOperator a = request.operator("A");
    return Collections.singletonMap("shape", new int[] {a.rows(), a.columns()});
  }

  private static Map<String, @Nullable Object> apply(Request request) {
    LinearOperator a = request.operator("A");
    return Collections.singletonMap("y", Operators.apply(a, request.get("x", double[].class)));
  }

  private static Map<String, @Nullable Object> recover(Request request) {
    RecoveryOptions options = request.options(RecoveryOptions.class, RecoveryOptions.defaults());
    Settings settings = request.settings();
    Sensor sensor = sensor(request);
    HostMatrix c = request.get("c", HostMatrix.class);
    HostMatrix imaginary = request.optional("c_imaginary", HostMatrix.class);
    return request.solve(
        () -> Workloads.recovery(sensor, c, options),
        () -> {
          if (imaginary != null) {
            return Recovery.solve(
                request.backend(), sensor, new ComplexMatrix(c, imaginary), options, settings);
          }
          return sensor instanceof Sensor.Applied applied && !applied.complex()
              ? Recovery.solve(applied.operator(), request.matrix("c"), options, settings)
              : Recovery.solve(request.backend(), sensor, c, options, settings);
        });
  }

  private static Sensor sensor(Request request) {
    if (request.has("transform")) {
      return new Sensor.Sampling(
          request.get("transform", Sensor.Transform.class),
          request.get("mask", HostMatrix.class),
          request.get("centred", boolean.class));
    } else if (request.has("kernel")) {
      return new Sensor.Convolution(request.get("kernel", HostMatrix.class));
    } else if (request.get("A", Object.class) instanceof MatrixData real) {
      return new Sensor.Stored(real, request.optional("A_imaginary", MatrixData.class));
    }
    return new Sensor.Applied(request.operator("A"), request.get("complex", boolean.class));
  }

  private static Map<String, @Nullable Object> batchOmp(Request request) {
    Settings settings = request.settings();
    int sparsity = request.get("sparsity", int.class);
    return request.solve(
        () -> request.workOn("signals", signals -> Workload.passesOver(signals, sparsity)),
        () ->
            SparseCoding.solve(
                request.matrix("dictionary"), request.matrix("signals"), sparsity, settings));
  }

  private static Map<String, @Nullable Object> learnDictionary(Request request) {
    LearningOptions atoms = LearningOptions.ofAtoms(request.get("atoms", int.class));
    LearningOptions options = request.options(LearningOptions.class, atoms);
    Settings settings = request.settings();
    return request.solve(
        () -> request.workOn("signals", y -> Workloads.learning(y.toDense(), options.atoms())),
        () -> DictionaryLearning.learn(request.matrix("signals"), options, settings));
  }

  private static Map<String, @Nullable Object> denoise(Request request) {
    DenoiseOptions patches = DenoiseOptions.defaults().withPatches(patches(request));
    DenoiseOptions options = request.options(DenoiseOptions.class, patches);
    Settings settings = request.settings();
    Image image = image(request);
    return request.solve(
        () -> Workloads.restoration(image),
        () -> Restoration.denoise(request.backend(), image, options, settings));
  }

  private static Map<String, @Nullable Object> inpaint(Request request) {
    PatchOptions options = patches(request);
    Settings settings = request.settings();
    HostMatrix mask = request.get("mask", HostMatrix.class);
    Image image = image(request);
    return request.solve(
        () -> Workloads.restoration(image),
        () -> Restoration.inpaint(request.backend(), image, mask, options, settings));
  }

  private static PatchOptions patches(Request request) {
    return request.options(PatchOptions.class, PatchOptions.defaults());
  }

  private static Image image(Request request) {
    return Image.of(request.get("image", HostMatrix.class), request.get("channels", int.class));
  }

  private static Map<String, @Nullable Object> fit(Request request) {
    FitOptions options = request.options(FitOptions.class, FitOptions.defaults());
    Settings settings = request.settings();
    double[] y = request.get("y", double[].class);
    return request.solve(
        () -> request.workOn("X", x -> Workloads.fit(x, options, null)),
        () -> Fit.solve(request.operator("X"), y, options, settings));
  }

  private static Map<String, @Nullable Object> fitPath(Request request) {
    FitOptions options = request.options(FitOptions.class, FitOptions.defaults());
    PathOptions along = PathOptions.along(request.get("along", Penalty.class));
    PathOptions path = request.options(PathOptions.class, along);
    Settings settings = request.settings();
    double[] y = request.get("y", double[].class);
    return request.solve(
        () -> request.workOn("X", x -> Workloads.fit(x, options, path)),
        () -> Fit.path(request.operator("X"), y, options, path, settings));
  }

  private static Map<String, @Nullable Object> gossip(Request request) {
    MatrixData x = request.get("X", MatrixData.class);
    double[] y = request.get("y", double[].class);
    GossipProblem data =
        switch (request.get("loss", AgentLoss.class)) {
          case SQUARED -> GossipProblem.leastSquares(x, y);
          case LOGISTIC -> GossipProblem.logistic(x, y);
          case HUBER -> GossipProblem.huber(x, y, request.get("huber_delta", double.class));
        };
    GossipProblem problem = request.options(GossipProblem.class, data);
    GossipOptions options =
        request
            .options(GossipOptions.class, GossipOptions.defaults())
            .withSettings(request.settings());
    Graph graph = request.get("graph", Graph.class);
    return request.solve(
        () -> Workloads.gossip(x, graph.nodes()),
        () -> Gossip.solve(request.backend(), graph, problem, options));
  }

  private static Map<String, @Nullable Object> gossipAverage(Request request) {
    Settings settings = request.settings();
    Graph graph = request.get("graph", Graph.class);
    return Fields.read(Gossip.average(graph, request.matrix("values"), settings));
  }

  private static Map<String, @Nullable Object> solveMdp(Request request) {
    MdpOptions options = request.options(MdpOptions.class, MdpOptions.defaults());
    Settings settings = request.settings();
    int[] starts = request.get("action_starts", int[].class);
    HostSparseMatrix transitions = request.get("transitions", HostSparseMatrix.class);
    double[] endings =
        request.has("endings") ? request.get("endings", double[].class) : new double[0];
    DecisionProcess process =
        request.has("costs")
            ? DecisionProcess.ofCosts(
                starts, transitions, request.get("costs", double[].class), endings)
            : DecisionProcess.ofRewards(
                starts, transitions, request.get("rewards", double[].class), endings);
    double discount = request.get("discount", double.class);
    return request.solve(
        () -> Workloads.decisions(transitions.values().length),
        () -> Mdp.solve(request.backend(), process, discount, options, settings));
  }
}
