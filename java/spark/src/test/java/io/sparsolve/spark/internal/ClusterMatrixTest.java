package io.sparsolve.spark.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.sparsolve.Backend;
import io.sparsolve.BackendOptions;
import io.sparsolve.HostMatrix;
import io.sparsolve.InvalidInputException;
import io.sparsolve.Operators;
import io.sparsolve.Precision;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Engine;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.operator.Operator;
import io.sparsolve.internal.operator.OperatorSource;
import io.sparsolve.io.MatrixFiles;
import io.sparsolve.spark.SparkMatrix;
import io.sparsolve.spark.SparkSample;
import io.sparsolve.spark.internal.executor.Placement;
import io.sparsolve.spark.internal.source.Split;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.TimeoutException;
import java.util.zip.GZIPOutputStream;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.core.config.Configurator;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The operator against plain sums over the entries, with Spark inside this process. */
class ClusterMatrixTest {
  private static JavaSparkContext context;

  @TempDir private Path folder;

  @BeforeAll
  static void start() {
    Configurator.setRootLevel(Level.OFF);
    context =
        new JavaSparkContext(
            new SparkConf()
                .setMaster("local[2]")
                .setAppName("test")
                .set("spark.driver.host", "127.0.0.1")
                .set("spark.serializer", "org.apache.spark.serializer.KryoSerializer")
                .set("spark.ui.enabled", "false"));
  }

  @AfterAll
  static void stop() {
    context.close();
  }

  @ParameterizedTest
  @CsvSource({
    "COLUMNS, ROW_MAJOR, F64, 3",
    "COLUMNS, COLUMN_MAJOR, F32, 4",
    "ROWS, ROW_MAJOR, F32, 1",
    "ROWS, COLUMN_MAJOR, F64, 20"
  })
  void multipliesANumpyFile(Split split, HostMatrix.Order order, Precision precision, int blocks) {
    HostMatrix a = HostMatrix.zeros(13, 37, precision, order);
    SplittableRandom random = new SplittableRandom(blocks);
    for (int k = 0; k < 13 * 37; k++) {
      a.set(k % 13, k / 13, random.nextGaussian());
    }
    Path file = folder.resolve("a [1] é.npy");
    MatrixFiles.write(file, a);
    try (ClusterMatrix matrix = ClusterMatrix.load(context, file.toString(), split, blocks)) {
      assertThat(matrix.layout().tiles()).hasSize(Math.min(blocks, 13));
      assertSameMap(matrix, a);
    }
  }

  @Test
  void readsBigEndianIntegers() throws IOException {
    String header = "{'descr': '>i2', 'fortran_order': False, 'shape': (2, 3), }\n";
    ByteBuffer bytes = ByteBuffer.allocate(10 + header.length() + 12);
    bytes.put(("\u0093NUMPY\1\0" + (char) header.length() + "\0" + header).getBytes(ISO_8859_1));
    bytes.asShortBuffer().put(new short[] {1, -2, 300, 4, 5, -6});
    Path file = Files.write(folder.resolve("unnamed"), bytes.array());
    try (ClusterMatrix matrix = ClusterMatrix.load(context, file.toString(), Split.COLUMNS, 2)) {
      assertSameMap(matrix, HostMatrix.ofRows(new double[][] {{1, -2, 300}, {4, 5, -6}}));
    }
  }

  /** Only one block sees feature 0, blocks differ in width, and with many some hold no row. */
  @ParameterizedTest
  @ValueSource(ints = {1, 3, 11})
  void cutsLibsvmBetweenLines(int blocks) throws IOException {
    Path file =
        text(
            "# a comment of some length\n1 1:2 4:-1\r\n\n-1\n2.5 2:7 1:3 # note\n+1 0:5\n3 1:1 2:4");
    double[][] rows = {
      {0, 2, 0, 0, -1}, {0, 0, 0, 0, 0}, {0, 3, 7, 0, 0}, {5, 0, 0, 0, 0}, {0, 1, 4, 0, 0}
    };
    try (ClusterMatrix matrix = ClusterMatrix.load(context, file.toString(), Split.ROWS, blocks)) {
      assertThat(matrix.labels()).containsExactly(1, -1, 2.5, 1, 3);
      assertThat(matrix.layout().zeroBased()).isTrue();
      assertSameMap(matrix, HostMatrix.ofRows(rows));
    }
  }

