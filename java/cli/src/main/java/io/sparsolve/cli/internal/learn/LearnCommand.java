package io.sparsolve.cli.internal.learn;

import io.sparsolve.HostMatrix;
import io.sparsolve.HostSparseMatrix;
import io.sparsolve.InvalidInputException;
import io.sparsolve.MatrixData;
import io.sparsolve.Precision;
import io.sparsolve.Status;
import io.sparsolve.cli.internal.CommonOptions;
import io.sparsolve.cli.internal.Run;
import io.sparsolve.cli.internal.Subcommand;
import io.sparsolve.cli.internal.Terminal;
import io.sparsolve.cli.internal.TextOptions;
import io.sparsolve.cli.internal.Trace;
import io.sparsolve.dictionary.DictionaryLearning;
import io.sparsolve.dictionary.LearningMethod;
import io.sparsolve.dictionary.LearningOptions;
import io.sparsolve.dictionary.LearningResult;
import io.sparsolve.dictionary.internal.PlantedSignals;
import io.sparsolve.io.internal.format.MatrixOutput;
import io.sparsolve.io.internal.format.MatrixSource;
import io.sparsolve.io.internal.format.NonFinite;
import io.sparsolve.plot.internal.AtomPicture;
import io.sparsolve.plot.internal.Chart;
import io.sparsolve.plot.internal.Figure;
import io.sparsolve.workload.internal.Workloads;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Learns a dictionary from the columns of a matrix. */
@Command(description = "Learn a dictionary in which the signals have sparse codes.")
public final class LearnCommand implements Subcommand {
  private static final int DEMO_SPARSITY = 3;
  private static final double DEMO_NOISE = 0.01;

  @Parameters(
      arity = "0..1",
      paramLabel = "SIGNALS",
      description = "A matrix with a signal in each column.")
  private @Nullable String signals;

  @Option(names = "--atoms", paramLabel = "M", description = "The number of atoms.")
  private @Nullable Integer atoms;

  @Option(
      names = "--lambda",
      paramLabel = "L",
      description = "The cost of a non-zero, against half the squared residual.")
  private @Nullable Double lambda;

  @Option(
      names = "--sparsity",
      paramLabel = "K",
      description = "The most atoms a signal (default without --lambda: a tenth of its length).")
  private @Nullable Integer sparsity;

  @Option(names = "--bound", paramLabel = "U", description = "The largest size of a coefficient.")
  private double bound = Double.POSITIVE_INFINITY;

  @Option(
      names = "--method",
      paramLabel = "M",
      description = "One of ${COMPLETION-CANDIDATES} (default: omp-sweep).")
  private LearningMethod method = LearningMethod.OMP_SWEEP;

