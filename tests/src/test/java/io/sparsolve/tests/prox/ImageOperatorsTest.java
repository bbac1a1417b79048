package io.sparsolve.tests.prox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.sparsolve.HostMatrix;
import io.sparsolve.HostSparseMatrix;
import io.sparsolve.InvalidInputException;
import io.sparsolve.LinearOperator;
import io.sparsolve.Operators;
import io.sparsolve.Precision;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Engine;
import io.sparsolve.internal.engine.Indices;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.operator.Blur;
import io.sparsolve.internal.operator.Operator;
import io.sparsolve.internal.operator.OperatorSource;
import io.sparsolve.tests.TestBackends;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The operators on signals and images against their definitions and against their peers. */
class ImageOperatorsTest {
  private interface Entry {
    double at(int row, int column);
  }

  private static final int[][] SHAPES = {{1, 1}, {2, 1}, {1, 37}, {2, 2}, {7, 5}, {12, 9}, {8, 37}};

  private final SplittableRandom random = new SplittableRandom(19);
  private final Engine engine = TestBackends.CPU.open(Precision.F64);

  @AfterEach
  void close() {
    engine.close();
  }

  @Test
  void fourierMatchesItsDefinition() {
    for (int[] shape : SHAPES) {
      int r = shape[0], c = shape[1], n = r * c;
      matchesWithItsRows(
          Operators.fourier(engine, r, c),
          (k, j) -> {
            double turns =
                (double) (k % r * (j % r) % r) / r + (double) (k % n / r * (j % n / r) % c) / c;
            return Math.cos(2 * Math.PI * (turns + (k / n - j / n) / 4.0)) / Math.sqrt(n);
          });
    }
  }

  @Test
  void theCosineTransformMatchesItsDefinition() {
    for (int[] shape : SHAPES) {
      int r = shape[0], c = shape[1];
      matchesWithItsRows(
          Operators.dct(engine, r, c), (k, j) -> cosine(r, k % r, j % r) * cosine(c, k / r, j / r));
    }
  }

  @ParameterizedTest
  @CsvSource({"1, 1", "1, 8", "16, 4", "2048, 1"})
  void hadamardMatchesItsDefinition(int r, int c) {
    matchesWithItsRows(
        Operators.hadamard(engine, r, c),
        (k, j) -> (1 - Integer.bitCount(k & j) % 2 * 2) / Math.sqrt(r * c));
  }

  @Test
  void theGradientMatchesItsDefinition() {
    for (int[] shape : SHAPES) {
      int r = shape[0], n = r * shape[1];
      LinearOperator gradient = Operators.gradient(engine, r, shape[1]);
      assertThat(gradient.rows()).isEqualTo(r == 1 || r == n ? n : 2 * n);
      matches(
          gradient,
          (k, j) -> {
            int next = k < n && r > 1 ? k - k % r + (k + 1) % r : (k + r) % n;
            return (j == next ? 1 : 0) - (j == k % n ? 1 : 0);
          });
    }
  }

  @ParameterizedTest
  @CsvSource({"1, 1", "3, 3", "4, 6", "1, 8", "30, 31", "47, 2", "2, 90", "500, 1"})
  void aBlurMatchesItsDefinition(int height, int width) {
    double[] weights = random.doubles((long) height * width, -1, 1).toArray();
    double[] separable = new double[weights.length];
    Arrays.setAll(separable, k -> weights[k % height] * Math.cos(Math.floorDiv(k, height)));
    // With zeros on one side, the part of the kernel that counts is off centre.
    double[] oneSided = weights.clone();
    Arrays.fill(oneSided, 0, weights.length * 2 / 3, 0);
    for (double[] entries : List.of(weights, separable, oneSided, new double[weights.length])) {
      HostMatrix kernel = HostMatrix.ofColumns(entries, height, width);
      for (int[] shape : new int[][] {{1, 1}, {1, 37}, {301, 1}, {2, 2}, {19, 23}}) {
        int r = shape[0];
        Entry entry =
            (k, j) -> {
              int a = k % r - j % r + (height - 1) / 2;
              int b = k / r - j / r + (width - 1) / 2;
              return a >= 0 && a < height && b >= 0 && b < width ? kernel.get(a, b) : 0;
            };
        LinearOperator blur = Operators.blur(engine, r, shape[1], kernel);
        matches(blur, entry);
        try (Workspace workspace = engine.scope()) {
          int[] listed = {blur.columns() - 1, 0, blur.columns() / 2};
          HostSparseMatrix columns =
              OperatorSource.of(blur).bind(workspace, 1).sparseColumns(listed);
          assertThat(columns.transpose().toDense().toArray())
              .containsExactly(
                  dense(blur.rows(), 3, (k, j) -> entry.at(k, listed[j])).toArray(), within(0.0));
        }
      }
    }
  }

