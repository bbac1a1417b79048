package io.sparsolve.recovery.internal;

import io.sparsolve.Backend;
import io.sparsolve.HostMatrix;
import io.sparsolve.InvalidInputException;
import io.sparsolve.Settings;
import io.sparsolve.Status;
import io.sparsolve.internal.driver.Driver;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Engine;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.recovery.Basis;
import io.sparsolve.recovery.RecoveryOptions;
import io.sparsolve.recovery.RecoveryResult;
import io.sparsolve.recovery.Sensor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Recovery with complex data, a named operator, a basis, or more that is known of x. Most of it
 * becomes one real problem with {@link Groups}, for the usual stages: see {@link Synthesis}.
 * Images, gradients and bounds that matter go to {@link Analysis}.
 */
public final class StructuredSolver {
  /** A signal up to this long can have its whole matrix formed, so every stage is open to it. */
  private static final int SHORT = 2048;

  private final Workspace workspace;
  private final Instrument instrument;
  private final RecoveryOptions options;
  private final Driver driver;

  private StructuredSolver(
      Workspace workspace, Instrument instrument, RecoveryOptions options, Driver driver) {
    this.workspace = workspace;
    this.instrument = instrument;
    this.options = options;
    this.driver = driver;
  }

  static boolean isNeeded(RecoveryOptions options) {
    return Synthesis.hasStructure(options)
        || options.basis().isPresent()
        || options.shape().isPresent()
        || hasBounds(options)
        || (options.lower() == 0 && !options.nonNegative());
  }

  /** Says whether x is bounded by more than its sign. */
  static boolean hasBounds(RecoveryOptions options) {
    return options.upper() < Double.POSITIVE_INFINITY
        || (options.lower() != 0 && options.lower() > Double.NEGATIVE_INFINITY);
  }

  private static boolean isLimited(RecoveryOptions options) {
    return options.lower() == 0 || hasBounds(options);
  }

  public static RecoveryResult solve(
      Backend backend,
      Sensor sensor,
      HostMatrix real,
      @Nullable HostMatrix imaginary,
      RecoveryOptions options,
      Settings settings) {
    try (Workspace workspace = Engine.of(backend).call()) {
      if (sensor instanceof Sensor.Stored stored
          && stored.imaginary() == null
          && imaginary == null) {
        return RecoverySolver.solve(
            workspace.operator(stored.real()), workspace.matrix(real), options, settings);
      }
      Driver driver = new Driver(backend, settings);
      Instrument instrument = Instrument.of(workspace, sensor, real, imaginary != null, options);
      Block c = workspace.matrix(instrument.data(real, imaginary));
      RecoverySolver.check(instrument.a(), c, options);
      return solve(workspace, instrument, c, options, driver);
    }
  }

  static RecoveryResult solve(
      Workspace workspace, Instrument given, Block c, RecoveryOptions options, Driver driver) {
    if (options.lower() >= options.upper()) {
      throw new InvalidInputException("a non-negative x needs an upper bound above 0");
    }
    // Only a real number can have a sign or a bound.
    boolean real =
        isLimited(options) || (options.basis().isPresent() && Symmetry.showsRealSignal(given, c));
    Instrument instrument = real ? given.onRealSignals() : given;
    List<Signal> signals =
        new StructuredSolver(workspace, instrument, options, driver)
            .solve(workspace.columnMajor(c));
    List<RecoveryResult.Column> columns =
        signals.stream()
            .<RecoveryResult.Column>map(
                signal ->
                    signal
                        .outcome()
                        .withNoise(signal.outcome().noise() * Math.sqrt(given.dataParts())))
            .toList();
    boolean isComplex = given.signalParts() == 2 && !isLimited(options);
    return Answers.finish(
        driver,
        part(workspace, instrument, signals, 0),
        isComplex ? part(workspace, instrument, signals, 1) : null,
        columns);
  }

