package io.sparsolve.tests.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.sparsolve.Backend;
import io.sparsolve.HostMatrix;
import io.sparsolve.MatrixData;
import io.sparsolve.data.GraphFiles;
import io.sparsolve.data.ImageFiles;
import io.sparsolve.data.ProcessFiles;
import io.sparsolve.gossip.Graph;
import io.sparsolve.io.MatrixFiles;
import io.sparsolve.io.ReadOptions;
import io.sparsolve.mdp.Mdp;
import io.sparsolve.tests.command.Sparsolve;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Graphs, decision processes, Octave's variables and images, as their usual tools save them. */
class OtherShapesTest {
  static final String OCTAVE =
      "# Created by Octave 8~# name: s~# type: scalar struct~# ndims: 2~ 1 1~# length: 1~# name: A~# type: matrix~# rows: 2~# columns: 2~ 1 2~ 3 4e0~~~"
          + "# name: S~# type: sparse matrix~# nnz: 2~# rows: 2~# columns: 2~2 1 5~1 2 -1~~"
          + "# name: n~# type: int32 matrix~# ndims: 2~ 2 2~  1~  2~  3~  4~~# name: r~# type: double_range~# base, limit, increment~1 7 2~~"
          + "# name: t~# type: string~# elements: 1~# length: 2~hi~~# name: D~# type: diagonal matrix~# rows: 2~# columns: 2~7~8";

  @TempDir Path folder;

  /** Each is a ring of four, whose Laplacian has the eigenvalues 0, 2w, 2w and 4w. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      0 3 0 3~3 0 3 0~0 3 0 3~3 0 3 0                                  | 3
      ,0,1,2,3~0,0,1,0,1~1,1,0,1,0~2,0,1,0,1~3,1,0,1,0                 | 1
      n,b,a,c,d~a,1,0,0,1~b,0,1,1,0~c,1,0,0,1~d,0,1,1,0                | 1
      a;b;c;d~0;0,5;0;0,5~0,5;0;0,5;0~0;0,5;0;0,5~0,5;0;0,5;0          | 0.5
      (0, 0) (0, 1) {}~(0, 1) (1, 1) {}~(1, 1) (1, 0) {}~(1, 0) (0, 0) {} | 1
      a b {'weight': 2}~b c {'k': 'x y', 'weight': np.float64(2.0)}~c d {'weight': 2}~d a {'weight': 2} | 2
      New York,b,{}~b,c,{}~c,d,{}~d,New York,{}                        | 1
      """)
  void readsARing(String lines, double weight) throws IOException {
    Graph graph = GraphFiles.read(file("g.txt", lines)).graph();
    assertThat(List.of(graph.nodes(), graph.edges())).containsExactly(4, 4);
    assertThat(graph.algebraicConnectivity()).isCloseTo(2 * weight, within(1e-6));
  }

  @Test
  void asksWhetherThreeRowsAreEdges() throws IOException {
    String both = file("g.txt", "1 2 3~2 3 1~3 1 2").toString();
    ReadOptions text = ReadOptions.defaults();
    assertThatThrownBy(() -> GraphFiles.read(both, text)).hasMessageContaining("--graph-form");
    assertThat(GraphFiles.read(both, text, GraphFiles.Form.EDGES).names())
        .containsExactly("1", "2", "3");
    assertThat(GraphFiles.read(both, text, GraphFiles.Form.MATRIX).names()).isEmpty();
    assertThat(GraphFiles.read(file("e.txt", "0 1 5~1 2 6~2 3 7")).graph().nodes()).isEqualTo(4);
  }

  @Test
  void refusesAtOnceAGraphThatCannotBeHeld() throws Exception {
    Sparsolve.await(
            Sparsolve.process(List.of("-Xmx256m"), "gossip", "--demo", "--graph=complete:30000")
                .start())
        .assertFailed(4, "complete:30000", "bytes");
  }

  @ParameterizedTest
  @CsvSource({"s.A, 1 3 2 4", "S, 0 5 -1 0", "n, 1 2 3 4", "r, 1 3 5 7", "D, 7 0 0 8"})
  void readsOctavesText(String variable, String byColumns) throws IOException {
    MatrixData data =
        MatrixFiles.read(file("o.txt", OCTAVE) + ":" + variable, ReadOptions.defaults()).data();
    assertThat(data.toDense().toArray())
        .containsExactly(
            Stream.of(byColumns.split(" ", -1)).mapToDouble(Double::parseDouble).toArray());
  }

  /** Action 0 stays, and action 1 moves on around three states, of which the last pays 1. */
  @ParameterizedTest
  @ValueSource(strings = {"2, 3, 3", "3, 2, 3", "3, 3, 2"})
  void readsAProcessAsArrays(String shape) throws IOException {
    double[] p = new double[18];
    for (int s = 0; s < 3; s++) {
      for (int a = 0; a < 2; a++) {
        int t = (s + a) % 3;
        p[
                shape.startsWith("2")
                    ? 9 * a + 3 * s + t
                    : shape.endsWith("2") ? 6 * s + 2 * t + a : 6 * s + 3 * a + t] =
            1;
      }
    }
    byte[] npz =
        SampleFiles.npz(
            Map.of("P", Map.entry(shape, p), "R", Map.entry("3,", new double[] {0, 0, 1})));
    assertThat(values(Files.write(folder.resolve("p.npz"), npz)))
        .containsExactly(new double[] {0.5, 1, 2}, within(1e-8));
  }

  @Test
  void asksForTheAxesOfACube() throws IOException {
    byte[] npz =
        SampleFiles.npz(
            Map.of(
                "P",
                Map.entry("2, 2, 2", new double[] {1, 0, 1, 0, 0, 1, 0, 1}),
                "C",
                Map.entry("2,", new double[2])));
    Path cube = Files.write(folder.resolve("p.npz"), npz);
    Sparsolve.run("mdp", cube, "--discount=0.5")
        .assertRefused("--axes action-first or --axes action-second");
    Sparsolve.run("mdp", cube, "--discount=0.5", "--axes=action-first").assertExit(0);
  }

  @Test
  void nothingIsEarnedAfterATerminatedMove() throws IOException {
    Path table =
        file(
            "p.json",
            "{\"0\": {\"0\": [[1.0, 1, 5, true]]}, \"1\": {\"0\": [[1.0, 1, 1, false]]}}");
    assertThat(values(table)).containsExactly(new double[] {5, 2, 0}, within(1e-8));
  }

  @Test
  void readsFloatsOfATiffAsTheyAreStored() {
    HostMatrix samples =
        ImageFiles.read(SampleFiles.stored("predicted-tiles.tif")).image().samples();
    assertThat(samples.transpose().toArray())
        .containsExactly(IntStream.range(0, 120).mapToDouble(k -> 100 + k / 8.0).toArray());
  }

  private static double[] values(Path file) {
    try (Backend backend = Backend.cpu()) {
      return Mdp.solve(backend, ProcessFiles.read(file).process(), 0.5).values();
    }
  }

  private Path file(String name, String lines) throws IOException {
    return SampleFiles.write(folder, name, lines);
  }
}
