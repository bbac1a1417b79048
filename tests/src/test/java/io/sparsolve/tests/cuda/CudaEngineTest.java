package io.sparsolve.tests.cuda;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.sparsolve.HostSparseMatrix;
import io.sparsolve.InvalidInputException;
import io.sparsolve.Matrix;
import io.sparsolve.Precision;
import io.sparsolve.Settings;
import io.sparsolve.Status;
import io.sparsolve.internal.driver.Driver;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Engine;
import io.sparsolve.internal.engine.Replay;
import io.sparsolve.internal.engine.SparseBlock;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.DenseKernels;
import io.sparsolve.internal.kernel.SelectionKernels;
import io.sparsolve.internal.kernel.SparseKernels;
import io.sparsolve.internal.kernel.VectorKernels;
import io.sparsolve.tests.TestBackends;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Threads, graphs and lifetimes, on a card or on the stand-in. */
class CudaEngineTest {
  @Test
  void threadsShareABackendAndStayOutOfEachOthersGraphs() throws Exception {
    try (Engine engine = TestCuda.open(Precision.F64);
        ExecutorService platform = Executors.newCachedThreadPool();
        ExecutorService virtual = Executors.newVirtualThreadPerTaskExecutor()) {
      List<Future<Double>> sums = new ArrayList<>();
      for (int thread = 0; thread < 6; thread++) {
        double step = thread;
        sums.add((thread % 2 == 0 ? platform : virtual).submit(() -> accumulate(engine, step)));
      }
      for (int thread = 0; thread < 6; thread++) {
        assertThat(sums.get(thread).get()).isEqualTo(20.0 * thread);
      }
    }
  }

  @Test
  void aGraphKeepsItsScratchWhenALargerOneIsNeeded() {
    try (Engine engine = TestCuda.open(Precision.F32)) {
      Workspace workspace = engine.scope();
      SparseKernels sparse = workspace.kernels(SparseKernels.class);
      SparseBlock small = workspace.sparse(twice(2));
      Block x = workspace.vector(1, 3);
      Block y = workspace.zeros(2, 1);
      Replay add = workspace.record(() -> sparse.multiply(1, small, x, 1, y));
      add.run();
      add.run();
      workspace
          .kernels(SelectionKernels.class)
          .largest(workspace.zeros(5000, 1), workspace.indices(1));
      // Had the old scratch gone back to the pool, one of these would now be in its place.
      List<Block> bystanders =
          IntStream.range(0, 40)
              .mapToObj(i -> workspace.filled((int) Math.pow(1.2, i), 1, 7))
              .toList();
      add.run();
      assertThat(y.toArray()).containsExactly(6, 18);
      assertThat(bystanders).allSatisfy(block -> assertThat(block.toArray()).containsOnly(7));
    }
  }

  @Test
  void aRecordingThatDownloadsIsRefusedAndTheBackendSurvives() {
    try (Engine engine = TestCuda.open(Precision.F64)) {
      Workspace workspace = engine.scope();
      Block x = workspace.vector(5);
      Replay wrong = workspace.record(x::toArray);
      wrong.run();
      assertThatThrownBy(wrong::run).hasMessageContaining("may not download");
      assertThat(x.scalar()).isEqualTo(5);
    }
  }

  @Test
  void aKernelRefusesABlockOfAnotherBackendOrOrder() {
    try (Engine engine = TestCuda.open(Precision.F64);
        Engine other = TestBackends.REFERENCE.open(Precision.F64)) {
      VectorKernels vectors = engine.kernels(VectorKernels.class);
      assertThatThrownBy(() -> vectors.fill(0, other.scope().block(2, 2)))
          .hasMessage("fill cannot take Block 2x2 block as Out<T> out");
      assertThatThrownBy(() -> vectors.fill(0, engine.scope().block(2, 2).transpose()))
          .hasMessageContaining("transposed block");
    }
  }

  @Test
  void closingFreesEverythingAndLeavesOtherBackendsAlone() {
    StandIn standIn = TestCuda.standIn();
    standIn.reset();
    try (Engine survivor = TestCuda.open(Precision.F32)) {
      Matrix kept = survivor.vector(1, 2);
      Engine engine = TestCuda.open(Precision.F64);
      Matrix lost = engine.vector(3);
      engine.close();
      engine.close();
      assertThatThrownBy(lost::toArray).isInstanceOf(IllegalStateException.class);
      assertThatThrownBy(() -> engine.vector(3)).hasMessage("the backend is closed");
      assertThat(kept.toArray()).containsExactly(1, 2);
    }
    assertThat(standIn.leaks()).isZero();
  }

