package io.sparsolve.tests.cuda;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sparsolve.Backend;
import io.sparsolve.BackendException;
import io.sparsolve.BackendOptions;
import io.sparsolve.HostMatrix;
import io.sparsolve.Precision;
import io.sparsolve.Settings;
import io.sparsolve.internal.engine.Engine;
import io.sparsolve.recovery.Recovery;
import io.sparsolve.recovery.RecoveryOptions;
import io.sparsolve.recovery.internal.DemoProblem;
import io.sparsolve.tests.command.Finished;
import io.sparsolve.tests.command.Sparsolve;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** When {@code auto} takes the GPU, and what it and {@code cuda} say when they cannot. */
class BackendChoiceTest {
  private static final BackendOptions AUTO = BackendOptions.defaults();
  private static final BackendOptions CUDA = AUTO.withName("cuda");

  private StandIn standIn;

  @BeforeEach
  void start() {
    standIn = TestCuda.standIn();
    standIn.reset();
  }

  @AfterEach
  void restore() {
    if (standIn != null) {
      standIn.reset();
    }
  }

  @Test
  void autoTakesTheGpuForALargeProblem() {
    assertChoice(AUTO.withProblemBytes(1 << 30), "cuda", "stand-in");
  }

  @Test
  void autoLeavesASmallProblemOnTheCpuWithoutStartingTheDriver() {
    assertChoice(AUTO.withProblemBytes(1 << 20), "cpu", "too small");
    assertThat(standIn.counter("cuInit")).isZero();
  }

  @Test
  void autoWeighsTheWorkAndNotTheSize() {
    BackendOptions gibibyte = AUTO.withThreads(16).withProblemBytes(1 << 30);
    assertChoice(gibibyte.withExpectedWork(10, 0), "cpu", "too small");
    assertThat(standIn.counter("cuInit")).isZero();
    assertChoice(gibibyte.withExpectedWork(300, 0), "cuda", "stand-in");
  }

