package io.sparsolve.bench.internal.mdp;

import io.sparsolve.Backend;
import io.sparsolve.HostMatrix;
import io.sparsolve.HostSparseMatrix;
import io.sparsolve.InvalidInputException;
import io.sparsolve.Settings;
import io.sparsolve.bench.internal.Bench;
import io.sparsolve.bench.internal.ResultTable;
import io.sparsolve.bench.internal.Suite;
import io.sparsolve.bench.internal.Timed;
import io.sparsolve.cli.internal.Parser;
import io.sparsolve.data.internal.mdp.Examples;
import io.sparsolve.io.MatrixFiles;
import io.sparsolve.mdp.Mdp;
import io.sparsolve.mdp.MdpMethod;
import io.sparsolve.mdp.MdpOptions;
import io.sparsolve.mdp.MdpResult;
import io.sparsolve.mdp.internal.MdpSolver;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Times the exact methods against their peers, and counts the draws of the sampled ones. */
@Command(
    description =
        "Markov decision processes against mdpsolver and QuantEcon, and the samples that variance reduction saves.")
public final class MdpSuite extends Suite {
  /** What to measure. */
  enum Part {
    RANDOM,
    GRID,
    QUEUE,
    SAMPLING
  }

  private static final double ACCURACY = 1e-8;
  private static final double REFERENCE_ACCURACY = 1e-11;
  private static final double SAMPLED_ACCURACY = 0.01;

  /** The peers rank their settings on a problem this many times smaller. */
  private static final int PILOT_RATIO = 20;

  @Option(
      names = "--states",
      paramLabel = "N",
      description = "States of the timed problems (default: 100000, or 2500 with --quick).")
  private @Nullable Integer states;

  @Option(names = "--discount", paramLabel = "G", description = "The discount (default: 0.99).")
  private double discount = 0.99;

  @Option(
      names = "--parts",
      split = ",",
      paramLabel = "PART",
      description = "Some of random, grid, queue and sampling (default: all).")
  private @Nullable List<Part> parts;

  @Override
  protected void measure(Bench bench) throws IOException {
    MdpSolver.check(discount, MdpOptions.defaults().withMethod(MdpMethod.VI));
    int size = states != null ? states : bench.quick() ? 2500 : 100_000;
    if (size < 1 || size > 100_000_000) {
      throw new InvalidInputException("--states must be from 1 to 100000000, not " + size);
    }
    for (Part part : parts == null ? List.of(Part.values()) : parts) {
      if (part == Part.SAMPLING) {
        countSamples(bench);
      } else {
        race(bench, part, size);
      }
    }
  }

  private static Examples.Example example(Part part, int size, long seed) {
    return switch (part) {
      case RANDOM -> Examples.random(size, 4, 10, seed);
      case GRID -> Examples.grid((int) Math.ceil(Math.sqrt(size)), seed);
      case QUEUE -> Examples.queue(size);
      case SAMPLING -> throw new IllegalArgumentException("sampling is not a problem");
    };
  }

