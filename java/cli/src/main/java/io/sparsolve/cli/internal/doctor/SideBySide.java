package io.sparsolve.cli.internal.doctor;

import io.sparsolve.BackendException;
import io.sparsolve.BackendOptions;
import io.sparsolve.HostSparseMatrix;
import io.sparsolve.InvalidInputException;
import io.sparsolve.checks.internal.SampleJob;
import io.sparsolve.checks.internal.SampleJobs;
import io.sparsolve.internal.engine.Backends;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.DeviceFullException;
import io.sparsolve.internal.engine.Engine;
import io.sparsolve.internal.engine.SparseBlock;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.DenseKernels;
import io.sparsolve.internal.kernel.ReductionKernels;
import io.sparsolve.internal.kernel.SparseKernels;
import io.sparsolve.internal.kernel.VectorKernels;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Runs the main kernels and jobs on the GPU and on the CPU, in turn. */
final class SideBySide {
  /** The side of the kernels' matrices, which in f64 are far larger than any cache. */
  private static final int SIDE = 8192;

  private static final int CALLS = 10;

  /** Rounding can change a greedy choice, but barely the figure that sums up an answer. */
  private static final double AGREEMENT = 1e-2;

  /** How much smaller the work is made for the stand-in, which is never timed. */
  private static final int STAND_IN_PART = 50;

  /** Calls that are ready on a backend, and the block that they write. */
  private record Calls(long bytes, Runnable once, Block out) {}

  private record Timed(double seconds, double figure, long bytes) {}

  private final BackendOptions options;
  private final boolean timed;
  private final int part;

  SideBySide(BackendOptions options, boolean realCard) {
    this.options = options;
    timed = realCard;
    part = realCard ? 1 : STAND_IN_PART;
  }

  /** Compares whatever has a name that starts with {@code prefix}. */
  void run(String prefix, Consumer<String> begun, Consumer<Comparison> done) {
    Map<String, Supplier<Function<Engine, Timed>>> work = new LinkedHashMap<>();
    work.put("dense.adjoint", () -> engine -> time(engine, this::adjoint));
    work.put("dense.columnSquares", () -> engine -> time(engine, this::columnSquares));
    work.put("reduction.dots", () -> engine -> time(engine, this::dots));
    work.put("vector.combine", () -> engine -> time(engine, this::combine));
    work.put("sparse.multiply", () -> engine -> time(engine, this::sparseProduct));
    for (SampleJob job : SampleJobs.all()) {
      work.put(
          job.name(),
          () -> {
            SampleJob.Ready ready = job.maker().apply(part);
            return engine -> time(engine, ready);
          });
    }
    work.forEach(
        (name, maker) -> {
          if (name.startsWith(prefix)) {
            begun.accept("timing " + name);
            done.accept(compare(name, maker));
          }
        });
  }

  private Comparison compare(String name, Supplier<Function<Engine, Timed>> maker) {
    Function<Engine, Timed> work;
    Timed cpu;
    try {
      work = maker.get();
      cpu = on("cpu", work);
    } catch (BackendException | InvalidInputException | OutOfMemoryError e) {
      return Comparison.without(name, /* failed= */ false, "on the CPU: " + e.getMessage());
    }
    try {
      Timed gpu = on("cuda", work);
      double difference =
          Math.abs(gpu.figure() - cpu.figure())
              / Math.max(Math.abs(cpu.figure()), Double.MIN_NORMAL);
      boolean agrees = difference <= AGREEMENT;
      return new Comparison(
          name,
          gpu.bytes(),
          timed ? gpu.seconds() : Double.NaN,
          timed ? cpu.seconds() : Double.NaN,
          difference,
          !agrees,
          agrees ? "" : "the GPU gave " + gpu.figure() + " and the CPU " + cpu.figure());
    } catch (RuntimeException e) {
      return Comparison.without(
          name, !(e instanceof DeviceFullException), String.valueOf(e.getMessage()));
    }
  }

  private Timed on(String backend, Function<Engine, Timed> work) {
    try (Engine engine = Backends.open(options.withName(backend))) {
      return work.apply(engine);
    }
  }

  /** The first run loads and compiles code. The second is timed, with its upload. */
  private Timed time(Engine engine, SampleJob.Ready job) {
    if (timed) {
      try (Engine warm = Backends.open(options.withName(engine.name()))) {
        double _ = job.run().applyAsDouble(warm);
      }
    }
    long start = System.nanoTime();
    double figure = job.run().applyAsDouble(engine);
    return new Timed((System.nanoTime() - start) * 1e-9, figure, 0);
  }

  private static Timed time(Engine engine, Function<Workspace, Calls> kernel) {
    try (Workspace scope = engine.scope()) {
      Calls calls = kernel.apply(scope);
      double least = Double.POSITIVE_INFINITY;
      for (int call = 0; call < CALLS; call++) {
        engine.awaitIdle();
        long start = System.nanoTime();
        calls.once().run();
        engine.awaitIdle();
        least = Math.min(least, (System.nanoTime() - start) * 1e-9);
      }
      Block out = calls.out();
      return new Timed(
          least, out.view(out.rows() - 1, 1, out.columns() - 1, 1).scalar(), calls.bytes());
    }
  }

  private Calls adjoint(Workspace scope) {
    Block a = square(scope);
    Block y = scope.filled(a.rows(), 1, 2);
    Block x = scope.block(a.columns(), 1);
    return new Calls(
        bytes(a), () -> scope.kernels(DenseKernels.class).multiply(1, a.transpose(), y, 0, x), x);
  }

  private Calls columnSquares(Workspace scope) {
    Block a = square(scope);
    Block squares = scope.block(a.columns(), 1);
    return new Calls(
        bytes(a), () -> scope.kernels(DenseKernels.class).columnSquares(a, squares), squares);
  }

  private Calls dots(Workspace scope) {
    Block x = square(scope);
    Block y = square(scope);
    Block out = scope.block(1, x.columns());
    return new Calls(
        2 * bytes(x), () -> scope.kernels(ReductionKernels.class).dots(x, y, out), out);
  }

  private Calls combine(Workspace scope) {
    Block x = square(scope);
    Block y = square(scope);
    return new Calls(
        3 * bytes(x), () -> scope.kernels(VectorKernels.class).combine(1, x, 0.5, y, y), y);
  }

  /** Sixteen entries in each row, near the diagonal. */
  private Calls sparseProduct(Workspace scope) {
    int each = 16;
    int rows = SIDE / part * (SIDE / part) / 64;
    int[] starts = IntStream.rangeClosed(0, rows).map(i -> i * each).toArray();
    int[] columns = IntStream.range(0, rows * each).map(k -> k / each + k % each).toArray();
    double[] values = new double[columns.length];
    Arrays.fill(values, 0.5);
    SparseBlock a =
        scope.sparse(HostSparseMatrix.ofCompressedRows(rows, rows + each, starts, columns, values));
    Block x = scope.filled(a.columns(), 1, 2);
    Block y = scope.block(rows, 1);
    long bytes = bytes(a.values()) + (long) Integer.BYTES * (columns.length + rows) + 2 * bytes(y);
    return new Calls(bytes, () -> scope.kernels(SparseKernels.class).multiply(1, a, x, 0, y), y);
  }

  private Block square(Workspace scope) {
    return scope.filled(SIDE / part, SIDE / part, 0.5);
  }

  private static long bytes(Block block) {
    return block.size() * block.precision().bytes();
  }
}