  @ParameterizedTest
  @CsvSource({"'', 1", "'', 5", "/part-*, 2"})
  void readsPartFilesInNameOrder(String pattern, int blocks) throws IOException {
    Files.writeString(folder.resolve("part-00002"), "3 0:4\n");
    Files.writeString(folder.resolve("part-00000"), "1 1:2\n1.5 2:1");
    Files.writeString(folder.resolve("part-00003"), "");
    Files.writeString(folder.resolve("_SUCCESS"), "done");
    Files.writeString(folder.resolve(".part-00000.crc"), "crc");
    try (var out = new GZIPOutputStream(Files.newOutputStream(folder.resolve("part-00001.gz")))) {
      out.write("2 2:3\n".getBytes(ISO_8859_1));
    }
    try (ClusterMatrix matrix = ClusterMatrix.load(context, folder + pattern, Split.ROWS, blocks)) {
      assertThat(matrix.labels()).containsExactly(1, 1.5, 2, 3);
      assertSameMap(
          matrix, HostMatrix.ofRows(new double[][] {{0, 2, 0}, {0, 0, 1}, {0, 0, 3}, {4, 0, 0}}));
    }
  }

  @Test
  void takesRowsFromAnRdd() {
    double[][] rows = {{1, 0, 3}, {0, 5, 0}, {7, 8, 9}};
    assertTakes(SparkMatrix.ofRows(context.parallelize(List.of(rows), 5)), rows);
    JavaRDD<SparkSample> samples =
        context
            .parallelize(List.of(0, 1, 2), 3)
            .map(
                i ->
                    i == 1
                        ? SparkSample.sparse(i, 3, new int[] {1}, new double[] {5})
                        : SparkSample.dense(i, rows[i]));
    assertTakes(SparkMatrix.ofSamples(samples), rows, 0, 1, 2);
    assertThatThrownBy(
            () -> SparkMatrix.ofRows(context.parallelize(List.of(new double[2], new double[3]), 2)))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("differ in length");
  }

  @Test
  void takesColumnsFromADataFrame() {
    Dataset<Row> frame =
        SparkSession.builder()
            .config("spark.sql.warehouse.dir", folder.toString())
            .getOrCreate()
            .sql(
                "select id as `a.b`, array(id * 2, 7) as pair, id > 0 as flag, 'x' as word, nullif(id, 1) as gap, id + 0.5 as y from range(0, 3, 1, 2)");
    double[][] rows = {{0, 0, 7, 0}, {1, 2, 7, 1}, {2, 4, 7, 1}};
    assertTakes(
        SparkMatrix.ofColumns(frame, List.of("a.b", "pair", "flag"), "y"), rows, 0.5, 1.5, 2.5);
    for (String bad : List.of("word", "gap", "absent")) {
      assertThatThrownBy(() -> SparkMatrix.ofColumns(frame, List.of(bad), null))
          .isInstanceOf(InvalidInputException.class)
          .hasMessageContaining("'" + bad + "'");
    }
  }

  @Test
  void theDriversLoadDoesNotGrowWithTheBlocksAndTheirSizeIsKnown() throws TimeoutException {
    Path file = folder.resolve("a.npy");
    MatrixFiles.write(file, HostMatrix.ofColumns(new double[70 * 2000], 70, 2000));
    try (ClusterMatrix matrix = ClusterMatrix.load(context, file.toString(), Split.ROWS, 70);
        Backend backend = Backend.cpu()) {
      var _ = Operators.apply(Operators.transpose(matrix.operator(backend)), new double[70]);
      assertThat(matrix.traffic().passBytes()).isEqualTo(8 * (70 + 2 * 2000));
      context.sc().listenerBus().waitUntilEmpty();
      assertThat(context.sc().getRDDStorageInfo()[0].memSize())
          .isBetween(8L * 70 * 2000, 9L * 70 * 2000);
    }
  }

  @Test
  void refusesAnotherSpark() {
    SparkVersion.requireInstalled();
    for (String version : List.of("3.5.1", "4.0.0", "5.3.0")) {
      assertThatThrownBy(() -> SparkVersion.require(version))
          .hasMessageContaining(version)
          .hasMessageContaining("4.3");
    }
  }

  private static void assertTakes(SparkMatrix matrix, double[][] rows, double... labels) {
    try (matrix) {
      assertThat(matrix.labels()).containsExactly(labels);
      assertSameMap((ClusterMatrix) matrix, HostMatrix.ofRows(rows));
    }
  }

  @Test
  void fetchesInSeveralJobsWhatIsTooMuchForOne() {
    Path file = folder.resolve("a.npy");
    MatrixFiles.write(file, HostMatrix.ofRows(new double[][] {{1, 2, 3, 4}, {5, 6, 7, 8}}));
    try (ClusterMatrix matrix = ClusterMatrix.load(context, file.toString(), Split.COLUMNS, 2);
        Engine backend = Engine.of(Backend.cpu())) {
      Block out = backend.scope().block(2, 3);
      new ColumnFetcher(matrix, Placement.like(backend), 4).dense(new int[] {3, 0, 2}, out);
      assertThat(out.toArray()).containsExactly(4, 8, 1, 5, 3, 7);
      assertThat(matrix.jobs().count()).isEqualTo(3);
    }
  }

