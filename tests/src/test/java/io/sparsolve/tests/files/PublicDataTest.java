package io.sparsolve.tests.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.sparsolve.HostSparseMatrix;
import io.sparsolve.MatrixData;
import io.sparsolve.io.MatrixFile;
import io.sparsolve.io.MatrixFiles;
import io.sparsolve.io.ReadOptions;
import io.sparsolve.io.internal.libsvm.LabelledData;
import io.sparsolve.io.internal.libsvm.LibsvmReader;
import io.sparsolve.io.internal.table.EdgeList;
import io.sparsolve.io.internal.table.Table;
import io.sparsolve.tests.command.Sparsolve;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files written by other people's programs, against their published shapes and sums. */
class PublicDataTest {
  private static final Path DATA =
      Path.of(System.getProperty("sparsolve.root", "."), "..", "shared", "data");
  private static final ReadOptions DETECT = ReadOptions.defaults();

  @BeforeEach
  void requireData() {
    assumeTrue(Files.isDirectory(DATA), "the public data is not beside the checkout");
  }

  @ParameterizedTest
  @CsvSource({
    "lp_e226.mtx, 223, 472, 2768, -3157.91056",
    "494_bus.mtx, 494, 494, 1666, 2198.655747",
    "494_bus.mat, 494, 494, 1666, 2198.655747",
    "494_bus.mat:Problem.A, 494, 494, 1666, 2198.655747",
    "ash219.mtx, 219, 85, 438, 438",
    "bcspwr03.mtx, 118, 118, 476, 476",
    "karate.mtx, 34, 34, 156, 156",
    "testmatrix_4.2c_SOL2.mat, 3, 5, , 20",
    "testmatrix_6.1_SOL2.mat, 3, 5, , 20",
    "testmatrix_7.4_GLNX86.mat, 3, 5, , 20",
    "testsparse_7.4_GLNX86.mat, 3, 5, 7, 20",
    "testmulti_7.4_GLNX86.mat:a, 3, 5, , 20",
    "testmulti_7.4_GLNX86.mat:theta, 1, 9, , 28.274333882308138",
    "testdouble_7.4_GLNX86.mat, 1, 9, , 28.274333882308138",
    "testhdf5_7.4_GLNX86.mat, 1, 9, , 28.274333882308138",
    "jf_skew_t_gamlss_pdf_data.npy, 4, 123, , 1727.9981594693525",
    "rel_breitwigner_pdf_sample_data_ROOT.npy, 1203, 4, , 38765470.18462785",
    "win64python2.npy, 2, 1, , 2"
  })
  void readsMatrices(String name, int rows, int columns, Integer stored, double sum) {
    MatrixData matrix = MatrixFiles.read(DATA + "/" + name, DETECT).data();
    assertThat(List.of(matrix.rows(), matrix.columns())).containsExactly(rows, columns);
    assertThat(Arrays.stream(matrix.toDense().toArray()).sum())
        .isCloseTo(sum, within(1e-12 * Math.abs(sum)));
    if (stored != null) {
      assertThat(((HostSparseMatrix) matrix).values()).hasSize(stored);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "young1c.mtx, complex numbers",
    "testcomplex_7.4_GLNX86.mat, complex numbers",
    "stable-loc-scale-sample-data.npy, structured",
    "testmulti_7.4_GLNX86.mat, several matrices",
    "hitters.csv, League"
  })
  void refusesByCause(String name, String cause) {
    assertThatThrownBy(() -> MatrixFiles.read(DATA.resolve(name)))
        .hasMessageContainingAll(name, cause);
  }

  /** The sums are SciPy's. */
  @ParameterizedTest
  @CsvSource({
    "young1c.mtx, 19562.6715287600, -6076.9840000000",
    "testcomplex_7.4_GLNX86.mat, 1, 0"
  })
  void readsComplexMatrices(String name, double real, double imaginary) {
    MatrixFile file = MatrixFiles.read(DATA.resolve(name), DETECT.withComplex(true));
    assertThat(Arrays.stream(file.data().toDense().toArray()).sum()).isCloseTo(real, within(1e-8));
    assertThat(Arrays.stream(file.imaginary().orElseThrow().toDense().toArray()).sum())
        .isCloseTo(imaginary, within(1e-8));
  }

  @ParameterizedTest
  @CsvSource({"heart_scale, 270, 13", "mushrooms_train, 6513, 126", "mushrooms_test, 1611, 126"})
  void readsLabelledData(String name, int rows, int columns) {
    LabelledData data = LibsvmReader.read(DATA.resolve(name + ".libsvm"), DETECT);
    assertThat(List.of(data.labels().length, data.features().columns()))
        .containsExactly(rows, columns);
  }

  @ParameterizedTest
  @CsvSource({"karate, 0, 34, 78", "ieee118, 1, 118, 186"})
  void readsGraphs(String name, String first, int nodes, int edges) {
    EdgeList graph = EdgeList.read(DATA.resolve(name + ".edges"), DETECT);
    assertThat(graph.nodes()).hasSize(nodes).startsWith(first);
    assertThat(graph.from()).hasSize(edges);
    assertThat(graph.notes()).isEmpty();
  }

  @Test
  void readsTables() {
    Table hitters = Table.read(DATA.resolve("hitters.csv"), DETECT);
    assertThat(hitters.rows()).isEqualTo(322);
    assertThat(Arrays.stream(hitters.column("Salary").numbers()).filter(Double::isNaN).count())
        .isEqualTo(59);
    assertThat(hitters.columns()).filteredOn(column -> !column.isNumeric()).hasSize(3);
    assertThat(Table.read(DATA.resolve("prostate.csv"), DETECT).column("lpsa").numbers())
        .hasSize(97);
  }

  @Test
  void readsHdf5WithoutLogNoise(@TempDir Path folder) throws IOException, InterruptedException {
    Path input = DATA.resolve("testhdf5_7.4_GLNX86.mat");
    Sparsolve.await(Sparsolve.process(List.of(), "convert", input, folder.resolve("a.csv")).start())
        .assertSucceeded();
  }
}