  @Test
  void aSettledRecordingIsOneGraphLaunchAndSmallUploadsDoNotWait() {
    StandIn standIn = TestCuda.standIn();
    try (Engine engine = TestCuda.open(Precision.F64)) {
      accumulate(engine, 1);
      standIn.reset();
      accumulate(engine, 1);
      assertThat(standIn.counter("graph_launches")).isEqualTo(19);
      assertThat(standIn.counter("synchronisations")).isOne();
      assertThat(standIn.counter("allocations")).as("the pool is reused").isZero();
    }
  }

  /** The stand-in reverses the order of blocks and threads from one launch to the next. */
  @Test
  void sumsThatSpanBlocksDoNotDependOnTheirOrder() {
    try (Engine engine = TestCuda.open(Precision.F32)) {
      Workspace workspace = engine.scope();
      Block tall = workspace.block(9001, 2);
      tall.write(new SplittableRandom(1).doubles(tall.size()).toArray());
      Block squares = workspace.block(2, 1);
      for (Block a : List.of(tall, tall.reshape(2, 9001).transpose())) {
        workspace.kernels(DenseKernels.class).columnSquares(a, squares);
        double[] first = squares.toArray();
        workspace.kernels(DenseKernels.class).columnSquares(a, squares);
        assertThat(squares.toArray()).isEqualTo(first);
        assertThat(first[0]).isCloseTo(3000, within(150.0));
      }
    }
  }

  private static double accumulate(Engine engine, double step) {
    try (Workspace workspace = engine.scope()) {
      Block sum = workspace.vector(0);
      Block term = workspace.vector(step);
      VectorKernels vectors = workspace.kernels(VectorKernels.class);
      Replay add =
          workspace.record(
              () -> {
                vectors.combine(1, sum, 2, term, sum);
                LockSupport.parkNanos(1_000_000);
                vectors.combine(1, sum, -1, term, sum);
              });
      for (int run = 0; run < 20; run++) {
        add.run();
      }
      return sum.scalar();
    }
  }

  private static HostSparseMatrix twice(int size) {
    int[] diagonal = IntStream.range(0, size).toArray();
    double[] values = new double[size];
    Arrays.fill(values, 2);
    return HostSparseMatrix.ofEntries(size, size, diagonal, diagonal, values);
  }

  @Test
  void aLargeUploadTakesConfinedMemoryAndStillRefusesWhatF32CannotHold() {
    double[] entries = new SplittableRandom(1).doubles(3 << 19).toArray();
    try (Arena arena = Arena.ofConfined();
        Engine engine = TestCuda.open(Precision.F64)) {
      MemorySegment confined = arena.allocateFrom(ValueLayout.JAVA_DOUBLE, entries);
      Block block = engine.scope().block(entries.length, 1);
      engine.storage().upload(confined, block.address());
      assertThat(Arrays.equals(block.toArray(), entries)).isTrue();
    }
    entries[700_000] = 1e300;
    try (Engine engine = TestCuda.open(Precision.F32)) {
      assertThatThrownBy(() -> engine.vector(entries))
          .isInstanceOf(InvalidInputException.class)
          .hasMessageContaining("too large for f32");
    }
  }

  @Test
  void aLoopThatNeverWaitsStaysWithinAStepOfTheDevice() {
    StandIn standIn = TestCuda.standIn();
    try (Engine engine = TestCuda.open(Precision.F64)) {
      Block x = engine.scope().zeros(5, 1);
      Driver driver = new Driver(engine, Settings.defaults());
      engine.awaitIdle();
      standIn.reset();
      for (int step = 0; step < 10; step++) {
        engine.kernels(VectorKernels.class).fill(step, x);
        assertThat(driver.interruption()).isNull();
        assertThat(standIn.counter("cuEventSynchronize")).isEqualTo(step);
      }
      assertThat(standIn.counter("cuStreamSynchronize")).isZero();
      driver.finish("test", Status.CONVERGED);
      assertThat(standIn.counter("cuStreamSynchronize")).isOne();
    }
  }
}
