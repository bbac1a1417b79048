package io.sparsolve.cli.internal;

import io.sparsolve.Backend;
import io.sparsolve.Precision;
import io.sparsolve.Result;
import io.sparsolve.Settings;
import io.sparsolve.Status;
import io.sparsolve.data.Dataset;
import io.sparsolve.internal.engine.BackendChoice;
import io.sparsolve.internal.engine.Workload;
import io.sparsolve.io.MatrixFile;
import io.sparsolve.io.internal.format.MatrixOutput;
import io.sparsolve.io.internal.format.MatrixSource;
import io.sparsolve.io.internal.input.Inputs;
import io.sparsolve.io.internal.output.OutputFile;
import io.sparsolve.plot.internal.Figure;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One run of a solving command, from checking its files to its exit code.
 *
 * {@snippet :
 * try (Run run = new Run(terminal, common, inputPaths)) {
 *   MatrixOutput output = run.matrixOutput(path);
 *   MatrixData data = run.read(source, text).data();
 *   Workload work = Workload.passesOver(data, 100);
 *   var result = run.solve(Precision.F64, work, on -> Solver.solve(on.operator(data), run.settings()));
 *   output.write(result.solution(), true);
 *   run.report().put("residual", result.residual());
 *   run.plot(() -> Figure.of(run.trace().convergence()));
 *   return run.finish();
 * }
 * }
 */
public final class Run implements AutoCloseable {
  private final Terminal terminal;
  private final CommonOptions options;
  private final List<Path> inputs;
  private final List<Path> outputs = new ArrayList<>();
  private Settings limits;
  private final @Nullable OutputFile traceFile;
  private final @Nullable OutputFile plotFile;
  private final ProgressLine progress;
  private Trace trace = new Trace();
  private final Report report = new Report();
  private @Nullable BackendChoice choice;
  private @Nullable Status status;
  private long startNanos;

  /**
   * Checks the common options, and that the trace and the plot can be written.
   *
   * @param inputs every file that will be read; no output may replace one
   */
  public Run(Terminal terminal, CommonOptions options, List<Path> inputs) {
    this.terminal = terminal;
    this.options = options;
    this.inputs = List.copyOf(inputs);
    progress = new ProgressLine(terminal.err());
    limits = options.limits();
    var _ = options.backend().options(Precision.F64);
    Path tracePath = options.trace();
    traceFile = tracePath == null ? null : OutputFile.prepare(claim(outputs, tracePath), inputs);
    Path plotPath = options.plot();
    plotFile = plotPath == null ? null : OutputFile.prepare(claim(outputs, plotPath), inputs);
    if (plotPath != null) {
      Figure.checkFormat(plotPath);
    }
  }

  /** Checks, before any work, that a file can be written and is no input or other output. */
  public OutputFile output(Path path) {
    return OutputFile.prepare(claim(outputs, path), inputs);
  }

  /** Does the same as {@link #output} for a file whose extension picks a matrix format. */
  public MatrixOutput matrixOutput(Path path) {
    return MatrixOutput.prepare(claim(outputs, path), inputs);
  }

  /** Reads a matrix, and warns of whatever had to be assumed. */
  public MatrixFile read(MatrixSource source, TextOptions text) {
    return noted(source.read(text.readOptions()));
  }

  /** As {@link #read}, for a matrix that may be complex. */
  public MatrixFile readComplex(MatrixSource source, TextOptions text) {
    return noted(source.read(text.readOptions().withComplex(true)));
  }

  private MatrixFile noted(MatrixFile file) {
    file.notes().forEach(this::warn);
    return file;
  }

  /** Overrules {@code --precision f32} where it would lose a column, with a warning. */
  public void keepDigitsOf(Dataset dataset) {
    if (options.backend().options(Precision.F64).precision() == Precision.F32) {
      dataset
          .tooFineForSingles()
          .ifPresent(
              name -> {
                warn(
                    (name.isEmpty() ? "the target" : "column " + Inputs.quote(name))
                        + " varies too little beside its size for f32, so f64 is used; subtract a typical value to use f32");
                options.backend().useDoubles();
              });
    }
  }

