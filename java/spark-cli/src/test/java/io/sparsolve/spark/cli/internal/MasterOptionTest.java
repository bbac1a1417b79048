package io.sparsolve.spark.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.sparsolve.HostMatrix;
import io.sparsolve.Precision;
import io.sparsolve.cli.internal.Json;
import io.sparsolve.cli.internal.Main;
import io.sparsolve.cli.internal.Terminal;
import io.sparsolve.data.LinearModel;
import io.sparsolve.data.ModelFiles;
import io.sparsolve.io.MatrixFiles;
import io.sparsolve.io.ReadOptions;
import io.sparsolve.recovery.internal.DemoProblem;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commands with {@code --master}. */
class MasterOptionTest {
  private static final String LOCAL = "--master=local[2]";

  private record Ended(int code, String out, String err) {}

  @TempDir private Path folder;

  @Test
  void recoversFromFilesAsOneMachineDoes() {
    DemoProblem demo = DemoProblem.gaussian(128, 2, Precision.F32);
    Path a = Problems.npy(folder, "A", demo.a());
    Path c = Problems.npy(folder, "c", demo.c());
    Path x = folder.resolve("x.npy");
    Map<String, Object> report = succeed("recover", a.toUri(), c, "-o", x, "--blocks=3", LOCAL);
    assertThat(report).containsEntry("exact", true).containsEntry("precision", "f32");
    assertThat(report.get("cluster").toString()).contains("blocks=3", "backends=[cpu]");
    assertThat(read(x)).containsExactly(demo.signal().toArray(), within(1e-5));
  }

  @Test
  void generatesTheSameDemoOnTheExecutors() {
    Path x = folder.resolve("x.npy");
    assertThat(succeed("recover", "--demo=3072", "--seed=3", "-o", x, LOCAL))
        .containsKey("cluster");
    Problems.assertMatch(read(x), DemoProblem.gaussian(3072, 3, Precision.F64).signal().toArray());
  }

  @Test
  void writesTheSameModel() throws IOException {
    Path data = Problems.libsvm(folder, true);
    Path[] files = {folder.resolve("alone.json"), folder.resolve("cluster.json")};
    succeed("fit", data, "--loss=logistic", "--l1=0.01", "-o", files[0]);
    assertThat(succeed("fit", data, "--loss=logistic", "--l1=0.01", "-o", files[1], LOCAL))
        .containsKey("cluster");
    LinearModel alone = ModelFiles.read(files[0]);
    LinearModel found = ModelFiles.read(files[1]);
    Problems.assertMatch(found.coefficients(), alone.coefficients());
    assertThat(found.classes()).isEqualTo(alone.classes());
    assertThat(found.featureNames()).isEqualTo(alone.featureNames());
  }

  @Test
  void refusesWhatAClusterCannotDo() throws IOException {
    Path data = Problems.libsvm(folder, false);
    assertEnds(run("fit", data, "--ignore=1", LOCAL), 2, "--ignore");
    assertEnds(run("fit", "--demo", LOCAL), 2, "--demo");
    assertEnds(
        run("fit", "a b", "--master", "yarn", "--l1=1"),
        4,
        "spark-submit --master yarn --deploy-mode client sparsolve-submit.jar fit 'a b' --l1=1");
    assertEnds(run("fit", data, "--blocks=2"), 2, "need --master");
    assertEnds(run("fit", data, "--blocks=0", LOCAL), 2, "at least 1");
    assertEnds(run("fit", data, "--master=cluster"), 2, "spark://HOST:PORT");
    assertEnds(run("fit", data, "--master=spark://127.0.0.1"), 2, "spark://HOST:PORT");
  }