  @Test
  void aWideBlurHasNoSparseColumns() {
    HostMatrix kernel = dense(65, 65, (_, _) -> 1);
    try (Workspace workspace = engine.scope()) {
      assertThat(new Blur(engine, 99, 99, kernel).bind(workspace, 1).sparseColumns(new int[0]))
          .isNull();
    }
  }

  @ParameterizedTest
  @CsvSource({"1, 1", "3, 1", "1, 29", "14, 14", "15, 31", "29, 33", "2051, 1"})
  void waveletsAreOrthonormalAtEverySize(int r, int c) {
    for (LinearOperator a : List.of(Operators.haar(engine, r, c), Operators.db4(engine, r, c))) {
      double[] x = random.doubles(a.columns(), -1, 1).toArray();
      double[] y = Operators.apply(a, x);
      assertThat(dot(y, y)).isCloseTo(dot(x, x), within(1e-11));
      assertThat(Operators.apply(Operators.transpose(a), y)).containsExactly(x, within(1e-14));
    }
  }

  @Test
  void theLastSampleOfAnOddLengthJoinsTheApproximation() {
    double root = Math.sqrt(2);
    assertThat(Operators.apply(Operators.haar(engine, 3, 1), 1, 3, 7))
        .containsExactly(new double[] {2 * root, 7, -root}, within(1e-15));
  }

  @ParameterizedTest
  @CsvSource({"67, 131", "256, 96", "1, 10007", "9001, 9", "3, 2500"})
  void everyAdjointIsTheTranspose(int r, int c) {
    for (LinearOperator a :
        List.of(
            Operators.fourier(engine, r, c),
            Operators.dct(engine, r, c),
            Operators.hadamard(engine, Integer.highestOneBit(r), Integer.highestOneBit(c)),
            Operators.blur(engine, r, c, dense(4, 5, (_, _) -> random.nextDouble())),
            Operators.blur(engine, r, c, dense(60, 41, (_, _) -> random.nextDouble())),
            Operators.haar(engine, r, c),
            Operators.db4(engine, r, c),
            Operators.gradient(engine, r, c),
            Operators.rows(Operators.fourier(engine, r, c), 77, 0, r * c + 5))) {
      double[] x = random.doubles(a.columns(), -1, 1).toArray();
      double[] y = random.doubles(a.rows(), -1, 1).toArray();
      double[] ax = Operators.apply(a, x);
      assertThat(dot(x, Operators.apply(Operators.transpose(a), y)))
          .isCloseTo(dot(ax, y), within(1e-14 * Math.sqrt(dot(ax, ax) * dot(y, y))));
    }
  }

  /** The entries 0, 5, 100 and the last of each peer's result for x[k] = sin(k²). */
  @Test
  void valuesAgreeWithNumPySciPyAndPyWavelets() {
    HostMatrix kernel = dense(4, 3, (a, b) -> 1 + a + 4 * b * b);
    gives(
        Operators.fourier(engine, 37, 15),
        -0.044091586642,
        -0.279721783099,
        -0.711562413996,
        0.402974929816);
    gives(
        Operators.dct(engine, 37, 15),
        -0.044091586642,
        -0.401919754089,
        -0.234719865421,
        -0.729850379420);
    gives(
        Operators.hadamard(engine, 32, 8),
        0.118483725848,
        -1.633997542942,
        -0.376169409706,
        0.246606845089);
    gives(
        Operators.blur(engine, 37, 15, kernel),
        1.961548347147,
        -9.427334925906,
        -38.458054863481,
        6.674247798292);
    gives(
        Operators.haar(engine, 8, 24),
        -0.387274842543,
        -1.337050923192,
        -1.195692508640,
        0.123888657381);
    gives(
        Operators.db4(engine, 56, 72),
        0.779203103517,
        -0.421219323241,
        -0.651563759718,
        -0.701600829065);
    gives(
        Operators.db4(engine, 1, 128),
        -0.014078704049,
        0.420901519315,
        0.728059450313,
        0.537560854060);
  }

