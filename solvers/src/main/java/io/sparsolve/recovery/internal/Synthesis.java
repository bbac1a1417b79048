package io.sparsolve.recovery.internal;

import io.sparsolve.HostMatrix;
import io.sparsolve.InvalidInputException;
import io.sparsolve.Operators;
import io.sparsolve.internal.driver.Driver;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.ReductionKernels;
import io.sparsolve.internal.kernel.VectorKernels;
import io.sparsolve.internal.operator.Composed;
import io.sparsolve.internal.operator.OperatorSource;
import io.sparsolve.internal.operator.Repeated;
import io.sparsolve.internal.operator.ScaledIdentity;
import io.sparsolve.internal.operator.SideBySide;
import io.sparsolve.internal.operator.Transposed;
import io.sparsolve.ladmp.internal.Norms;
import io.sparsolve.recovery.Basis;
import io.sparsolve.recovery.RecoveryMethod;
import io.sparsolve.recovery.RecoveryOptions;
import io.sparsolve.recovery.RecoveryResult;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * States a structured problem as c = Bz for a real z with {@link Groups}, and turns z back into x.
 * B is A times the basis, repeated for right-hand sides that share a support, beside an identity
 * that takes up the outliers.
 */
final class Synthesis {
  /** The methods whose every step knows of groups. */
  private static final List<RecoveryMethod> GROUPED =
      List.of(RecoveryMethod.AUTO, RecoveryMethod.AMP, RecoveryMethod.VAMP, RecoveryMethod.EP);

  /** An error in c is listed if it is this many deviations of the noise. */
  private static final double GROSS = 4;

  private final Workspace workspace;
  private final Instrument instrument;
  private final RecoveryOptions options;
  private final Driver driver;
  private final int n;
  private final int parts;
  private final @Nullable OperatorSource basis;

  Synthesis(Workspace workspace, Instrument instrument, RecoveryOptions options, Driver driver) {
    this.workspace = workspace;
    this.instrument = instrument;
    this.options = options;
    this.driver = driver;
    n = instrument.length();
    parts = instrument.signalParts();
    basis =
        options
            .basis()
            .map(
                kind ->
                    Repeated.of(
                        kind == Basis.GRADIENT ? steps() : Transposed.of(instrument.analysis(kind)),
                        parts))
            .orElse(null);
  }

  static boolean hasStructure(RecoveryOptions options) {
    return options.joint()
        || options.outliers()
        || options.groups().isPresent()
        || options.weights().isPresent()
        || options.support().isPresent();
  }

  /** Column j is a step at j, so the coefficients are the first entry and the differences. */
  private OperatorSource steps() {
    double[] entries = new double[n * n];
    for (int j = 0; j < n; j++) {
      Arrays.fill(entries, j * n + j, (j + 1) * n, 1);
    }
    return workspace.matrix(HostMatrix.ofColumns(entries, n, n));
  }

  List<Signal> solve(Block c) {
    int copies = options.joint() ? c.columns() : 1;
    OperatorSource b =
        Repeated.of(
            basis == null ? instrument.a() : formed(new Composed(instrument.a(), basis)), copies);
    if (options.outliers()) {
      // A sign that binds x must leave the errors free, so they are then a difference of two.
      List<OperatorSource> sides = new ArrayList<>(List.of(b));
      for (int k = 0; k < errorSigns(); k++) {
        sides.add(new ScaledIdentity(workspace.engine(), b.rows(), 1 - 2 * k));
      }
      b = new SideBySide(sides);
    }
    Groups groups = groups(copies, b.columns());
    Block stacked = copies == 1 ? c : workspace.copyOf(c).reshape(b.rows(), 1);
    RecoveryResult result =
        RecoverySolver.solve(workspace, b, groups, stacked, plainOptions(groups, copies), driver);
    double[] z = result.solution().toArray();
    List<Signal> signals = new ArrayList<>();
    for (int side = 0; side < c.columns(); side++) {
      int first = copies == 1 ? side * b.columns() : 0;
      int copy = side % copies;
      double[] own =
          Arrays.copyOfRange(z, first + copy * parts * n, first + (copy + 1) * parts * n);
      RecoveryResult.Column found = result.columns().get(side / copies);
      int nonzeros =
          (int)
              IntStream.range(0, n)
                  .filter(j -> own[j] != 0 || own[(parts - 1) * n + j] != 0)
                  .count();
      List<Integer> outliers =
          options.outliers()
              ? outliers(z, first + copies * parts * n + copy * c.rows(), b.rows(), found.noise())
              : List.of();
      signals.add(
          new Signal(
              basis == null ? own : Operators.apply(basis, own),
              new Answers.Entry(
                  found.status(),
                  found.method(),
                  found.residual(),
                  nonzeros,
                  found.exact(),
                  found.noise(),
                  found.estimatedError(),
                  found.posteriorMean(),
                  found.doubt(),
                  outliers)));
    }
    return signals;
  }

