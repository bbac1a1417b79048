package io.sparsolve.coordinate.internal;

import io.sparsolve.Backend;
import io.sparsolve.InvalidInputException;
import io.sparsolve.Matrix;
import io.sparsolve.Precision;
import io.sparsolve.Prox;
import io.sparsolve.Settings;
import io.sparsolve.Status;
import io.sparsolve.coordinate.BlockObjective;
import io.sparsolve.coordinate.CoordinateOptions;
import io.sparsolve.coordinate.CoordinateResult;
import io.sparsolve.internal.driver.DrivenResult;
import io.sparsolve.internal.driver.Driver;
import io.sparsolve.internal.driver.Iteration;
import io.sparsolve.internal.driver.Outcome;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Engine;
import io.sparsolve.internal.engine.Workspace;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** Block coordinate descent as an iteration, whose step is one sweep. */
public final class Descent implements Iteration {
  private static final int DEFAULT_LIMIT = 100_000;

  @SuppressWarnings("ArrayRecordComponent") // Never compared, and copied on the way out.
  private record Finished(Outcome outcome, double[] x, double objective, boolean ranOnHost)
      implements CoordinateResult, DrivenResult {
    @Override
    public double[] solution() {
      return x.clone();
    }
  }

  private final Point point;
  private final Partition blocks;
  private final double[] constants;
  private final Sweeps sweeps;
  private final double[] lengths;
  private final double firstLength;

  private Descent(
      Point point, Partition blocks, double[] constants, CoordinateOptions options, Driver driver) {
    this.point = point;
    this.blocks = blocks;
    this.constants = constants;
    sweeps = new Sweeps(point, options.order(), options.exactSteps(), driver);
    lengths = new double[blocks.count()];
    point.lengths(lengths);
    firstLength = Arrays.stream(lengths).sum();
  }

  public static CoordinateResult ofFunction(
      Backend backend,
      BlockObjective f,
      Prox g,
      double[] start,
      CoordinateOptions options,
      Settings settings) {
    Driver driver = new Driver(backend, settings);
    Partition blocks = partition(start, options);
    double[] constants = constants(f, blocks);
    try (Workspace workspace = Engine.of(backend).call()) {
      Point point = new HostPoint(workspace, f, g, start, blocks, constants);
      return new Descent(point, blocks, constants, options, driver).run(backend, options, driver);
    }
  }

  public static CoordinateResult ofQuadratic(
      Matrix q, double[] c, Prox g, double[] start, CoordinateOptions options, Settings settings) {
    Driver driver = new Driver(q.backend(), settings);
    Partition blocks = partition(start, options);
    if (q.rows() != start.length || q.columns() != start.length || c.length != start.length) {
      throw new InvalidInputException(
          "Q is "
              + q.rows()
              + "x"
              + q.columns()
              + ", c has "
              + c.length
              + " entries and the start "
              + start.length);
    }
    requireFinite("c", c);
    BlockObjective f = new HostQuadratic(q, c);
    double[] constants = constants(f, blocks);
    try (Workspace workspace = Workspace.beside(q)) {
      Point point =
          blocks.size() == 1
              ? new HostPoint(workspace, f, g, start, blocks, constants)
              : new BackendPoint(workspace, Block.of(q), c, g, start, blocks, constants);
      return new Descent(point, blocks, constants, options, driver)
          .run(q.backend(), options, driver);
    }
  }

  @Override
  public List<String> measures() {
    return List.of("stationarity", "objective");
  }

  @Override
  public void step(double[] measures) {
    sweeps.sweep();
    point.lengths(lengths);
    double[] x = point.coordinates();
    double size = 0;
    for (int j = 0; j < x.length; j++) {
      size += constants[j / blocks.size()] * x[j] * x[j];
    }
    double length = Arrays.stream(lengths).sum();
    measures[0] = length == 0 ? 0 : Math.sqrt(length / Math.max(size, firstLength));
    measures[1] = point.objective();
  }

  private CoordinateResult run(Backend backend, CoordinateOptions options, Driver driver) {
    String method = options.order().name().toLowerCase(Locale.ROOT).replace('_', '-');
    double tolerance =
        driver.settings().tolerance().orElse(backend.precision() == Precision.F64 ? 1e-9 : 1e-5);
    Status status = driver.run(method, this, tolerance, DEFAULT_LIMIT);
    double[] x = point.coordinates();
    double objective = point.objective();
    return new Finished(driver.finish(method, status), x, objective, point instanceof HostPoint);
  }

  private static Partition partition(double[] start, CoordinateOptions options) {
    if (start.length == 0) {
      throw new InvalidInputException("the start has no coordinates");
    }
    requireFinite("the start", start);
    return new Partition(start.length, options.blockSize());
  }

  private static void requireFinite(String name, double[] values) {
    if (!Arrays.stream(values).allMatch(Double::isFinite)) {
      throw new InvalidInputException(name + " holds a value that is not finite");
    }
  }

  private static double[] constants(BlockObjective f, Partition blocks) {
    double[] constants = new double[blocks.count()];
    for (int block = 0; block < constants.length; block++) {
      constants[block] = f.lipschitz(blocks.first(block), blocks.end(block));
      if (!(constants[block] > 0) || Double.isInfinite(constants[block])) {
        throw new InvalidInputException(
            "the Lipschitz constant of the block at "
                + blocks.first(block)
                + " must be finite and positive, not "
                + constants[block]);
      }
    }
    return constants;
  }
}
