package io.sparsolve.io;

import static io.sparsolve.io.Fixtures.npy;
import static io.sparsolve.io.Fixtures.npyDoubles;
import static io.sparsolve.io.Fixtures.npyInts;
import static io.sparsolve.io.Fixtures.npz;
import static io.sparsolve.io.Fixtures.rowsOf;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.sparsolve.HostMatrix;
import io.sparsolve.HostSparseMatrix;
import io.sparsolve.InvalidInputException;
import io.sparsolve.MatrixData;
import io.sparsolve.io.internal.format.NonFinite;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class NumpyFilesTest {
  @TempDir Path folder;

  private MatrixFile read(String name, byte[] bytes) throws IOException {
    return MatrixFiles.read(Files.write(folder.resolve(name), bytes));
  }

  @ParameterizedTest
  @CsvSource({
    "|b1, 01, 1",
    "|i1, fe, -2",
    "|u1, fe, 254",
    "<i2, feff, -2",
    ">u2, fffe, 65534",
    ">i4, fffffffe, -2",
    "<u4, feffffff, 4294967294",
    "<i8, feffffffffffffff, -2",
    ">u8, 8000000000000000, 9223372036854775808",
    "<f2, 00be, -1.5",
    ">f4, bfc00000, -1.5",
    "<f4, 0000c0bf, -1.5",
    ">f8, bff8000000000000, -1.5",
    "<f16, 00000000000000c0ffbf000000000000, -1.5",
    "<f16, 0000000000000000000000000080ffbf, -1.5"
  })
  void readsEveryRealType(String type, String hex, double expected) throws IOException {
    MatrixFile file = read("a.npy", npy(type, false, "1,", HexFormat.of().parseHex(hex)));
    assertThat(file.data().get(0, 0)).isEqualTo(expected);
    assertThat(file.isVector()).isTrue();
  }

  @Test
  void keepsBothOrdersAsTheyAreStored() throws IOException {
    byte[] data = Fixtures.doubles(ByteOrder.LITTLE_ENDIAN, 1, 2, 3, 4, 5, 6);
    HostMatrix c = read("c.npy", npy("<f8", false, "2, 3", data)).data().toDense();
    HostMatrix fortran = read("f.NPY", npy("<f8", true, "2L, 3L", data)).data().toDense();
    assertThat(rowsOf(c)).isDeepEqualTo(rowsOf("1 2 3/4 5 6"));
    assertThat(rowsOf(fortran)).isDeepEqualTo(rowsOf("1 3 5/2 4 6"));
    assertThat(List.of(c, fortran)).allMatch(matrix -> matrix.data().isReadOnly());
  }

  @Test
  void takesARowAsAVector() throws IOException {
    assertThat(rowsOf(read("r.npy", npyDoubles("1, 2", 5, 6)).asColumns(2)))
        .isDeepEqualTo(rowsOf("5/6"));
  }

  @Test
  void reachesBeyondTwoBillionEntries() throws IOException {
    assumeTrue(!System.getProperty("os.name").startsWith("Windows"), "needs files with holes");
    Path file =
        Files.write(folder.resolve("huge.npy"), npy("<f4", false, "50000, 50000", new byte[0]));
    try (FileChannel channel = FileChannel.open(file, WRITE)) {
      channel.write(
          ByteBuffer.wrap(HexFormat.of().parseHex("0000c03f")), 128 + 4 * (2_500_000_000L - 1));
    }
    assertThat(MatrixFiles.read(file).data().get(49_999, 49_999)).isEqualTo(1.5);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "<c16; 1,; complex",
        "|O; 1,; pickled",
        "<U3; 1,; text",
        "<f8; 3, 3; needs 72 bytes",
        "<f8; 2, 2, 2; 3 dimensions",
        "<f8; 0, 4; empty",
        "<f8; -1, 4; negative",
        "<i2; 2000000000, 100000; needs 400000000000000 bytes",
        "<f8; 4294967296, 4294967296; needs 147573952589676412928 bytes"
      })
  void refusesByCause(String type, String shape, String cause) {
    assertThatThrownBy(() -> read("a.npy", npy(type, false, shape, new byte[64])))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll("a.npy", cause);
  }

  @Test
  void leavesNonFiniteEntriesToBeFoundLater() throws IOException {
    MatrixData data = read("a.npy", npyDoubles("2, 2", 1, 2, Double.NaN, 4)).data();
    assertThatThrownBy(() -> NonFinite.refuse("a.npy", data))
        .hasMessage("a.npy: row 2, column 1 (counting from 1) is NaN");
  }

  @Test
  void picksAnArrayOfAnArchive() throws IOException {
    byte[] matrix = npyDoubles("1, 2", 1, 2);
    assertThat(read("one.npz", npz(Map.of("A", matrix, "k", npyDoubles("", 3)))).data().columns())
        .isEqualTo(2);
    assertThatThrownBy(() -> read("two.npz", npz(Map.of("A", matrix, "c", npyInts(8, 9)))))
        .hasMessageContainingAll("'A', 'c'", "two.npz:A");
    MatrixFile named = MatrixFiles.read(folder.resolve("two.npz") + ":c", ReadOptions.defaults());
    assertThat(rowsOf(named.data())).isDeepEqualTo(rowsOf("8/9"));
  }

  @Test
  void refusesAnArchiveThatClaimsTooMuch() {
    assertThatThrownBy(() -> read("a.npz", npz(Map.of("A", npyDoubles("1000000, 1000000", 1)))))
        .hasMessageContaining("needs 8000000000000 bytes");
  }

  static Stream<Arguments> sparseLayouts() {
    return Stream.of(
        Arguments.of(
            "csr",
            Map.of(
                "indptr",
                npyInts(0, 2, 4),
                "indices",
                npyInts(3, 0, 1, 1),
                "data",
                npyDoubles("4,", 2, 1, 1, 2))),
        Arguments.of(
            "csc",
            Map.of(
                "indptr",
                npyInts(0, 1, 2, 2, 3),
                "indices",
                npyInts(0, 1, 0),
                "data",
                npyInts(1, 3, 2))),
        Arguments.of(
            "coo",
            Map.of("row", npyInts(1, 0, 0), "col", npyInts(1, 3, 0), "data", npyInts(3, 2, 1))),
        Arguments.of(
            "dia",
            Map.of("offsets", npyInts(0, 3), "data", npyDoubles("2, 4", 1, 3, 9, 9, 9, 9, 9, 2))),
        Arguments.of(
            "bsr",
            Map.of(
                "indptr",
                npyInts(0, 2),
                "indices",
                npyInts(1, 0),
                "data",
                npyDoubles("2, 2, 2", 0, 2, 0, 0, 1, 0, 0, 3))));
  }

  @ParameterizedTest
  @MethodSource("sparseLayouts")
  void readsScipysSparseLayouts(String format, Map<String, byte[]> parts) throws IOException {
    Map<String, byte[]> arrays = new HashMap<>(parts);
    arrays.put("format", npy("|S3", false, "", Fixtures.latin(format)));
    arrays.put("shape", npyInts(2, 4));
    MatrixData matrix = read("s.npz", npz(arrays)).data();
    assertThat(matrix).isInstanceOf(HostSparseMatrix.class);
    assertThat(rowsOf(matrix)).isDeepEqualTo(rowsOf("1 0 0 2/0 3 0 0"));
  }
}