  @Test
  void badShapesKernelsAndRowsAreRefused() {
    refused(() -> Operators.hadamard(engine, 1, 12), "a power of two, not 12");
    refused(() -> Operators.hadamard(engine, 8, 6), "powers of two, not 8x6");
    refused(() -> Operators.fourier(engine, 0, 4), "not 0x4");
    refused(() -> Operators.gradient(engine, -2, -2), "not -2x-2");
    refused(() -> Operators.db4(engine, 1 << 16, 1 << 16), "not 65536x65536");
    refused(() -> Operators.blur(engine, 4, 4, HostMatrix.ofVector()), "empty");
    refused(() -> Operators.blur(engine, 4, 4, HostMatrix.ofVector(1, Double.NaN)), "NaN in row 1");
    refused(() -> Operators.rows(Operators.haar(engine, 4, 1), 4), "no row 4");
    refused(() -> Operators.rows(Operators.haar(engine, 4, 1), 1, 2, 1), "listed twice");
  }

  private static void gives(LinearOperator a, double... expected) {
    double[] y =
        Operators.apply(
            a, IntStream.range(0, a.columns()).mapToDouble(k -> Math.sin(k * k)).toArray());
    assertThat(new double[] {y[0], y[5], y[100], y[y.length - 1]})
        .containsExactly(expected, within(1e-11));
  }

  private void matchesWithItsRows(LinearOperator a, Entry entry) {
    matches(a, entry);
    int[] rows = random.ints(0, a.rows()).distinct().limit(a.rows() / 3 + 1).toArray();
    matches(Operators.rows(a, rows), (k, j) -> entry.at(rows[k], j));
    matches(Operators.transpose(Operators.rows(a, rows)), (j, k) -> entry.at(rows[k], j));
  }

  /** Compares every product with that of the dense matrix, on blocks with gaps between columns. */
  private void matches(LinearOperator a, Entry entry) {
    try (Workspace workspace = engine.scope()) {
      int m = a.rows();
      int n = a.columns();
      Operator actual = OperatorSource.of(a).bind(workspace, 2);
      Operator expected = workspace.matrix(dense(m, n, entry)).bind(workspace, 2);
      Block x = noise(workspace, n, 2);
      Block y = noise(workspace, m, 2);
      Indices listed = workspace.indices(random.ints(5, 0, n).toArray());
      BiConsumer<Block, BiConsumer<Operator, Block>> agree =
          (out, call) -> {
            call.accept(actual, out);
            double[] found = out.toArray();
            call.accept(expected, out);
            assertThat(found).as("%dx%d", m, n).containsExactly(out.toArray(), within(1e-12));
          };
      agree.accept(noise(workspace, m, 2), (op, out) -> op.apply(x, out));
      agree.accept(noise(workspace, n, 2), (op, out) -> op.applyAdjoint(y, out));
      agree.accept(noise(workspace, n, 1), Operator::columnSquares);
      agree.accept(noise(workspace, m, 5), (op, out) -> op.gatherColumns(listed, out));
    }
  }

  private Block noise(Workspace workspace, int rows, int columns) {
    return workspace
        .matrix(dense(rows + 3, columns, (_, _) -> random.nextDouble(-1, 1)))
        .rowRange(1, rows);
  }

  private static HostMatrix dense(int rows, int columns, Entry entry) {
    double[] entries = new double[rows * columns];
    Arrays.setAll(entries, k -> entry.at(k % rows, k / rows));
    return HostMatrix.ofColumns(entries, rows, columns);
  }

  private static double cosine(int n, int k, int j) {
    return Math.sqrt((k == 0 ? 1.0 : 2.0) / n) * Math.cos(Math.PI * k * (2 * j + 1) / (2 * n));
  }

  private static double dot(double[] x, double[] y) {
    return IntStream.range(0, x.length).mapToDouble(i -> x[i] * y[i]).sum();
  }

  private static void refused(Runnable call, String reason) {
    assertThatThrownBy(call::run)
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(reason);
  }
}