  /** A small product is formed once, so that its columns and their norms are at hand. */
  private OperatorSource formed(OperatorSource product) {
    if ((long) product.rows() * product.columns() > 1 << 23
        || product.roundoff() > workspace.precision().epsilon()) {
      return product;
    }
    Block whole = workspace.block(product.rows(), product.columns());
    try (Workspace scratch = workspace.scope()) {
      product
          .bind(scratch, 64)
          .gatherColumns(scratch.indices(IntStream.range(0, product.columns()).toArray()), whole);
      // What is only rounding error would be scaled up to a unit column.
      double[] squares = Norms.ofColumns(scratch, ReductionKernels.Reduction.SUM_SQUARES, whole);
      double floor = Arrays.stream(squares).max().orElse(0) * Math.pow(100 * product.roundoff(), 2);
      Block live = scratch.vector(Arrays.stream(squares).map(v -> v > floor ? 1 : 0).toArray());
      scratch
          .kernels(VectorKernels.class)
          .zip(VectorKernels.Binary.MULTIPLY, whole, live.transpose(), whole);
    }
    return whole;
  }

  private boolean isNonNegative() {
    return options.lower() >= 0 && basis == null;
  }

  private int errorSigns() {
    return isNonNegative() ? 2 : 1;
  }

  private RecoveryOptions plainOptions(Groups groups, int copies) {
    RecoveryMethod method = options.method();
    if (!groups.isNone() && !GROUPED.contains(method)) {
      throw new InvalidInputException(
          "the method "
              + method
              + " takes real entries one by one; for complex or structured problems use one of "
              + GROUPED);
    }
    if (options.outliers() && options.sparsity().isPresent()) {
      throw new InvalidInputException("a sparsity cannot be combined with outliers");
    }
    RecoveryOptions plain =
        RecoveryOptions.defaults()
            .withMethod(method)
            .withStoppingRule(options.stoppingRule())
            .withNonNegative(isNonNegative());
    if (options.sparsity().isPresent()) {
      plain = plain.withSparsity(options.sparsity().getAsInt() * parts * copies);
    }
    return options.noise().isPresent()
        ? plain.withNoise(options.noise().getAsDouble() / Math.sqrt(instrument.dataParts()))
        : plain;
  }

  private Groups groups(int copies, int unknowns) {
    if (parts == 1 && !hasStructure(options)) {
      return Groups.NONE;
    }
    int[] given = options.groups().orElseGet(() -> IntStream.range(0, n).toArray());
    requireLength(given.length, "group labels");
    int[] distinct = Arrays.stream(given).sorted().distinct().toArray();
    int wanted = copies * parts * n;
    int t = instrument.measurements();
    int[] labels = new int[unknowns];
    // The parts of a complex error are a group too, unless each has a column for either sign.
    int together = isNonNegative() ? 1 : instrument.dataParts();
    Arrays.setAll(
        labels,
        j ->
            j < wanted
                ? Arrays.binarySearch(distinct, given[j % n])
                : distinct.length + (j - wanted) / (together * t) * t + (j - wanted) % t);
    double[] rarity = new double[Arrays.stream(labels).max().orElseThrow() + 1];
    Arrays.fill(rarity, 1);
    Arrays.fill(rarity, 0, distinct.length, Double.POSITIVE_INFINITY);
    double[] weights = weights();
    for (int j = 0; j < n; j++) {
      rarity[labels[j]] = Math.min(rarity[labels[j]], weights[j] * weights[j]);
    }
    return new Groups(
        new Groups.Layout(
            labels, rarity, wanted, options.outliers() ? 1 : copies, distinct.length == n));
  }

  /** Returns the weights over their geometric mean, and 0 on the known support. */
  private double[] weights() {
    double[] given =
        options.weights().orElseGet(() -> DoubleStream.generate(() -> 1).limit(n).toArray());
    requireLength(given.length, "weights");
    double typical =
        Math.exp(Arrays.stream(given).filter(w -> w > 0).map(Math::log).average().orElse(0));
    double[] weights =
        Arrays.stream(given).map(w -> w == 0 ? 0 : Math.clamp(w / typical, 1e-5, 1e5)).toArray();
    for (int j : options.support().orElse(new int[0])) {
      if (j >= n) {
        throw new InvalidInputException(
            "the known support has the entry " + j + ", but x has entries 0 to " + (n - 1));
      }
      weights[j] = 0;
    }
    return weights;
  }

  private void requireLength(int length, String what) {
    if (length != n) {
      throw new InvalidInputException(
          "there are " + length + " " + what + " for the " + n + " entries of x");
    }
  }

  private List<Integer> outliers(double[] z, int first, int rows, double noise) {
    int t = instrument.measurements();
    int[] places = instrument.places();
    List<Integer> listed = new ArrayList<>();
    for (int i = 0; i < t; i++) {
      double squares = 0;
      for (int part = 0; part < instrument.dataParts(); part++) {
        int at = first + part * t + i;
        squares += Math.pow(z[at] - (errorSigns() == 2 ? z[at + rows] : 0), 2);
      }
      if (Math.sqrt(squares) > GROSS * noise) {
        listed.add(places == null ? i : places[i]);
      }
    }
    return List.copyOf(listed);
  }
}