  /**
   * Opens the backend, which this run closes, times the solver and starts the report. From here on,
   * Ctrl-C asks the solver to stop. With {@code auto} the solver may be started a second time.
   *
   * @param usual the precision unless {@code --precision} says otherwise
   */
  public <R extends Result> R solve(Precision usual, Workload work, Function<Backend, R> solver) {
    startNanos = System.nanoTime();
    terminal.interruption().defer(true);
    choice =
        new BackendChoice(
            work.describe(options.backend().options(usual)).withWarnings(this::advise));
    Backend first = choice.engine();
    return solved(
        choice.run(
            backend -> {
              if (!backend.equals(first)) {
                startAgain();
              }
              return solver.apply(backend);
            }));
  }

  /** Returns the backend on which {@link #solve} ended. */
  public Backend backend() {
    return Objects.requireNonNull(choice, "solve() comes before backend()").engine();
  }

  /** Forgets an abandoned attempt, except that its time counts against the limit. */
  private void startAgain() {
    trace = new Trace();
    Duration allowed = options.limits().timeLimit().orElse(null);
    if (allowed != null) {
      Duration left = allowed.minusNanos(System.nanoTime() - startNanos);
      limits = limits.withTimeLimit(left.isPositive() ? left : Duration.ofNanos(1));
    }
  }

  /** Returns the limits, with cancellation, the progress bar and the trace attached. */
  public Settings settings() {
    Settings settings = limits.withCancellation(terminal.interruption()::requested);
    boolean drawn = terminal.interactive() && !options.quiet();
    boolean traced = traceFile != null || plotFile != null;
    if (!drawn && !traced) {
      return settings;
    }
    return settings.withListener(
        step -> {
          if (traced) {
            trace.add(step);
          }
          if (drawn) {
            progress.update(step);
          }
        });
  }

  private <R extends Result> R solved(R result) {
    double seconds = (System.nanoTime() - startNanos) * 1e-9;
    Backend opened = backend();
    progress.clear();
    status = result.status();
    report.put("status", status).put("method", result.method());
    String where = result.backend() + ", " + Parser.label(opened.precision());
    report.put("backend", result.backend(), where + " (" + opened.reason() + ")");
    report.putJson("backend_reason", opened.reason()).putJson("precision", opened.precision());
    report.put("iterations", result.iterations());
    report.put("solve_seconds", seconds, Report.number(seconds, 3));
    double stepping = result.solveSeconds() - result.setupSeconds();
    report.putJson("setup_seconds", Math.max(0, seconds - stepping));
    return result;
  }

  public Report report() {
    return report;
  }

  /** Returns the steps so far. They are recorded only for {@code --trace} and {@code --plot}. */
  public Trace trace() {
    return trace;
  }

  /** Builds and writes the figure, if {@code --plot} asked for one. */
  public void plot(Supplier<Figure> figure) {
    if (plotFile != null) {
      figure.get().write(plotFile);
    }
  }

  /** Prints what bears on whether the answer is right. {@code --quiet} does not hide it. */
  public void warn(String message) {
    progress.clear();
    terminal.warn(message);
  }

  /** Prints what bears only on speed or convenience, unless {@code --quiet} was given. */
  public void advise(String message) {
    if (!options.quiet()) {
      warn(message);
    }
  }

  /** Writes the trace, prints the report, and returns the exit code. */
  public int finish() {
    return finish(null);
  }

  /** As {@link #finish()}, for a solver that may know why its answer cannot be trusted. */
  public int finish(@Nullable String doubt) {
    Status ending = Objects.requireNonNull(status, "solve() comes before finish()");
    if (traceFile != null) {
      traceFile.writeText(trace::writeCsv);
    }
    if (options.json() || !options.quiet()) {
      report.print(terminal.out(), options.json());
    }
    if (ending == Status.CONVERGED) {
      return ExitCodes.SUCCESS;
    }
    warn(
        "not converged: "
            + (doubt != null
                ? doubt
                : explain(ending) + "; the result is the best iterate so far"));
    return ExitCodes.NOT_CONVERGED;
  }

  @Override
  public void close() {
    progress.clear();
    if (choice != null) {
      choice.close();
    }
  }

  private static Path claim(List<Path> outputs, Path path) {
    outputs.add(path);
    OutputFile.requireDistinct(outputs);
    return path;
  }

  private static String explain(Status status) {
    return switch (status) {
      case CONVERGED -> throw new IllegalArgumentException("the run converged");
      case ITERATION_LIMIT -> "the iteration limit (--max-iter) was reached";
      case TIME_LIMIT -> "the time limit (--time-limit) was reached";
      case CANCELLED -> "the run was cancelled";
      case DIVERGED -> "the method diverged";
      case STALLED -> "the method could make no more progress";
    };
  }
}