  @Test
  void keepsALargeMatrixOffTheDriver() {
    HostMatrix zeros = HostMatrix.zeros(2049, 4096, Precision.F32, HostMatrix.Order.ROW_MAJOR);
    Path x = Problems.npy(folder, "X", zeros);
    Path y = Problems.npy(folder, "y", HostMatrix.ofVector(new double[2049]));
    assertEnds(run("fit", x, y, "--l2=1", LOCAL), 2, "--method gradient");
    assertEnds(run("fit", x, y, "--l1=1", "--method=cyclic", LOCAL), 2, "--method cyclic needs");
  }

  @Test
  void namesTheFileAndColumnOfANan() {
    Path a = Problems.npy(folder, "A", HostMatrix.ofRows(new double[][] {{1, 2, Double.NaN}}));
    Path c = Problems.npy(folder, "c", HostMatrix.ofVector(new double[] {2}));
    assertEnds(run("recover", a, c, LOCAL), 2, a + ": column 3 of A");
  }

  @Test
  void noOutputReplacesAnInputGivenAsAUrl() {
    Path a = Problems.npy(folder, "A", HostMatrix.ofVector(new double[] {1, 2}));
    Path c = Problems.npy(folder, "c", HostMatrix.ofVector(new double[] {2, 4}));
    assertEnds(run("recover", a.toUri(), c, "-o", a, LOCAL), 2, "input");
  }

  @Test
  void aClosedPortIsRefused() throws IOException {
    String url = "spark://" + LoopbackCluster.HOST + ":" + LoopbackCluster.freePort();
    assertEnds(run("recover", "--demo=64", "--master", url), 4, url + ": connection refused");
  }

  /** In a process of its own, since Spark cannot take back a context that it has half started. */
  @Test
  void aSilentMasterIsGivenUpOn() throws IOException, InterruptedException {
    try (var silent = new ServerSocket(0, 8, LoopbackCluster.address())) {
      String url = "spark://" + LoopbackCluster.HOST + ":" + silent.getLocalPort();
      String main = Main.class.getName();
      Process process =
          LoopbackCluster.java(
                  List.of(main, "recover", "--demo=64", "--cluster-timeout=4", "--master", url))
              .start();
      try {
        assertThat(process.waitFor(LoopbackCluster.PATIENCE)).isTrue();
        String out = new String(process.getInputStream().readAllBytes(), UTF_8);
        String err = new String(process.getErrorStream().readAllBytes(), UTF_8);
        assertEnds(new Ended(process.exitValue(), out, err), 4, url + ": no answer within 4 s");
      } finally {
        process.destroyForcibly();
      }
    }
  }

  @Test
  void takesTheMasterOfSparkSubmit() {
    assertThat(Submit.withMaster(List.of("fit", "a"), "yarn"))
        .containsExactly("fit", "--master=yarn", "a");
    assertThat(Submit.withMaster(List.of("fit", LOCAL), "yarn")).containsExactly("fit", LOCAL);
    assertThat(Submit.withMaster(List.of("doctor"), "yarn")).containsExactly("doctor");
  }

  private static double[] read(Path file) {
    return MatrixFiles.read(file, ReadOptions.defaults()).data().toDense().toArray();
  }

  private static Map<String, Object> succeed(Object... arguments) {
    Ended ended = run(Stream.concat(Stream.of(arguments), Stream.of("--json")).toArray());
    assertThat(ended.err()).isEmpty();
    assertThat(ended.code()).isZero();
    try {
      return Json.parseObject(ended.out());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void assertEnds(Ended ended, int code, String message) {
    assertThat(ended.err()).contains(message).hasLineCount(1);
    assertThat(ended.out()).isEmpty();
    assertThat(ended.code()).isEqualTo(code);
  }

  private static Ended run(Object... arguments) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    Terminal terminal =
        Terminal.of(new PrintStream(out, true, UTF_8), new PrintStream(err, true, UTF_8));
    int code = Main.run(terminal, Stream.of(arguments).map(String::valueOf).toArray(String[]::new));
    return new Ended(code, out.toString(UTF_8), err.toString(UTF_8));
  }
}
