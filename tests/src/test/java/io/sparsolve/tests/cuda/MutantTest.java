package io.sparsolve.tests.cuda;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparsolve.BackendException;
import io.sparsolve.Precision;
import io.sparsolve.checks.internal.CrossCheck;
import io.sparsolve.checks.internal.CrossChecks;
import io.sparsolve.checks.internal.FarMemory;
import io.sparsolve.checks.internal.SampleJob;
import io.sparsolve.checks.internal.SampleJobs;
import io.sparsolve.internal.engine.Engine;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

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

  @ParameterizedTest
  @ValueSource(strings = {"__threadfence();\n  __syncthreads", "__threadfence();\n  }"})
  void eitherMissingFenceFails(String passage) throws IOException {
    Mutant mutant =
        new Mutant(folder, "reduce.cuh", passage, passage.replace("__threadfence();", ""));
    assertThat(firstFailure(mutant, "reduction.dots")).hasValueSatisfying(MutantTest::isFault);
  }

  @ParameterizedTest
  @ValueSource(strings = {"int", "unsigned"})
  void anOffsetOf32BitsFails(String type) throws IOException {
    Mutant mutant =
        new Mutant(
            folder, "common.cuh", "data[i + j * stride]", "data[" + type + "(i + j * stride)]");
    assertThat(firstFailure(mutant, "vector.scale")).isEmpty();
    assertThat(firstFailure(mutant, "vector.scale", /* farApart= */ true)).isPresent();
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          no grid stride | patch | patch.cu | first += gridDim.x * blockDim.y | first += 1LL << 40
          a stale ticket | reduction | reduce.cuh | if (last) atomicExch(ticket, 0u); | ;
          no atomic | selection.largest | selection.cu | atomicAdd(&search->histogram[digit], | search->histogram[digit] += (
          a float constant | prox.separable | prox.cu | 0.318309886183790672 | 0.318309886f
          NaN is not largest | code.select | code.cu | 0x7ff8000000000000LL | 0
          a tie too many | prox.keepLargest | prox.cu | earlier < ties | earlier <= ties
          an output is read | dense.gram | dense.cu | beta == 0 ? T(0) : beta | beta
          a step is ignored | dense.multiply$ | Blas.java | x.isTransposed() ? x.stride() : 1 | 1
          short scratch | engine.long | CudaSelectionKernels.java | (long) Long.BYTES | 4L
          a graph's buffer is freed | engine.replay | ScratchStack.java | graphs == 0 && | true &&
          SpMV on one row | sparse.multiply | CudaSparseKernels.java | a.rows() == 1 | false
          """)
  void aPlantedFaultFails(
      String fault, String checks, String file, String passage, String replacement)
      throws IOException {
    assertThat(firstFailure(new Mutant(folder, file, passage, replacement), checks))
        .as(fault)
        .isPresent();
  }

  /** This lowers the limit at which calls are split, so that every way of splitting is taken. */
  @Test
  void splittingLongBlocksChangesNothing() throws IOException {
    Mutant mutant =
        new Mutant(folder, "CudaDenseKernels.java", "SPAN = Integer.MAX_VALUE", "SPAN = 2000");
    assertThat(firstFailure(mutant, "dense.(multiply$|gram)|factor.solve")).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"0", "40 << 10"})
  void aPursuitThatPausesWheneverItCanChangesNothing(String sharedBytes) throws IOException {
    Mutant mutant =
        new Mutant(
            folder,
            "CudaOmpKernels.java",
            "200_000",
            "1",
            "40 << 10",
            sharedBytes,
            "blocks = engine.grids().tasks(fitting, threads).blocksX()",
            "blocks = (int) Math.min(fitting, 3)");
    assertThat(firstFailure(mutant, "omp.(residual|gain|nonNegative)")).isEmpty();
  }

  @Test
  void theAuditFindsAHubThatOneThreadSums() throws IOException {
    Mutant mutant =
        new Mutant(folder, "LongRows.java", "LEAST_SHARE = 32", "LEAST_SHARE = 1 << 24");
    SampleJob star =
        SampleJobs.all().stream()
            .filter(job -> job.name().equals("gossip, star"))
            .findFirst()
            .orElseThrow();
    StandIn standIn = TestCuda.standIn();
    assertThat(LaunchAudit.of(star, 8, standIn, () -> mutant.open(standIn, Precision.F64)))
        .allSatisfy(
            audit ->
                assertThat(audit.faults())
                    .anyMatch(fault -> fault.contains("cannot fill the card: next_round")));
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
    return firstFailure(mutant, names, /* farApart= */ false);
  }

  private static Optional<String> firstFailure(Mutant mutant, String names, boolean farApart) {
    StandIn standIn = TestCuda.standIn();
    List<CrossCheck> checks =
        CrossChecks.all().stream().filter(c -> c.name().matches("(" + names + ").*")).toList();
    assertThat(checks).isNotEmpty();
    try (Engine engine = mutant.open(standIn, Precision.F64)) {
      FarMemory far = farApart ? new FarMemory(engine.scope(), 1L << 32) : null;
      return checks.stream()
          .flatMap(
              check ->
                  check.on(engine, far).differenceFrom(check.onReference(Precision.F64)).stream())
          .findFirst();
    } catch (BackendException e) {
      return Optional.of(e.getMessage());
    } finally {
      standIn.reset();
    }
  }
}
