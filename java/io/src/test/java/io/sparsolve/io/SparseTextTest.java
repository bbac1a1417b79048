package io.sparsolve.io;

import static io.sparsolve.io.Fixtures.rowsOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sparsolve.InvalidInputException;
import io.sparsolve.io.internal.libsvm.LabelledData;
import io.sparsolve.io.internal.libsvm.LibsvmReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Matrix Market and LIBSVM. A bar in the cases stands for a line end. */
class SparseTextTest {
  @TempDir Path folder;

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text.replace('|', '\n'));
  }

  @ParameterizedTest
  @CsvSource({
    "array real general|2 2|1|2|3|4, 1 3/2 4",
    "array integer symmetric|2 2|1|2|3, 1 2/2 3",
    "array real skew-symmetric|3 3|1|2|3, 0 -1 -2/1 0 -3/2 3 0",
    "COORDINATE REAL GENERAL|% note||2 2 3|2 1 1.5D+00|1 2 3|2 1 1, 0 3/2.5 0",
    "coordinate pattern symmetric|2 2 2|1 1|2 1, 1 1/1 0",
    "coordinate real skew-symmetric|2 2 1|2 1 5, 0 -5/5 0",
    "coordinate real general|1 2 0, 0 0"
  })
  void readsMatrixMarket(String text, String expected) throws IOException {
    for (String name : List.of("a.mtx", "a.txt")) {
      assertThat(rowsOf(MatrixFiles.read(file(name, "%%MatrixMarket matrix " + text)).data()))
          .isDeepEqualTo(rowsOf(expected));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "coordinate complex general|1 1 1|1 1 1 1, complex",
    "coordinate real general|2 2 2|1 1 1, has 1 of its 2 entries",
    "coordinate real general|2 2 1|1 1 1|2 2 1, line 4: there are more entries",
    "coordinate real general|2 2 1|0 1 1, counting from 1",
    "coordinate real general|2 2 1|1 1 nan, line 3: the value is missing",
    "coordinate real general|2 2 1|1 1 1 2, not 4 fields",
    "coordinate real symmetric|2 2 2|2 1 1|1 2 1, entries in both",
    "coordinate real general|9 9 2000000000|1 1 1, needs 8000000000 bytes",
    "array real general|900000 900000|1, needs 1620000000000 bytes"
  })
  void refusesMatrixMarketByCause(String text, String cause) {
    assertThatThrownBy(() -> MatrixFiles.read(file("a.mtx", "%%MatrixMarket matrix " + text)))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(cause);
  }

  @ParameterizedTest
  @CsvSource({
    "+1 1:0.5 3:2|-1||-1 2:4, false",
    "# by scikit-learn|1 qid:7 2:2 0:.5 # note|-1|-1.0\t1:4e0 , true"
  })
  void readsLibsvm(String text, boolean zeroBased) throws IOException {
    Path unnamed = file("train", text);
    LabelledData data = LibsvmReader.read(unnamed, ReadOptions.defaults());
    assertThat(rowsOf(data.features())).isDeepEqualTo(rowsOf("0.5 0 2/0 0 0/0 4 0"));
    assertThat(data.labels()).containsExactly(1, -1, -1);
    assertThat(data.zeroBased()).isEqualTo(zeroBased);
    assertThat(rowsOf(MatrixFiles.read(unnamed + ":labels", ReadOptions.defaults()).data()))
        .isDeepEqualTo(rowsOf("1/-1/-1"));
  }

  @Test
  void readsLibsvmAsAModelNumbersItsFeatures() throws IOException {
    LabelledData data = LibsvmReader.read(file("a.svm", "1 1:5 7:1"), ReadOptions.defaults(), 3, 0);
    assertThat(rowsOf(data.features())).isDeepEqualTo(rowsOf("0 5 0"));
    assertThat(data.notes()).singleElement().asString().contains("above 2");
  }

  @ParameterizedTest
  @CsvSource({
    "1 1:1|1 2:inf, line 2: feature 2: 'inf' is infinite",
    "1 2:1 2:3, feature 2 appears twice",
    "1 1:1 x, is not of the form index:value",
    "1 1:1|2:1, line 2: the label is missing",
    "1 99999999999:1, beyond the limit"
  })
  void refusesLibsvmByCause(String text, String cause) {
    assertThatThrownBy(() -> MatrixFiles.read(file("a.libsvm", text))).hasMessageContaining(cause);
  }
}