  @Test
  void keepsItsBlocksUntilItMustReadThemAgainAndThenSeesAChange() throws IOException {
    Path file = text("1 1:2\n1 1:3\n");
    try (SparkMatrix matrix = SparkMatrix.byRows(context, file.toString());
        Backend doubles = Backend.cpu();
        Backend singles = Backend.open(BackendOptions.defaults().withPrecision(Precision.F32))) {
      text("1 1:2\n1 1:4\n");
      assertThat(Operators.apply(matrix.operator(doubles), 1)).containsExactly(2, 3);
      assertThatThrownBy(() -> Operators.apply(matrix.operator(singles), 1))
          .isInstanceOf(InvalidInputException.class)
          .hasMessageContaining("the file has changed");
    }
    assertThat(context.getPersistentRDDs()).isEmpty();
  }

  @Test
  void namesTheFaultOfABadFile() throws IOException {
    assertRefused(text("1 1:1\n".repeat(40) + "1 2:x\n1 3:y\n"), "line 41: feature 2");
    assertRefused(text("1 1:1\n10:1\n"), "only 1 of the 2 rows have a label");
    assertRefused(text("# nothing\n"), "the matrix is empty");
    assertRefused(text(""), "the file is empty");
    assertRefused(text("\u001f\u008b..."), "decompress it first");
    assertRefused(Files.writeString(folder.resolve("a.csv"), "1,2\n"), "sparsolve convert");
    assertRefused(folder.resolve("absent.npy"), "no such file");
    assertRefused(Files.createDirectory(folder.resolve("parts")), "no part file");
    Path cut = folder.resolve("cut.npy");
    MatrixFiles.write(cut, HostMatrix.ofColumns(new double[100], 10, 10));
    assertRefused(Files.write(cut, Arrays.copyOf(Files.readAllBytes(cut), 500)), "truncated");
    assertThat(context.getPersistentRDDs()).isEmpty();
  }

  private Path text(String content) throws IOException {
    return Files.writeString(folder.resolve("data.txt"), content, ISO_8859_1);
  }

  private static void assertRefused(Path file, String cause) {
    assertThatThrownBy(() -> SparkMatrix.byRows(context, file.toString(), 2))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageStartingWith(file + ": ")
        .hasMessageContaining(cause);
  }

  private static void assertSameMap(ClusterMatrix matrix, HostMatrix a) {
    assertThat(List.of(matrix.rows(), matrix.columns())).containsExactly(a.rows(), a.columns());
    try (Engine backend = Engine.of(Backend.cpu())) {
      Workspace workspace = backend.scope();
      Operator operator = OperatorSource.of(matrix.operator(backend)).bind(workspace, 2);
      SplittableRandom random = new SplittableRandom(1);
      HostMatrix x =
          HostMatrix.ofColumns(random.doubles(2L * a.columns()).toArray(), a.columns(), 2);
      HostMatrix y = HostMatrix.ofColumns(random.doubles(2L * a.rows()).toArray(), a.rows(), 2);
      Block tall = workspace.block(a.rows() + 3, 2).rowRange(1, a.rows());
      Block wide = workspace.block(a.columns(), 2);

      operator.apply(workspace.matrix(x), tall);
      assertThat(tall.toArray()).containsExactly(product(a, x), within(1e-12));
      operator.applySparse(workspace.matrix(x).column(0), tall.column(1));
      assertThat(tall.column(1).toArray()).containsExactly(tall.column(0).toArray(), within(1e-12));
      operator.applyAdjoint(workspace.matrix(y), wide);
      assertThat(wide.toArray()).containsExactly(product(a.transpose(), y), within(1e-12));
      operator.columnSquares(wide.column(0));
      double[] gram = product(a.transpose(), a);
      double[] squares = new double[a.columns()];
      Arrays.setAll(squares, j -> gram[j * (a.columns() + 1)]);
      assertThat(wide.column(0).toArray()).containsExactly(squares, within(1e-12));

      int[] columns = {a.columns() - 1, 0};
      operator.gatherColumns(workspace.indices(columns), tall);
      double[] entries = new double[2 * a.rows()];
      Arrays.setAll(entries, k -> a.get(k % a.rows(), columns[k / a.rows()]));
      assertThat(tall.toArray()).containsExactly(entries);
    }
  }

  private static double[] product(HostMatrix a, HostMatrix b) {
    double[] entries = new double[a.rows() * b.columns()];
    for (int k = 0; k < entries.length; k++) {
      for (int j = 0; j < a.columns(); j++) {
        entries[k] += a.get(k % a.rows(), j) * b.get(j, k / a.rows());
      }
    }
    return entries;
  }
}
