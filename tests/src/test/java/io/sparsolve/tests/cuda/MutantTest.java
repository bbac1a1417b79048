package io.sparsolve.tests.cuda;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparsolve.BackendException;
import io.sparsolve.Precision;
import io.sparsolve.checks.internal.CrossCheck;
import io.sparsolve.checks.internal.CrossChecks;
import io.sparsolve.internal.engine.Engine;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The cross-checks on changed copies of the backend: planted faults must fail them. */
class MutantTest {
  @TempDir private Path folder;

  @Test
  void aDroppedBarrierFails() throws IOException {
    Mutant mutant = new Mutant(folder, "reduce.cuh", "__syncthreads();", "");
    assertThat(firstFailure(mutant, "reduction")).hasValueSatisfying(MutantTest::isFault);
  }

  @Test
  void anOverrunByOneFails() throws IOException {
    Mutant mutant = new Mutant(folder, "factor.cu", "j < g.columns", "j <= g.columns");
    assertThat(firstFailure(mutant, "factor").orElseThrow()).contains("writes outside a block");
  }

  @Test
  void aWrongTransposeFails() throws IOException {
    Mutant mutant =
        new Mutant(folder, "Blas.java", "= transposed ? CUBLAS_OP_T", "= transposed ? CUBLAS_OP_N");
    assertThat(firstFailure(mutant, "factor").orElseThrow()).containsPattern("entry \\d+ is");
  }

  @Test
  void aMissingSynchronisationFails() throws IOException {
    Mutant mutant = new Mutant(folder, "Staging.java", "queue.synchronise();", "");
    assertThat(firstFailure(mutant, "vector").orElseThrow()).contains("wrong answer");
  }

  @Test
  void aMissingWaitForAPinnedBufferFails() throws IOException {
    Mutant mutant = new Mutant(folder, "Staging.java", "back.await();", "");
    assertThat(firstFailure(mutant, "engine.transfers").orElseThrow())
        .contains("hash of the whole");
  }

  /** No test can afford 2³¹ entries, so this one lowers the limit at which calls are split. */
  @Test
  void splittingLongBlocksChangesNothing() throws IOException {
    Mutant mutant =
        new Mutant(folder, "CudaDenseKernels.java", "SPAN = Integer.MAX_VALUE", "SPAN = 2000");
    assertThat(firstFailure(mutant, "dense.(multiply$|gram)|factor.solve")).isEmpty();
  }

  /** The stand-in holds a dozen blocks at once, and a large card a thousand. */
  @Test
  void theGridsOfALargeCardChangeNothing() throws IOException {
    Mutant mutant =
        new Mutant(folder, "CudaEngine.java", "queue.device().residentThreads()", "132 * 2048");
    assertThat(firstFailure(mutant, "engine.long|dense.(adjoint|multiplySparse)|ladmp.dual"))
        .isEmpty();
  }

  private static void isFault(String failure) {
    assertThat(failure).contains("a kernel faulted");
  }

  private static Optional<String> firstFailure(Mutant mutant, String names) {
    StandIn standIn = TestCuda.standIn();
    List<CrossCheck> checks =
        CrossChecks.all().stream().filter(c -> c.name().matches("(" + names + ").*")).toList();
    assertThat(checks).isNotEmpty();
    try (Engine engine = mutant.open(standIn, Precision.F64)) {
      return checks.stream()
          .flatMap(
              check -> check.on(engine).differenceFrom(check.onReference(Precision.F64)).stream())
          .findFirst();
    } catch (BackendException e) {
      return Optional.of(e.getMessage());
    } finally {
      standIn.reset();
    }
  }
}
