package io.sparsolve.io;

import static io.sparsolve.io.Fixtures.rowsOf;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sparsolve.InvalidInputException;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class DelimitedMatrixTest {
  private static final String CLEAN = "1.5,-2,3\n4,1250.25,6\n7,8,0.009\n";
  private static final double[][] EXPECTED = rowsOf("1.5 -2 3/4 1250.25 6/7 8 0.009");
  private static final ReadOptions DETECT = ReadOptions.defaults();

  @TempDir Path folder;

  private MatrixFile read(byte[] bytes, ReadOptions options) throws IOException {
    return MatrixFiles.read(Files.write(folder.resolve("a.CSV"), bytes), options);
  }

  private MatrixFile read(String text, ReadOptions options) throws IOException {
    return read(text.getBytes(UTF_8), options);
  }

  static List<String> savings() {
    String german = CLEAN.replace(',', ';').replace('.', ',');
    return List.of(
        CLEAN.strip(),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace('\n', '\r'),
        CLEAN.replace(',', '\t'),
        CLEAN.replace(',', '|'),
        CLEAN.replace(",", ", "),
        CLEAN.replace("\n", ",\n") + ",,,\n",
        "  " + CLEAN.replace(",", "  \t ").replace("\n", " \n \n"),
        CLEAN.replaceAll("[^,\n]+", "\"$0\""),
        CLEAN.replace("1250.25", "\"1,250.25\"").replace('-', '\u2212'),
        CLEAN.replace("1.5", "1.5D+00").replace("0.009", ".9d-2"),
        "# made today\n% \"by hand\n" + CLEAN.replace("6\n", "6 # six\n#9,9,9\n") + "\u001a",
        "```csv\n" + CLEAN + "```\n",
        "sep=;\n" + german,
        german.replace("1250", "1.250"),
        german.replace("1250", "1\u00a0250"),
        german.replace(';', ' '),
        german.replaceAll("[^;\n]+", "\"$0\"").replace(';', ','),
        "a,b,c\n" + CLEAN,
        "# a,b,c\n" + CLEAN,
        "Results, 2024\nRows,3\n\na,b,c\nkg,m,s\n" + CLEAN,
        "Results,,\n,,\n" + CLEAN,
        "Run 7 of the second day\na b c\n" + CLEAN.replace(',', ' '),
        ",0,1,2\n0,1.5,-2,3\n1,4,1250.25,6\n2,7,8,0.009\n",
        " 0 1 2\n0 1.5 -2 3\n1 4 1250.25 6\n2 7 8 0.009\n",
        "0,1,2\n1.5,-2.0,3.0\n4.0,1250.25,6.0\n7.0,8.0,0.009\n",
        "Unnamed: 0,a,b,c\n" + CLEAN.replaceAll("(?m)^", "5,"),
        "\"\",\"V1\",\"V2\",\"V3\"\n" + CLEAN.replaceAll("(?m)^", "\"r\","),
        "\"V1\" \"V2\" \"V3\"\n" + CLEAN.replace(',', ' ').replaceAll("(?m)^", "\"1\" "));
  }

  @ParameterizedTest
  @MethodSource("savings")
  void readsAnyOrdinarySaving(String text) throws IOException {
    assertThat(rowsOf(read(text, DETECT).data())).isDeepEqualTo(EXPECTED);
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8, true",
    "UTF-16LE, true",
    "UTF-16BE, true",
    "UTF-32LE, true",
    "UTF-16LE, false",
    "windows-1252, false"
  })
  void readsAnyEncodingPlainOrCompressed(String charset, boolean marked) throws IOException {
    byte[] bytes =
        ((marked ? "\ufeff" : "") + "Gr\u00f6\u00dfe,b,c\n" + CLEAN)
            .getBytes(Charset.forName(charset));
    for (byte[] saved : List.of(bytes, Fixtures.gzip(bytes))) {
      MatrixFile file = read(saved, DETECT);
      assertThat(rowsOf(file.data())).isDeepEqualTo(EXPECTED);
      assertThat(file.columnNames()).containsExactly("Gr\u00f6\u00dfe", "b", "c");
      assertThat(file.notes()).hasSize(charset.startsWith("UTF") ? 0 : 1);
    }
  }

  static Stream<Arguments> ambiguities() {
    return Stream.of(
        Arguments.of("0,1,2\n3,4,5\n", "--no-header", DETECT.withHeader(false), "0 1 2/3 4 5"),
        Arguments.of("0\n1.5\n", "--header", DETECT.withHeader(true), "1.5"),
        Arguments.of("id,2019,2020\n1,2,3\n", "--header", DETECT.withHeader(true), "1 2 3"),
        Arguments.of("about 2.5\n1.5\n", "--header", DETECT.withHeader(true), "1.5"),
        Arguments.of("c\n1,5\n2,25\n", "--decimal", DETECT.withDecimalMark(','), "1.5/2.25"),
        Arguments.of("1,234\t5\n6\t7\n", "--decimal", DETECT.withDecimalMark('.'), "1234 5/6 7"),
        Arguments.of("1.234;5\n6;7\n", "--decimal", DETECT.withDecimalMark(','), "1234 5/6 7"),
        Arguments.of(
            "name,x\nann,1\nbob,2\n", "--index-column", DETECT.withIndexColumn(true), "1/2"),
        Arguments.of("a,b\n1.5,2,3\n", "--no-header", DETECT.withHeader(false), "1.5 2 3"));
  }

  @ParameterizedTest
  @MethodSource("ambiguities")
  void namesTheOptionThatSettlesADoubt(
      String text, String option, ReadOptions settled, String expected) throws IOException {
    assertThatThrownBy(() -> read(text, DETECT)).hasMessageContainingAll("a.CSV", option);
    assertThat(rowsOf(read(text, settled).data())).isDeepEqualTo(rowsOf(expected));
  }

  static Stream<Arguments> faults() {
    return Stream.of(
        Arguments.of("1,2,3\n4,,6\n", "line 2, column 2: the value is missing"),
        Arguments.of("NaN,2.5\n4,5\n", "line 1, column 1: the value is missing"),
        Arguments.of("1.5,2\r\n\r\n#N/A,5\r\n", "line 3, column 1"),
        Arguments.of("x\n1.5\n\"\"\n2\n", "line 3, column 1 ('x'): the value is missing"),
        Arguments.of("x\nabout 1.5\n2\n", "line 2, column 1 ('x'): 'about 1.5' is not a number"),
        Arguments.of("1.5,2\n-inf,5\n", "'-inf' is infinite"),
        Arguments.of("1.5,2\n1e999,5\n", "'1e999' is infinite"),
        Arguments.of("1.5,2\n3,4\n5,1e999\n", "line 3, column 2: '1e999' is infinite"),
        Arguments.of("1.5,2\n3,4\n5,6e\n", "line 3, column 2: '6e' is not a number"),
        Arguments.of("1.5,2\n3,4\n5,-\n", "line 3, column 2: the value is missing"),
        Arguments.of("1.5,2\n3,4\n5,6,7\n", "line 3: there are 3 fields"),
        Arguments.of("1.5,2\n1.5f,5\n", "'1.5f' is not a number"),
        Arguments.of("(1.5+2.5j) (3.5+0.5j)\n", "complex"),
        Arguments.of("1,2,3\n4,5\n7,8,9\n", "line 2: there are 2 fields, but other rows have 3"),
        Arguments.of("1,2\n4,5,6\n7,8,9\n", "line 1: there are 2 fields"),
        Arguments.of("1.5\n2.5\n3.5,4\n", "line 3: there are 2 fields"),
        Arguments.of("a,b\n", "no data"),
        Arguments.of("\n# nothing\n", "no data"),
        Arguments.of("", "empty"),
        Arguments.of("PK\3\4\0\0", "the compressed data is damaged"));
  }

  @ParameterizedTest
  @MethodSource("faults")
  void refusesByPlaceAndCause(String text, String message) {
    assertThatThrownBy(() -> read(text, DETECT))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void tellsDecimalCommasInOneColumnByTheirZeros() throws IOException {
    MatrixFile file = read("1,5\n-0,25\n3\n", DETECT);
    assertThat(rowsOf(file.data())).isDeepEqualTo(rowsOf("1.5/-0.25/3"));
    assertThat(file.isVector()).isTrue();
  }

  @Test
  void settlesTheDecimalMarkFarDownTheFile() throws IOException {
    assertThat(read("1;2\n".repeat(500) + "3;4,5\n", DETECT).data().get(500, 1)).isEqualTo(4.5);
  }

  @Test
  void warnsOfAColumnThatMayBeAnIndex() throws IOException {
    assertThat(read("0,1.5\n1,2.5\n2,3.5\n", DETECT).notes())
        .singleElement()
        .asString()
        .contains("--index-column");
  }

  @Test
  void refusesATruncatedArchive() throws IOException {
    byte[] whole = Fixtures.gzip(CLEAN.getBytes(UTF_8));
    assertThatThrownBy(() -> read(Arrays.copyOf(whole, whole.length - 12), DETECT))
        .hasMessageContaining("truncated");
  }

  /** Rows of all lengths put quotes and the halves of a line end on the edges of the buffer. */
  @ParameterizedTest
  @CsvSource({"30000, 1", "9000, 7", "5, 40000"})
  void readsAcrossBufferBoundaries(int rows, int columns) throws IOException {
    SplittableRandom random = new SplittableRandom(rows);
    double[][] expected = new double[rows][columns];
    StringBuilder text = new StringBuilder();
    for (double[] row : expected) {
      for (int j = 0; j < columns; j++) {
        row[j] =
            random.nextBoolean()
                ? random.nextInt(100)
                : Math.scalb(random.nextGaussian(), random.nextInt(-1000, 1000));
        String quote = random.nextBoolean() ? "\"" : "";
        text.append(quote).append(row[j]).append(quote).append(j + 1 < columns ? "," : "\r\n");
      }
    }
    assertThat(Arrays.deepEquals(rowsOf(read(text.toString(), DETECT).data()), expected)).isTrue();
    assertThatThrownBy(() -> read(text + "x\r\n", DETECT))
        .hasMessageContaining("line " + (rows + 1));
  }

  /** Most lines are read in one pass, and now and then one must be left to the general reader. */
  @ParameterizedTest
  @CsvSource({"',', ., 1", "', ', ., 7", "' ', ., 900", "';', ',', 7"})
  void readsPlainAndOtherLinesAlike(String delimiter, char mark, int columns) throws IOException {
    SplittableRandom random = new SplittableRandom(columns);
    double[][] expected = new double[20_000 / columns][columns];
    StringBuilder text = new StringBuilder();
    for (double[] row : expected) {
      for (int j = 0; j < columns; j++) {
        String number =
            switch (random.nextInt(20 * columns)) {
              case 0 -> "+1.5";
              case 1 -> "-0.12345678901234567890123";
              case 2 -> "9007199254740993";
              case 3 -> "12345678901234567890123.5";
              case 4 -> "-2.5e-300";
              case 5 -> "-0";
              default ->
                  Double.toString(Math.scalb(random.nextGaussian(), random.nextInt(40) - 20));
            };
        row[j] = Double.parseDouble(number);
        text.append(j == 0 ? "" : delimiter).append(number.replace('.', mark));
      }
      text.append(random.nextInt(30) == 0 ? "\n# note\n\n" : "\r\n");
    }
    assertThat(Arrays.deepEquals(rowsOf(read(text.toString(), DETECT).data()), expected)).isTrue();
    assertThatThrownBy(() -> read(text + "x", DETECT))
        .hasMessageContaining("line " + (text.toString().lines().count() + 1));
  }
}