  private void race(Bench bench, Part part, int size) throws IOException {
    Examples.Example example = example(part, size, bench.seed());
    HostSparseMatrix transitions = example.transitions();
    ResultTable table =
        bench.table(
            "%s: %d states, %d actions, %d transitions, discount %s"
                .formatted(
                    Parser.label(part),
                    transitions.columns(),
                    example.actions(),
                    transitions.values().length,
                    discount));
    double[] reference = reference(bench, example);
    Settings settings = Settings.defaults().withTolerance(ACCURACY);
    for (Backend backend : bench.backends()) {
      for (MdpMethod method : List.of(MdpMethod.MPI, MdpMethod.VI)) {
        MdpOptions options = MdpOptions.defaults().withMethod(method);
        Supplier<MdpResult> job =
            () -> Mdp.solve(backend, example.process(), discount, options, settings);
        // Value iteration is slow, and its kernel is warm by then.
        Timed<MdpResult> timed = method == MdpMethod.MPI ? bench.time(job) : bench.once(job);
        table
            .ours("sparsolve " + method + ", " + backend.name(), timed.timing())
            .put("error", distance(timed.value().values(), reference))
            .put("settings", timed.value().iterations() + " backups")
            .answer(method.toString(), HostMatrix.ofVector(timed.value().values()));
        if (method == MdpMethod.MPI && backend.equals(bench.backends().getFirst())) {
          table.relativeTo("times_ours", timed.timing());
        }
      }
    }
    Map<String, Object> problem = new HashMap<>(Map.of("discount", discount, "accuracy", ACCURACY));
    Examples.Example pilot = example(part, Math.ceilDiv(size, PILOT_RATIO), bench.seed());
    problem.putAll(save(bench.scratch(), "full", example, reference));
    problem.putAll(save(bench.scratch(), "pilot", pilot, reference(bench, pilot)));
    for (String peer : List.of("mdpsolver", "quantecon")) {
      bench
          .peer("mdp.py", peer, problem)
          .ifPresent(
              reply ->
                  table
                      .peer(peer, reply.timing())
                      .put("error", reply.number("error"))
                      .put("settings", reply.text("settings")));
    }
    table.note(
        "All are asked for values within 1e-8; the error is the largest difference from a solve to 1e-11. Each peer's settings are ranked on a smaller problem, and the best are compared at full size for as long as --budget allows. Sparsolve's time includes checking and uploading the model; a peer's leaves out building its model.");
  }

  private void countSamples(Bench bench) {
    ResultTable table = bench.table("sampling: 400 states, accuracy 0.01, discount " + discount);
    Settings settings = Settings.defaults().withTolerance(SAMPLED_ACCURACY).withSeed(bench.seed());
    for (Part part : List.of(Part.RANDOM, Part.GRID, Part.QUEUE)) {
      Examples.Example example = example(part, 400, bench.seed());
      double[] reference = reference(bench, example);
      double fewest = Double.NaN;
      for (MdpMethod method : List.of(MdpMethod.SAMPLED, MdpMethod.PLAIN_SAMPLED)) {
        MdpOptions options = MdpOptions.defaults().withMethod(method);
        MdpResult result =
            Mdp.solve(bench.backends().getFirst(), example.process(), discount, options, settings);
        double samples = (double) result.samples();
        fewest = method == MdpMethod.SAMPLED ? samples : fewest;
        table
            .row(Parser.label(part) + ", " + method)
            .put("steps", result.iterations())
            .put("samples", result.samples())
            .put("times_ours", samples / fewest)
            .put("error_bound", result.errorBound())
            .put("error", distance(result.values(), reference));
      }
    }
  }

  private double[] reference(Bench bench, Examples.Example example) {
    Settings tight = Settings.defaults().withTolerance(REFERENCE_ACCURACY);
    Backend backend = bench.backends().getFirst();
    return Mdp.solve(backend, example.process(), discount, MdpOptions.defaults(), tight).values();
  }

  private static Map<String, Path> save(
      Path folder, String size, Examples.Example example, double[] reference) {
    HostSparseMatrix transitions = example.transitions();
    Path matrix = folder.resolve(size + "-transitions.npz");
    Path costs = folder.resolve(size + "-costs.npy");
    Path values = folder.resolve(size + "-values.npy");
    MatrixFiles.write(matrix, transitions);
    MatrixFiles.writeVector(costs, HostMatrix.ofVector(example.costs()));
    MatrixFiles.writeVector(values, HostMatrix.ofVector(reference));
    return Map.of(size + "_transitions", matrix, size + "_costs", costs, size + "_values", values);
  }

  private static double distance(double[] values, double[] reference) {
    return IntStream.range(0, values.length)
        .mapToDouble(state -> Math.abs(values[state] - reference[state]))
        .max()
        .orElseThrow();
  }
}
