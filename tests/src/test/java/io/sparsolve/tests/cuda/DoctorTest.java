package io.sparsolve.tests.cuda;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparsolve.tests.command.Finished;
import io.sparsolve.tests.command.Sparsolve;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DoctorTest {
  @BeforeAll
  static void keepRealLibrariesAwayFromTheStandIn() {
    TestCuda.claimLibraries();
  }

  @Test
  void listsTheMachineAndChecksTheCpu() {
    Finished run = Sparsolve.run("doctor", "--only", "threshold").assertExit(0);
    assertThat(run.out())
        .contains("JDK", "Vector API", "BLAS", "NVIDIA driver", "NVRTC", "cuBLAS", "cuSPARSE")
        .containsPattern("cpu f64 +([1-9]\\d*) of \\1 checks agree")
        .containsPattern("cpu f32 +([1-9]\\d*) of \\1 checks agree");
  }

  @Test
  void checksTheGpu() {
    assertThat(onStandIn("--only", "threshold").assertExit(0).out())
        .contains("compute capability 8.6")
        .containsPattern("peak bandwidth +[1-9]\\d* GB/s")
        .containsPattern("cuda f32 +([1-9]\\d*) of \\1 checks agree.*stand-in")
        .doesNotContain("cuda f64", "cpu f");
  }

  @Test
  void aFailedCheckIsNamedAndTheRestStillRun() {
    TestCuda.standIn().failCall("cublasSsyrk", 1, 13);
    Finished run = onStandIn("--only", "factor", "--json").assertExit(1);
    assertThat(run.json()).containsEntry("healthy", false);
    assertThat(run.out())
        .contains("factor.cholesky: cuBLAS syrk failed with CUBLAS_STATUS_EXECUTION_FAILED")
        .containsPattern("\"passed\": ?[1-9]");
  }

  @Test
  void anUnusableBackendThatWasAskedForExitsFour() {
    Finished run = Sparsolve.run("doctor", "--backend", "cuda", "--device", 99, "--no-checks");
    assertThat(run.assertExit(4).out()).contains("not usable");
  }

  @Test
  void anUnknownCheckIsRefusedWithTheKnownOnes() {
    Sparsolve.run("doctor", "--only", "densest").assertRefused("--only densest", "dense, ");
  }

  @Test
  void theFullReportHasEveryPartButNoFolderAndNoTimeOfTheStandIn(@TempDir Path folder)
      throws IOException {
    Path file = folder.resolve("report.json");
    Finished run = onStandIn("--full", "--only", "reduction.dots", "--report", file);
    assertThat(run.assertExit(0).out())
        .contains(
            "1 of 1 checks agree with the reference at sizes that fill the card",
            "with offsets beyond 2^32",
            "not timed");
    assertThat(Files.readString(file))
        .contains("full_checks", "comparisons", "reduction.dots", "libcublas.so.12")
        .doesNotContain(
            "seconds",
            "target",
            StandIn.ROOT.normalize().toString(),
            System.getProperty("user.home") + "/");
  }

  @Test
  void aSmallCardSkipsFarOffsetsAndStillComparesJobs(@TempDir Path folder) {
    TestCuda.standIn().setTotalMemory(4L << 30);
    try {
      Finished run = onStandIn("--full", "--only", "mdp", "--report", folder.resolve("r.json"));
      assertThat(run.assertExit(0).out())
          .contains("skipped: too little free memory")
          .containsPattern("mdp, star +agrees");
    } finally {
      TestCuda.standIn().reset();
    }
  }

  @Test
  void aFullReportIsRefusedBeforeAnyWorkIfItCannotBeWritten(@TempDir Path folder) {
    Sparsolve.run("doctor", "--full", "--report", folder.resolve("absent/r.json"))
        .assertRefused("absent");
    Sparsolve.run("doctor", "--full", "--no-checks").assertRefused("--no-checks");
  }

  private static Finished onStandIn(Object... more) {
    StandIn standIn = TestCuda.standIn();
    Object[] arguments =
        Stream.concat(
                Stream.of(
                    "doctor", "--backend=cuda", "--precision=f32", "--cuda-libs", standIn.folder()),
                Stream.of(more))
            .toArray();
    return standIn.permitting(() -> Sparsolve.run(arguments));
  }
}
