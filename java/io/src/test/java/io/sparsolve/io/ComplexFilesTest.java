package io.sparsolve.io;

import static io.sparsolve.io.Fixtures.doubles;
import static io.sparsolve.io.Fixtures.ints;
import static io.sparsolve.io.Fixtures.join;
import static io.sparsolve.io.Fixtures.latin;
import static io.sparsolve.io.Fixtures.npy;
import static io.sparsolve.io.Fixtures.npyInts;
import static io.sparsolve.io.Fixtures.rowsOf;
import static java.nio.ByteOrder.BIG_ENDIAN;
import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sparsolve.ComplexMatrix;
import io.sparsolve.HostMatrix;
import io.sparsolve.HostMatrix.Order;
import io.sparsolve.HostSparseMatrix;
import io.sparsolve.MatrixData;
import io.sparsolve.Precision;
import io.sparsolve.io.Fixtures.Mat5;
import io.sparsolve.io.internal.input.Entries;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ComplexFilesTest {
  private static final ReadOptions COMPLEX = ReadOptions.defaults().withComplex(true);
  private static final double[] AWKWARD = {
    0, -0.0, 1, -7, 1.234, 0.1, 1e15, -1e-23, Double.MIN_VALUE, -Double.MAX_VALUE
  };

  @TempDir Path folder;

  private static byte[] lines(String text) {
    return (text.replace('~', '\n') + "\n").getBytes(UTF_8);
  }

  private MatrixFile read(String name, byte[] bytes) throws IOException {
    return MatrixFiles.read(Files.write(folder.resolve(name), bytes), COMPLEX);
  }

  /** Checks both parts, and that the file is refused where complex data is not admitted. */
  private MatrixFile assertHolds(String name, byte[] bytes, String real, String imaginary)
      throws IOException {
    MatrixFile file = read(name, bytes);
    assertThat(rowsOf(file.data())).isDeepEqualTo(rowsOf(real));
    assertThat(rowsOf(file.imaginary().orElseThrow())).isDeepEqualTo(rowsOf(imaginary));
    assertThatThrownBy(() -> MatrixFiles.read(folder.resolve(name)))
        .hasMessageContainingAll(name, "complex");
    return file;
  }

  @Test
  void readsNumpyArraysInEitherOrder() throws IOException {
    byte[] entries = doubles(BIG_ENDIAN, 1, 2, 3, 4, 5, 6, 7, 8);
    assertHolds("c.npy", npy(">c16", false, "2, 2", entries), "1 3/5 7", "2 4/6 8");
    assertHolds(
        "f.npz",
        Fixtures.npz(Map.of("A", npy(">c16", true, "2, 2", entries))),
        "1 5/3 7",
        "2 6/4 8");
    byte[] singles = ints(LITTLE_ENDIAN, Float.floatToIntBits(1.5f), Float.floatToIntBits(-2));
    MatrixFile vector = assertHolds("s.npy", npy("<c8", false, "1,", singles), "1.5", "-2");
    assertThat(vector.isVector()).isTrue();
    assertThat(vector.data().toDense().precision()).isEqualTo(Precision.F32);
    assertThatThrownBy(() -> read("t.npy", npy(">c16", false, "8,", entries)))
        .hasMessageContaining("128 bytes");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "csr; 2,; 0 1/3 0; 0 2/4 0",
        "csc; 2,; 0 3/1 0; 0 4/2 0",
        "coo; 2,; 1 0/0 3; 2 0/0 4",
        "bsr; 2, 1, 1; 0 1/3 0; 0 2/4 0",
        "dia; 1, 2; 1 0/0 3; 2 0/0 4"
      })
  void readsScipySparseMatrices(String format, String shape, String real, String imaginary)
      throws IOException {
    byte[] archive =
        Fixtures.npz(
            Map.of(
                "format",
                npy("|S3", false, "", latin(format)),
                "shape",
                npyInts(2, 2),
                "indptr",
                npyInts(0, 1, 2),
                "indices",
                npyInts(1, 0),
                "row",
                npyInts(0, 1),
                "col",
                npyInts(0, 1),
                "offsets",
                npyInts(0),
                "data",
                npy("<c16", false, shape, doubles(LITTLE_ENDIAN, 1, 2, 3, 4))));
    MatrixFile file = assertHolds("s.npz", archive, real, imaginary);
    assertThat(((HostSparseMatrix) file.imaginary().orElseThrow()).columnIndices())
        .isSameAs(((HostSparseMatrix) file.data()).columnIndices());
  }

  @Test
  void readsMatlabFiles() throws IOException {
    assertHolds(
        "4.mat",
        join(ints(LITTLE_ENDIAN, 0, 1, 2, 1, 2), latin("Z\0"), doubles(LITTLE_ENDIAN, 1, 2, 3, 4)),
        "1 2",
        "3 4");
    assertHolds(
        "4s.mat", Fixtures.mat4(BIG_ENDIAN, 2, 2, 4, "Z", 1, 1, 2, 2, 5, 0, 6, 0), "0 5", "0 6");
    Mat5 mat = new Mat5(BIG_ENDIAN);
    // MATLAB packs each part in the smallest type that holds it.
    byte[] dense =
        mat.variable("Z", 0x806, 2, 1, mat.element(2, new byte[] {1, 2}), mat.reals(0.5, -4));
    assertHolds("7.mat", mat.file(mat.compressed(dense)), "1/2", "0.5/-4");
    byte[] sparse =
        mat.variable(
            "Z", 0x805, 2, 1, mat.integers(1), mat.integers(0, 1), mat.reals(3), mat.reals(4));
    assertHolds("5s.mat", mat.file(sparse), "0/3", "0/4");
  }

  /** The file was written by h5py, with the attributes that MATLAB gives. */
  @ParameterizedTest
  @ValueSource(strings = {"plain", "chunked", "single", "sparse"})
  void readsVersion73(String variable) {
    String source =
        Path.of(System.getProperty("sparsolve.root"), "tests/src/test/resources/complex73.mat")
            + ":"
            + variable;
    MatrixFile file = MatrixFiles.read(source, COMPLEX);
    assertThat(rowsOf(file.data())).isDeepEqualTo(rowsOf("1 0 3/4 5 0"));
    assertThat(rowsOf(file.imaginary().orElseThrow())).isDeepEqualTo(rowsOf("-1 0 0/2 0.5 6"));
    assertThatThrownBy(() -> MatrixFiles.read(source, ReadOptions.defaults()))
        .hasMessageContaining("complex numbers");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "complex matrix~# rows: 2~# columns: 2~ (1,2) (3,-4)~ (5,0) (0,1e-3); 1 3/5 0; 2 -4/0 0.001",
        "complex scalar~(1.5,2); 1.5; 2",
        "sparse complex matrix~# nnz: 1~# rows: 1~# columns: 2~1 2 (3,4); 0 3; 0 4"
      })
  void readsOctaveText(String text, String real, String imaginary) throws IOException {
    assertHolds("o.mat", lines("# name: Z~# type: " + text), real, imaginary);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "coordinate complex general~2 2 2~2 1 3 4~1 1 1 2; 1 0/3 0; 2 0/4 0",
        "coordinate complex symmetric~2 2 2~1 1 1 2~2 1 3 4; 1 3/3 0; 2 4/4 0",
        "coordinate complex skew-symmetric~2 2 1~2 1 3 4; 0 -3/3 0; 0 -4/4 0",
        "coordinate complex hermitian~2 2 2~1 1 1 0~2 1 3 4; 1 3/3 0; 0 -4/4 0",
        "array complex general~1 2~1 2~3 4; 1 3; 2 4",
        "array complex symmetric~2 2~1 2~3 4~5 6; 1 3/3 5; 2 4/4 6",
        "array complex skew-symmetric~2 2~3 4; 0 -3/3 0; 0 -4/4 0",
        "array complex hermitian~2 2~1 0~3 4~5 0; 1 3/3 5; 0 -4/4 0"
      })
  void readsMatrixMarket(String text, String real, String imaginary) throws IOException {
    assertThat(
            assertHolds("z.mtx", lines("%%MatrixMarket matrix " + text), real, imaginary).notes())
        .isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1+2i,3-4j~5,-3j | 1 3/5 0 | 2 -4/0 -3",
        "(1.0e+00+2.5e-01j)  (-3e+02-4E+00j) | 1 -300 | 0.25 -4",
        "(1.5+2.5j), (3.5+0.5j)~(1.5-2.5j), (0.5+0.5j) | 1.5 3.5/1.5 0.5 | 2.5 0.5/-2.5 0.5",
        "1.000 + 2.000i   3.000 - 4.000i~5   -6.5 + 1e2i | 1 3/5 -6.5 | 2 -4/0 100",
        "1 + 2i~3 - 4i | 1/3 | 2/-4",
        "1.0 + 2.0im\t3.0 - 4.0im | 1 3 | 2 -4",
        "1+2i~3~4 | 1/3/4 | 2/0/0",
        "i,j~1+i,2-J | 1 2 | 1 -1",
        ",0,1~0,(1+2j),3j~1,(4-0j),0j | 1 0/4 0 | 2 3/-0.0 0",
        "1,5+2,5i;3~4;0,5 - 1i | 1.5 3/4 0.5 | 2.5 0/0 -1",
        "1+-2i,\u22123\u22124i | 1 -3 | -2 -4",
        "1 200+3i~4 500+6i | 1 200/4 500 | 0 3/0 6",
        "1,2~3,4.5~5,6+7i # note | 1 2/3 4.5/5 6 | 0 0/0 0/0 7"
      })
  void readsTextAsProgramsPrintIt(String text, String real, String imaginary) throws IOException {
    MatrixFile file = read("z.txt", lines(text));
    assertThat(rowsOf(file.data())).isDeepEqualTo(rowsOf(real));
    assertThat(rowsOf(file.imaginary().orElseThrow())).isDeepEqualTo(rowsOf(imaginary));
    assertThat(file.notes()).isEmpty();
  }

  @Test
  void findsOneComplexEntryAtTheEndOfALargeFile() throws IOException {
    MatrixFile file = read("z.csv", lines("0.25,1.5~".repeat(300_000) + "2,3-4i"));
    assertThat(file.data().rows()).isEqualTo(300_001);
    assertThat(file.data().get(299_999, 1)).isEqualTo(1.5);
    assertThat(file.imaginary().orElseThrow().get(300_000, 1)).isEqualTo(-4);
  }

  @ParameterizedTest
  @ValueSource(strings = {"1.5, 2.5~3.5, 4", "5J,10J~1.5,2.5~3.5,4"})
  void leavesRealTextReal(String text) throws IOException {
    MatrixFile file = read("a.csv", lines(text));
    assertThat(rowsOf(file.data())).isDeepEqualTo(rowsOf("1.5 2.5/3.5 4"));
    assertThat(file.imaginary()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1.0 +2.0i~3.0 -4.0i | '1.0 +2.0i' was read as two entries",
        "%%MatrixMarket matrix array complex hermitian~1 1~1 1e-17 | its diagonal has imaginary parts"
      },
      quoteCharacter = '"')
  void warnsOfWhatMayBeMeantOtherwise(String text, String note) throws IOException {
    assertThat(read("z.txt", lines(text)).notes()).anyMatch(one -> one.contains(note));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "(nan+0j)~1+2j~3j | line 1, column 1",
        "\uff081+2j\uff09,[3-4j]~1+2j,3j | line 1, column 1",
        "1+2*i,3+j*4~1+2j,3j | line 1, column 1",
        "1+2+3i~1+2i | line 1, column 1",
        "1+2i,3~4,1+1e999i | line 2, column 2",
        "1+2i,3~4,5+6 | line 2, column 2",
        "1+2i,3~4,(5) | line 2, column 2",
        "1 + 2i  3 + 4i~5 + 6i  7 + 8i~9 + 1i | line 3",
        "%%MatrixMarket matrix coordinate complex general~1 1 1~1 1 2 | an imaginary part",
        "%%MatrixMarket matrix array complex general~1 1~2 | two parts",
        "%%MatrixMarket matrix coordinate complex skew-symmetric~1 1 1~1 1 0 2 | zeros on its diagonal"
      })
  void refusesBadTextByItsPlace(String text, String cause) {
    assertThatThrownBy(() -> read("z.txt", lines(text))).hasMessageContainingAll("z.txt", cause);
  }

  @ParameterizedTest
  @ValueSource(strings = {"npy", "npz", "mat", "mtx", "csv.gz", "tsv", "txt"})
  void readsBackPartsHoweverEachIsStored(String extension) {
    SplittableRandom random = new SplittableRandom(extension.hashCode());
    for (int trial = 0; trial < 40; trial++) {
      int rows = random.nextInt(1, 5);
      int columns = random.nextInt(1, 5);
      ComplexMatrix matrix =
          new ComplexMatrix(part(rows, columns, random), part(rows, columns, random));
      Path file = folder.resolve(trial + "." + extension);
      MatrixFiles.write(file, matrix);
      MatrixFile read = MatrixFiles.read(file, COMPLEX);
      assertThat(rowsOf(read.data())).isDeepEqualTo(rowsOf(matrix.real()));
      assertThat(rowsOf(read.imaginary().orElseThrow())).isDeepEqualTo(rowsOf(matrix.imaginary()));
      assertThat(read.notes()).isEmpty();
    }
  }

  private static MatrixData part(int rows, int columns, SplittableRandom random) {
    Precision precision = random.nextBoolean() ? Precision.F32 : Precision.F64;
    HostMatrix dense =
        HostMatrix.zeros(
            rows, columns, precision, random.nextBoolean() ? Order.ROW_MAJOR : Order.COLUMN_MAJOR);
    int kinds = AWKWARD.length - (precision == Precision.F32 ? 2 : 0);
    for (int k = 0; k < rows * columns; k++) {
      dense.set(k / columns, k % columns, AWKWARD[random.nextInt(kinds)]);
    }
    return random.nextBoolean() ? dense : Entries.nonZeros("test", dense);
  }

  @Test
  void writesAVectorAsNumpyDoesAndRefusesLibsvm() throws IOException {
    var row =
        new ComplexMatrix(HostMatrix.ofRows(rowsOf("1 3")), HostMatrix.ofRows(rowsOf("2 -4")));
    MatrixFiles.writeVector(folder.resolve("x.npy"), row);
    assertThat(Files.readAllBytes(folder.resolve("x.npy")))
        .isEqualTo(npy("<c16", false, "2, ", doubles(LITTLE_ENDIAN, 1, 2, 3, -4)));
    MatrixFiles.writeVector(folder.resolve("x.csv"), row);
    assertThat(folder.resolve("x.csv")).hasContent("1+2j\n3-4j\n");
    assertThatThrownBy(() -> MatrixFiles.write(folder.resolve("x.libsvm"), row))
        .hasMessageContainingAll("x.libsvm", "complex");
  }
}
