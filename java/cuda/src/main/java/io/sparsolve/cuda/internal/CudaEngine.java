package io.sparsolve.cuda.internal;

import io.sparsolve.BackendException;
import io.sparsolve.BackendOptions;
import io.sparsolve.HostSparseMatrix;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Engine;
import io.sparsolve.internal.engine.Replay;
import io.sparsolve.internal.engine.SparseBlock;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.SparseKernels;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/** The GPU backend, and all that its kernel families need. */
final class CudaEngine extends Engine {
  private final DeviceQueue queue;
  private final Consumer<String> warnings;
  private final KernelCompiler compiler;
  private final Pace pace;
  private final Grids grids;
  private final Partials partials;
  private final ScratchStack scratch;
  private final Blas blas;
  private final SparseBlas sparseBlas;
  private final Map<String, KernelModule> modules = new ConcurrentHashMap<>();

  private CudaEngine(DeviceQueue queue, BackendOptions options, String reason) {
    super("cuda", options.precision(), reason, new CudaStorage(queue, options.threads()));
    this.queue = queue;
    warnings = options.warnings();
    compiler = new KernelCompiler(queue.device(), warnings);
    pace = queue.get(() -> new Pace(queue));
    grids = new Grids(queue.device().residentThreads() / Grid.THREADS);
    partials = Partials.allocate(storage(), grids.mostBlocks());
    scratch = new ScratchStack(queue, storage());
    blas = new Blas(queue, storage(), precision());
    sparseBlas = new SparseBlas(queue, scratch, precision());
  }

  /** Opens a device and proves that it works, more thoroughly while {@code auto} can fall back. */
  static CudaEngine open(Device device, BackendOptions options, String reason) {
    boolean auto = options.name().equals("auto");
    // The size is an estimate, so it may turn auto away but not someone who asks for the GPU.
    long bytesNeeded = auto ? options.problemBytes().orElse(0) : 0;
    DeviceQueue queue = new DeviceQueue(device);
    try {
      if (bytesNeeded > queue.freeBytes()) {
        throw DevicePool.outOfMemory(queue, bytesNeeded);
      }
      CudaEngine engine = new CudaEngine(queue, options, reason);
      engine.runTrialKernel();
      if (auto) {
        engine.tryLibraries();
      }
      return engine;
    } catch (RuntimeException | Error e) {
      try {
        queue.close();
      } catch (BackendException alsoFailed) {
        e.addSuppressed(alsoFailed);
      }
      throw e;
    }
  }

  /** Returns the kernels of {@code kernels/NAME.cu}. */
  KernelModule module(String name) {
    return modules.computeIfAbsent(
        name, _ -> new KernelModule(this, compiler, KernelSource.load(name)));
  }

  Grids grids() {
    return grids;
  }

  /** Returns the argument for a kernel's {@code Partials<T>} parameter. */
  Partials partials() {
    return partials;
  }

  /**
   * Lends device memory, which may be nested and is safe in a recording. The backend keeps the
   * largest amount asked for until it closes.
   */
  Scratch scratch(long bytes) {
    return scratch.push(bytes);
  }

  Blas blas() {
    return blas;
  }

  SparseBlas sparseBlas() {
    return sparseBlas;
  }

  DeviceQueue queue() {
    return queue;
  }

  @Override
  public void keepPace() {
    pace.keep();
  }

  @Override
  public void awaitIdle() {
    pace.awaitIdle();
  }

  @Override
  protected Replay record(Runnable calls) {
    return new GraphReplay(queue, scratch, warnings, calls);
  }

  private void runTrialKernel() {
    try (Workspace trial = call()) {
      requireAnswer("a trial kernel", trial.filled(1, 1, 1), 1);
    }
  }

  private void tryLibraries() {
    try (Workspace trial = call()) {
      int[] diagonal = {0, 1};
      SparseBlock sparse =
          trial.sparse(HostSparseMatrix.ofEntries(2, 2, diagonal, diagonal, new double[] {2, 3}));
      Block ones = trial.filled(2, 2, 1);
      Block product = trial.zeros(2, 2);
      blas.gemm(1, ones, ones, 0, product);
      requireAnswer("a trial of cuBLAS", product, 2, 2, 2, 2);
      kernels(SparseKernels.class).multiply(1, sparse, ones.column(0), 0, product.column(0));
      requireAnswer("a trial of cuSPARSE", product, 2, 3, 2, 2);
    }
  }

  private void requireAnswer(String trial, Block found, double... expected) {
    if (!Arrays.equals(found.toArray(), expected)) {
      throw new BackendException(queue.device().name() + " gave a wrong answer to " + trial);
    }
  }
}