  @Option(
      names = "--init",
      paramLabel = "DICTIONARY",
      description = "Start from these atoms instead of from random signals.")
  private @Nullable String init;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "DICTIONARY",
      description = "Write the atoms, as columns.")
  private @Nullable Path output;

  @Option(names = "--codes", paramLabel = "W", description = "Write the codes, atoms x signals.")
  private @Nullable Path codes;

  @Option(
      names = "--demo",
      arity = "0..1",
      fallbackValue = "20x50x1500",
      paramLabel = "NxMxP",
      description = "Find M planted atoms in P signals of length N (default: 20x50x1500).")
  private @Nullable String demo;

  @Mixin private CheckpointOptions checkpoints = new CheckpointOptions();
  @Mixin private TextOptions text = new TextOptions();
  @Mixin private CommonOptions common = new CommonOptions();

  @Override
  public int run(Terminal terminal) throws IOException {
    requireUsage();
    List<Path> inputs =
        Stream.of(signals, init)
            .filter(Objects::nonNull)
            .map(name -> MatrixSource.parse(name).path())
            .toList();
    try (Run run = new Run(terminal, common, inputs)) {
      MatrixOutput dictionaryFile = output == null ? null : run.matrixOutput(output);
      MatrixOutput codesFile = codes == null ? null : run.matrixOutput(codes);
      PlantedSignals planted = demo == null ? null : plant(demo);
      HostMatrix data =
          planted == null ? read(run, Objects.requireNonNull(signals)) : planted.signals();
      LearningOptions options = checkpoints.applyTo(options(run, data, planted), run, output);
      LearningResult result = learn(run, data, options);
      if (dictionaryFile != null) {
        dictionaryFile.write(result.dictionary(), false);
      }
      if (codesFile != null) {
        codesFile.write(result.codes(), false);
      }
      if (result.status() == Status.CONVERGED) {
        checkpoints.discard(output);
      }
      report(run, result, planted);
      return run.finish();
    }
  }

  private void requireUsage() {
    if ((signals == null) == (demo == null)) {
      throw new InvalidInputException("give either SIGNALS or --demo");
    } else if (demo == null && output == null) {
      throw new InvalidInputException("name the dictionary's file with -o");
    } else if (demo == null && atoms == null && init == null) {
      throw new InvalidInputException(
          "give the number of atoms with --atoms, or atoms with --init");
    } else if (lambda != null && sparsity != null) {
      throw new InvalidInputException("give either --lambda or --sparsity, not both");
    }
  }

  private PlantedSignals plant(String shape) {
    if (!shape.matches("([1-9]\\d{0,7}x){2}[1-9]\\d{0,7}")) {
      throw new InvalidInputException("--demo takes sizes such as 20x50x1500, not '" + shape + "'");
    }
    int[] sizes = Stream.of(shape.split("x", -1)).mapToInt(Integer::parseInt).toArray();
    return PlantedSignals.of(
        sizes[0], sizes[1], sizes[2], DEMO_SPARSITY, DEMO_NOISE, common.seed());
  }

  private HostMatrix read(Run run, String name) {
    MatrixData data = run.read(MatrixSource.parse(name), text).data();
    NonFinite.refuse(name, data);
    return data.toDense();
  }

  private LearningOptions options(Run run, HostMatrix data, @Nullable PlantedSignals planted) {
    HostMatrix start = init == null ? null : read(run, init);
    HostMatrix like = start == null && planted != null ? planted.dictionary() : start;
    int count = atoms != null ? atoms : Objects.requireNonNull(like).columns();
    LearningOptions options = LearningOptions.ofAtoms(count).withMethod(method).withBound(bound);
    if (count >= data.columns()) {
      run.warn(
          "there are no more signals than atoms, so each becomes an atom; signals are the "
              + data.columns()
              + " columns, not the "
              + data.rows()
              + " rows");
    }
    options = start == null ? options : options.withStart(start);
    if (lambda != null) {
      return options.withLambda(lambda);
    } else if (sparsity != null) {
      return options.withSparsity(sparsity);
    }
    return planted == null ? options : options.withSparsity(Math.min(DEMO_SPARSITY, count));
  }

  private LearningResult learn(Run run, HostMatrix data, LearningOptions options) {

    try {
      return run.solve(
          Precision.F64,
          Workloads.learning(data, options.atoms()),
          backend -> DictionaryLearning.learn(backend.matrix(data), options, run.settings()));
    } catch (InvalidInputException e) {
      throw signals == null ? e : new InvalidInputException(signals + ": " + e.getMessage(), e);
    }
  }

  private static void report(Run run, LearningResult result, @Nullable PlantedSignals planted) {
    HostSparseMatrix codes = result.codes();
    run.report()
        .put("atoms", codes.rows())
        .put("objective", result.objective())
        .put("residual", result.residual())
        .put("nonzeros", codes.values().length)
        .put("nonzeros_per_signal", (double) codes.values().length / codes.columns());
    if (planted != null) {
      run.report().put("share_found", planted.shareFound(result.dictionary()));
    }
    if (codes.values().length == 0) {
      run.warn("no signal uses any atom, so nothing was learned; lower --lambda");
    }
    run.plot(
        () -> {
          Chart objective = new Chart("Objective", "step", "objective").logY();
          for (Trace.Stage stage : run.trace().stages()) {
            objective.line(stage.method(), stage.iterations(), stage.values("objective"));
          }
          return Figure.of(AtomPicture.of(result.dictionary()), objective).panelSize(560, 560);
        });
  }
}
