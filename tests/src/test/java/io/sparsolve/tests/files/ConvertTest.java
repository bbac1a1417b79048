package io.sparsolve.tests.files;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparsolve.HostMatrix;
import io.sparsolve.io.MatrixFiles;
import io.sparsolve.io.ReadOptions;
import io.sparsolve.tests.command.Finished;
import io.sparsolve.tests.command.Sparsolve;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ConvertTest {
  @TempDir Path folder;

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  @Test
  void carriesAMatrixThroughEveryFormat() throws IOException {
    Path current = file("a.csv", "a;b;c\n0,1;0;-3\n0;2,5;0\n");
    for (String name : List.of("b.npy", "c.mat", "d.libsvm.gz", "e.npz", "f.mtx", "g.tsv")) {
      Path next = folder.resolve(name);
      Finished finished = Sparsolve.run("convert", current, next, "--json").assertExit(0);
      assertThat(List.of(finished.number("rows"), finished.number("columns")))
          .containsExactly(2.0, 3.0);
      current = next;
    }
    assertThat(current).hasContent("0.1\t0\t-3\n0\t2.5\t0\n");
  }

  @Test
  void carriesAComplexMatrixThroughEveryFormat() throws IOException {
    Path current = folder.resolve("b.mtx");
    Finished sparse =
        Sparsolve.run(
            "convert",
            file("a.txt", "0.1 + 2i  0  3\n-4j  0  0\n"),
            current,
            "--transpose",
            "--storage",
            "sparse",
            "--json");
    assertThat(sparse.assertExit(0).number("stored_entries")).isEqualTo(3);
    for (String name : List.of("c.npz", "d.mat", "e.npy", "f.csv")) {
      Path next = folder.resolve(name);
      Sparsolve.run("convert", current, next).assertSucceeded();
      current = next;
    }
    assertThat(current).hasContent("0.1+2j,0-4j\n0+0j,0+0j\n3+0j,0+0j\n");
    assertThat(Sparsolve.run("convert", current, folder.resolve("g.libsvm")).assertExit(2).err())
        .contains("g.libsvm", "complex");
  }

  @Test
  void keepsTheHeaderBetweenTextFormats() throws IOException {
    Path output = folder.resolve("b.csv");
    Sparsolve.run("convert", file("a.txt", "x y z\n1 2 3\n"), output).assertSucceeded();
    assertThat(output).hasContent("x,y,z\n1,2,3\n");
  }

  @Test
  void keepsLabelsOrSaysWhereTheyAre() throws IOException {
    Path input = file("a.libsvm", "1 2:5\n-1 1:3\n");
    Path features = folder.resolve("x.npy");
    Path labels = folder.resolve("y.npy");
    Path output = folder.resolve("b.libsvm");
    assertThat(Sparsolve.run("convert", input, features).assertExit(0).err())
        .contains("a.libsvm:labels");
    Sparsolve.run("convert", input + ":labels", labels).assertSucceeded();
    Sparsolve.run("convert", features, output, "--labels", labels).assertSucceeded();
    assertThat(output).hasContent("1 2:5\n-1 1:3\n");
  }

  @Test
  void namesTransposesAndSparsifies() throws IOException {
    Path output = folder.resolve("b.mat");
    Sparsolve.run(
            "convert",
            file("a.csv", "1.5,0,2\n"),
            output,
            "--name",
            "W",
            "--transpose",
            "--storage",
            "sparse")
        .assertSucceeded();
    assertThat(MatrixFiles.read(output + ":W", ReadOptions.defaults()).data())
        .hasToString("3x1 sparse matrix with 2 entries");
  }

  @Test
  void refusesWithoutTouchingAnyFile() throws IOException {
    Path input = file("a.csv", "0,1,2\n3,4,5\n");
    Path old = file("old.csv", "old");
    Sparsolve.run("convert", input, old).assertRefused("a.csv", "line 1", "--no-header");
    Sparsolve.run("convert", input, input).assertRefused("it is the input");
    Sparsolve.run("convert", folder.resolve("none.npy"), old).assertRefused("no such file");
    assertThat(old).hasContent("old");
    Sparsolve.run("convert", input, old, "--no-header").assertSucceeded();
  }

  @Test
  void refusesWhatTheHeapCannotHoldWithTheBytesNeeded() throws IOException, InterruptedException {
    Path input =
        file("a.mtx", "%%MatrixMarket matrix coordinate real general\n1000000000 5 1\n1 1 1\n");
    Sparsolve.await(
            Sparsolve.process(List.of("-Xmx64m"), "convert", input, folder.resolve("b.npz"))
                .start())
        .assertFailed(4, "a.mtx", "4000000016 bytes are needed");
  }

  @Test
  void loadsNoOtherFormatForNpy() throws IOException, InterruptedException {
    Path input = folder.resolve("a.npy");
    MatrixFiles.writeVector(input, HostMatrix.ofVector(1, 2));
    Finished finished =
        Sparsolve.await(
            Sparsolve.process(List.of("-verbose:class"), "convert", input, folder.resolve("b.npy"))
                .start());
    assertThat(finished.out())
        .contains("NpyFormat")
        .doesNotContain("io.jhdf", "slf4j", "randelshofer", "Mat5", "RecordScanner");
  }
}
