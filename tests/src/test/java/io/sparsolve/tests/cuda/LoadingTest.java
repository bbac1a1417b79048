package io.sparsolve.tests.cuda;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.sparsolve.Backend;
import io.sparsolve.cli.internal.Main;
import io.sparsolve.tests.command.Finished;
import io.sparsolve.tests.command.Sparsolve;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Libraries load once in a process, so each of these tests has a JVM of its own. */
class LoadingTest {
  @TempDir private Path folder;

  /** Prints the reason of {@code auto}. */
  static final class OpenAuto {
    private OpenAuto() {}

    public static void main(String[] arguments) {
      try (Backend backend = Backend.auto()) {
        System.out.println(backend.reason());
      }
    }
  }

  @Test
  void withoutADriverAutoLoadsNothingOfJcuda() throws Exception {
    TestCuda.standIn();
    Finished run = run(List.of("-verbose:class"), OpenAuto.class, Map.of());
    assumeTrue(!run.out().contains("sees no GPU"), "this machine has a driver");
    assertThat(run.out()).contains("libcuda.so.1 was not found").doesNotContain("] jcuda.");
  }

  @Test
  void whatLiesInTheTemporaryFolderIsNeverLoaded() throws Exception {
    Path libraries = TestCuda.standIn().folder();
    Path temporary = Files.createDirectory(folder.resolve("tmp"));
    for (String name : List.of("JCudaDriver", "JNvrtc", "JCublas2", "JCusparse")) {
      Files.createFile(temporary.resolve("lib" + name + "-12.6.0-linux-x86_64.so"));
    }
    Finished run =
        run(
            List.of("-Djava.io.tmpdir=" + temporary),
            OpenAuto.class,
            Map.of("LD_LIBRARY_PATH", libraries.toString()));
    assertThat(run.assertExit(0).out()).contains("a usable GPU was found");
    assertThat(temporary.toFile().list()).hasSize(4);
  }

  @Test
  void aDamagedLibraryIsNamedAndTheOthersAreFoundInAnEnvironmentsWheels() throws Exception {
    Path libraries = TestCuda.standIn().folder();
    Path wheels = folder.resolve("lib/python3.12/site-packages/nvidia");
    Files.copy(libraries.resolve("libcuda.so.1"), folder.resolve("libcuda.so.1"));
    for (String wheel : List.of("cuda_nvrtc", "cublas", "cusparse")) {
      String file = "lib" + wheel.replace("cuda_", "") + ".so.12";
      Path target = Files.createDirectories(wheels.resolve(wheel + "/lib")).resolve(file);
      if (wheel.equals("cusparse")) {
        Files.createFile(target);
      } else {
        Files.copy(libraries.resolve(file), target);
      }
    }
    Finished run =
        run(
            List.of(),
            Main.class,
            Map.of(),
            "doctor",
            "--no-checks",
            "--report=" + folder.resolve("report.json"),
            "--backend",
            "cuda",
            "--cuda-libs",
            folder.toString());
    assertThat(run.out()).contains(wheels.resolve("cublas/lib/libcublas.so.12").toString());
    assertThat(Files.readString(folder.resolve("report.json")))
        .contains(".../libcublas.so.12")
        .doesNotContain(folder.getFileName().toString(), "site-packages");
    assumeTrue(run.code() != 0, "this machine has a cuSPARSE of its own");
    assertThat(run.assertExit(4).out())
        .contains("libcusparse.so.12 is damaged", "pip install nvidia-cusparse-cu12");
  }

  @Test
  void theCusparseOfCuda13IsPassedOverOrNamed() throws Exception {
    Path libraries = TestCuda.standIn().folder();
    Path source =
        Files.writeString(
            folder.resolve("newer.cpp"),
            "extern \"C\" int cusparseGetProperty(int part, int* value) { *value = part ? 6 : 12; return 0; }");
    String[] compile = {
      "g++",
      "-shared",
      "-fPIC",
      "-Wl,-soname,libcusparse.so.12",
      "-o",
      "libcusparse.so.12",
      source.toString()
    };
    assertThat(new ProcessBuilder(compile).directory(folder.toFile()).start().waitFor()).isZero();
    String[] doctor = {
      "doctor",
      "--only=sparse.multiply",
      "--backend=cuda",
      "--precision=f32",
      "--cuda-libs=" + folder
    };

    Finished withBoth =
        run(List.of(), Main.class, Map.of("LD_LIBRARY_PATH", libraries.toString()), doctor);
    assertThat(withBoth.assertExit(0).out()).contains("library path, version 12.5.0");

    for (String file : List.of("libcuda.so.1", "libcublas.so.12", "libnvrtc.so.12")) {
      Files.copy(libraries.resolve(file), folder.resolve(file));
    }
    Finished alone = run(List.of(), Main.class, Map.of(), doctor);
    assumeTrue(alone.code() != 0, "this machine has a cuSPARSE of its own");
    assertThat(alone.assertExit(4).out()).contains("version 12.6.6, which is not part of CUDA 12");
  }

  private static Finished run(
      List<String> options, Class<?> main, Map<String, String> environment, String... arguments)
      throws IOException, InterruptedException {
    List<String> all = new ArrayList<>(options);
    all.addAll(List.of("-XX:TieredStopAtLevel=1", "-D" + StandIn.PERMISSION + "=true"));
    ProcessBuilder builder = Sparsolve.process(all, (Object[]) arguments);
    builder.command().replaceAll(word -> word.equals(Main.class.getName()) ? main.getName() : word);
    builder.environment().putAll(environment);
    return Sparsolve.await(builder.start());
  }
}