  private List<Signal> solve(Block c) {
    Basis basis = options.basis().orElse(null);
    boolean isShort = instrument.length() <= SHORT;
    boolean limited = isLimited(options);
    boolean mayAnalyse = Analysis.accepts(options);
    boolean onlyAnalysis =
        basis == Basis.GRADIENT
            ? !isShort || Math.min(instrument.height(), instrument.width()) > 1
            : basis != null && !isShort && !instrument.isMatrix() && mayAnalyse;
    if (onlyAnalysis && !mayAnalyse) {
      throw new InvalidInputException(
          "the gradient of an image or of a long signal cannot be combined with a method, a sparsity, groups, weights or outliers");
    }
    int step = options.joint() ? c.columns() : 1;
    List<Signal> first =
        onlyAnalysis ? List.of() : new Synthesis(workspace, instrument, options, driver).solve(c);
    List<Signal> signals = new ArrayList<>();
    for (int j = 0; j < c.columns(); j += step) {
      List<Signal> found = onlyAnalysis ? List.of() : first.subList(j, j + step);
      if (onlyAnalysis
          || (mayAnalyse
              && driver.interruption() == null
              && found.stream().anyMatch(one -> mayGain(one, basis, limited)))) {
        driver.beginProblem();
        List<Signal> second =
            Analysis.solve(workspace, instrument, c.columnRange(j, step), options, driver);
        found = onlyAnalysis || isBetter(second.getFirst(), found.getFirst()) ? second : found;
      }
      for (int k = 0; k < step; k++) {
        signals.add(clipped(found.get(k), c.column(j + k)));
      }
    }
    return signals;
  }

  /** The usual stages know nothing of bounds, and count a step in the wrong place as all wrong. */
  private boolean mayGain(Signal signal, @Nullable Basis basis, boolean limited) {
    if (signal.outcome().exact()) {
      return false;
    }
    boolean inDoubt = signal.outcome().status() == Status.STALLED;
    return (basis == Basis.GRADIENT && (inDoubt || signal.outcome().posteriorMean()))
        || (limited && (hasBounds(options) || basis != null) && inDoubt);
  }

  private static boolean isBetter(Signal second, Signal first) {
    return second.outcome().estimatedError() < first.outcome().estimatedError()
        && (second.outcome().status() == Status.CONVERGED
            || first.outcome().status() == Status.STALLED);
  }

  /** Moving x into its bounds can only bring it nearer to a truth that lies within them. */
  private Signal clipped(Signal signal, Block c) {
    double[] x = signal.values();
    double[] inside =
        Arrays.stream(x).map(v -> Math.clamp(v, options.lower(), options.upper())).toArray();
    if (Arrays.equals(x, inside)) {
      return signal;
    }
    try (Workspace scratch = workspace.scope()) {
      Block image = scratch.block(c.rows(), 1);
      double[] removed = IntStream.range(0, x.length).mapToDouble(j -> x[j] - inside[j]).toArray();
      double moved = length(removed) / length(x);
      Answers.Entry before = signal.outcome();
      if (moved <= 100 * c.roundoff()) {
        return new Signal(inside, before);
      }
      instrument.a().bind(scratch, 1).apply(scratch.vector(inside), image);
      double[] r = c.toArray();
      double size = length(r);
      double[] fitted = image.toArray();
      Arrays.setAll(r, i -> r[i] - fitted[i]);
      for (int place : before.outliers()) {
        r[instrument.rowOf(place)] = 0;
        r[r.length - instrument.measurements() + instrument.rowOf(place)] = 0;
      }
      boolean contradicts =
          before.status() == Status.CONVERGED && !(moved <= 3 * before.estimatedError() + 1e-6);
      return new Signal(
          inside,
          new Answers.Entry(
              contradicts ? Status.STALLED : before.status(),
              before.method(),
              size == 0 ? 0 : length(r) / size,
              options.basis().isPresent() ? before.nonzeros() : SparseFit.nonzeros(inside).length,
              false,
              before.noise(),
              contradicts ? Math.min(1, moved) : before.estimatedError(),
              before.posteriorMean(),
              contradicts
                  ? Optional.of("the sparse x that fits c lies outside the bounds; check them")
                  : before.doubt(),
              before.outliers()));
    }
  }

  private static double length(double[] v) {
    return Math.sqrt(Arrays.stream(v).map(entry -> entry * entry).sum());
  }

  /** Returns the real or the imaginary part, as an image if x is one. */
  private static HostMatrix part(
      Workspace workspace, Instrument instrument, List<Signal> signals, int which) {
    int n = instrument.length();
    boolean single = signals.size() == 1;
    HostMatrix x =
        HostMatrix.zeros(
            single ? instrument.height() : n,
            single ? instrument.width() : signals.size(),
            workspace.precision(),
            single && instrument.width() > 1
                ? HostMatrix.Order.ROW_MAJOR
                : HostMatrix.Order.COLUMN_MAJOR);
    for (int side = 0; side < signals.size() && which < instrument.signalParts(); side++) {
      double[] values = signals.get(side).values();
      for (int j = 0; j < n; j++) {
        x.set(single ? j / x.columns() : j, single ? j % x.columns() : side, values[which * n + j]);
      }
    }
    return x;
  }
}