  @Test
  void autoKeepsProductsInF64FromACardThatIsSlowAtThem() {
    BackendOptions products =
        AUTO.withThreads(32).withProblemBytes(1 << 20).withExpectedWork(1, 1e13);
    standIn.setProfile("T4");
    assertChoice(products, "cpu", "slow in f64");
    assertChoice(products.withPrecision(Precision.F32), "cuda", "stand-in");
    standIn.setProfile("A100");
    assertChoice(products, "cuda", "stand-in");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"cuInit", "cublasCreate", "cublasDgemm", "cusparseCreate", "cusparseSpMV"})
  void autoFallsBackWithOneWarningWhenALibraryFails(String function) {
    List<String> warnings = new ArrayList<>();
    standIn.failCall(function, 1, 1);
    assertChoice(AUTO.withWarnings(warnings::add), "cpu", "failed with");
    assertThat(warnings).singleElement().asString().contains("using the CPU");
    assertThat(standIn.leaks()).isZero();
  }

  @Test
  void aJobThatRunsOutOfMemoryStartsAgainOnTheCpuUnlessTheGpuWasNamed() {
    List<String> warnings = new ArrayList<>();
    standIn.setTotalMemory(16 << 20);
    Function<Backend, Double> job =
        on -> Engine.of(on).scope().filled(1 << 22, 1, 7).row(99).scalar();
    assertThat(run(AUTO.withWarnings(warnings::add), job)).isEqualTo(7);
    assertThat(warnings).singleElement().asString().contains("using the CPU", "out of memory");
    assertThatThrownBy(() -> run(CUDA, job)).hasMessageContaining("out of memory");
    assertThat(standIn.leaks()).isZero();
  }

  /** The problems are small, but are declared to be as large as the demo at its full size. */
  @Test
  void theDefaultRecoveryMovesToTheGpuOnlyWhenItsEasyStagesFail() {
    BackendOptions easyAtFirst = AUTO.withProblemBytes(1 << 30).withExpectedWork(10, 0);
    DemoProblem easy = DemoProblem.gaussian(128, 1, Precision.F64);
    assertThat(
            run(easyAtFirst, on -> Recovery.solve(on.matrix(easy.a()), on.matrix(easy.c())))
                .backend())
        .isEqualTo("cpu");
    assertThat(standIn.counter("cuInit")).isZero();

    SplittableRandom random = new SplittableRandom(1);
    HostMatrix a = HostMatrix.ofColumns(random.doubles(32 * 96, -1, 1).toArray(), 32, 96);
    double[] noSparseFit = random.doubles(32, -1, 1).toArray();
    List<String> begunOn = new ArrayList<>();
    String endedOn =
        run(
            easyAtFirst,
            on -> {
              begunOn.add(on.name());
              Settings brief = Settings.defaults().withCancellation(() -> on.name().equals("cuda"));
              return Recovery.solve(
                      on.matrix(a), on.vector(noSparseFit), RecoveryOptions.defaults(), brief)
                  .backend();
            });
    assertThat(begunOn).containsExactly("cpu", "cuda");
    assertThat(endedOn).isEqualTo("cuda");
    assertThat(standIn.leaks()).isZero();
  }

  @Test
  void autoLeavesAProblemThatDoesNotFitOnTheCpu() {
    assertChoice(AUTO.withProblemBytes(1L << 40), "cpu", "1099511627776 bytes are needed and");
    assertThat(standIn.leaks()).isZero();
  }

  @Test
  void autoFallsBackWhenKernelsDoNotLoad() {
    standIn.failCall("cuModuleLoadData", 1, 209);
    assertChoice(AUTO, "cpu", "CUDA_ERROR_NO_BINARY_FOR_GPU");
  }

  @Test
  void withNoDeviceAutoFallsBackAndCudaDoesNot() {
    standIn.setDeviceCount(0);
    assertChoice(AUTO, "cpu", "sees no GPU");
    assertRefused(CUDA, "sees no GPU");
  }

  @Test
  void aDeviceIsPickedByNumber() {
    standIn.setDeviceCount(3);
    assertChoice(CUDA.withDevice(2), "cuda", "device 2");
    assertRefused(CUDA.withDevice(3), "there is no GPU 3; choose a device from 0 to 2");
  }

  @Test
  void anOldCardIsRefused() {
    standIn.setComputeCapability(5, 2);
    assertRefused(CUDA, "compute capability 5.2");
  }

  @Test
  void aCardNewerThanTheCompilerRunsPtx() {
    standIn.setComputeCapability(15, 0);
    List<String> warnings = new ArrayList<>();
    assertChoice(CUDA.withWarnings(warnings::add), "cuda", "device 0");
    assertThat(warnings).singleElement().asString().contains("compute capability 15.0");
  }

  @Test
  void theProductNeverTakesTheStandIn() {
    BackendOptions options = AUTO.withCudaLibraries(standIn.folder());
    try (Backend backend = Backend.open(options)) {
      assertThat(backend.name()).isEqualTo("cpu");
      assertThat(backend.reason()).contains("stand-in");
    }
    assertThatThrownBy(() -> Backend.open(options.withName("cuda")))
        .isInstanceOf(BackendException.class)
        .hasMessageContaining("stand-in");
  }

  @Test
  void theCommandExitsFourWithTheBytesNeededAndFree() {
    standIn.setTotalMemory(3 << 20);
    standIn
        .permitting(
            () ->
                Sparsolve.run(
                    "recover", "--demo=1024", "--backend=cuda", "--cuda-libs", standIn.folder()))
        .assertFailed(4, "4194304 bytes are needed and", "are free");
  }

  @Test
  void theCommandRecoversTheDemoOnTheGpu() {
    Finished run =
        standIn.permitting(
            () ->
                Sparsolve.run(
                    "recover",
                    "--demo=256",
                    "--backend=cuda",
                    "--json",
                    "--cuda-libs",
                    standIn.folder()));
    assertThat(run.assertSucceeded().json()).containsEntry("backend", "cuda");
    assertThat(run.number("error")).isLessThan(1e-10);
    assertThat(standIn.leaks()).isZero();
  }

  private <R> R run(BackendOptions options, Function<Backend, R> job) {
    return standIn.permitting(() -> Backend.run(options.withCudaLibraries(standIn.folder()), job));
  }

  private void assertChoice(BackendOptions options, String name, String reason) {
    try (Engine engine = standIn.open(options)) {
      assertThat(engine.reason()).contains(reason);
      assertThat(engine.name()).isEqualTo(name);
    }
  }

  private void assertRefused(BackendOptions options, String message) {
    assertThatThrownBy(() -> standIn.open(options))
        .isInstanceOf(BackendException.class)
        .hasMessageContaining(message);
  }
}
