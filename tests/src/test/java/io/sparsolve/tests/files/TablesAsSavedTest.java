package io.sparsolve.tests.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.sparsolve.HostMatrix;
import io.sparsolve.data.Dataset;
import io.sparsolve.data.LinearModel;
import io.sparsolve.data.ModelFiles;
import io.sparsolve.data.TableFiles;
import io.sparsolve.data.TableOptions;
import io.sparsolve.fit.Loss;
import io.sparsolve.io.MatrixFiles;
import io.sparsolve.io.ReadOptions;
import io.sparsolve.tests.command.Finished;
import io.sparsolve.tests.command.Sparsolve;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tables as people save them: each is read rightly, or refused with the remedy. */
class TablesAsSavedTest {
  @TempDir Path folder;
  private final List<String> warnings = new ArrayList<>();
  private final TableOptions options = TableOptions.defaults().withWarnings(warnings::add);

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      x,y~1970-01-02,1~1970-02-01T12:00:00Z,2             | 1 31.5
      x,y~1970-01-02 01:30+01:30,1~1969-12-31 6:00 PM,2   | 1 -0.25
      x;y~13.01.1970;1~01.02.70;2                         | 12 31
      x,y~1/13/1970,1~2/1/1970,2                          | 12 31
      x,y~2 Jan 1970,1~"Sunday, February 1st, 1970",2     | 1 31
      x,y~02-JAN-70,1~Feb 1970,2                          | 1 31
      x,y~Fri Jan  2 12:00:00 UTC 1970,1~19700103T0600Z,2  | 1.5 2.25
      x,y~1 days 12:00:00,1~30:00:00,2                    | 1.5 1.25
      x,y~06:00,1~18:00:00,2                              | 0.25 0.75
      x,y~"12,34,567.5",1~"1,000",2                       | 1234567.5 1000
      x;y~1 234,5;1~12’000;2                              | 1234.5 12000
      x;y~33,3 %;1~-5%;2                                  | 0.333 -0.05
      x,y~true,1~FALSE,2~True,3                           | 1 0 1
      x,y~"NA",1~"EU",2                                   | 1 0
      x,y~1. Low,1~2. Top,2                               | 0 1
      x,y,~1.5,1,~2,2,see me~4,3,                         | 1.5 2 4
      x,y~1.5,1~,~2,2~,                                   | 1.5 2
      """)
  void readsAColumn(String lines, String expected) throws IOException {
    Dataset data = TableFiles.read(file("t.csv", lines), options.withTarget("y"));
    assertThat(data.features().toDense().toArray()).containsExactly(numbers(expected));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      x,y~01/02/2024,1~03/04/2024,2      | '01/02/2024' may be 2024-02-01 (--date-order dmy) or 2024-01-02 (--date-order mdy)
      x,y~13/02/2024,1~03/14/2024,2      | line 3, column 'x': '03/14/2024' is not a date
      x,y~2024-02-28,1~2024-02-30,2      | '2024-02-30' is not a date
      x,y~1 kg,1~500 g,2                 | --categorical
      1 200,5~3 400,7                    | --delimiter , or --delimiter space
      """)
  void refusesWhatCouldMeanTwoThings(String lines, String cause) throws IOException {
    Sparsolve.run("fit", file("t.csv", lines), "--target=2").assertRefused(cause);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      id,x,y~A,1,1~# 2,2,2~C,4,3  | 3 | read as data despite the comment mark
      id,x,y~#1,1,1~#2,2,2        | 2 | line 2, 3
      id,x,y~%a,1,1~%b,2,2~c,3,3  | 3 | line 2, 3
      id,x,y~1,1,1~#2,2,2~3,4,3   | 2 | left out as a comment, although it could be a row: line 3
      id,x,y~1,1,1~,,~3,4,3       | 2 | left out as empty: line 3
      """)
  void saysWhatBecameOfADoubtfulRow(String lines, int rows, String warning) throws IOException {
    Dataset data =
        TableFiles.read(file("t.csv", lines), options.withTarget("y").withIgnored(List.of("id")));
    assertThat(data.targets()).hasSize(rows);
    assertThat(warnings.toString()).contains(warning);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      a,b,y~1,0,1~0,1,2~1,1,4             | a,b~,~1,1~,~2,2~,       | NaN 2 NaN 4 NaN
      a,y~1.5,1~2,2~3,5                   | a~~1~~""~2~             | NaN 1 NaN NaN 2
      a,y~1.5,1~2,2~3,5                   | ~1.5~2                  | NaN 1.5 2
      f,y~FALSE,1~TRUE,2                  | f~true~False~1          | 1 0 1
      my town,y~Old Port,1~West End,2     | my town~West End~Old Port | 1 0
      d,y~13/01/1970,1~20/01/1970,2       | d~01/02/1970            | 31
      d,y~13/01/1970,1~20/01/1970,2       | d~2 Jan 1970 12:00      | 1.5
      % fat,y~1.5,1~2,2                   | % fat~3                 | 3
      """)
  void predictsOneRowForEachRow(String training, String rows, String scores) throws IOException {
    Dataset data = TableFiles.read(file("t.csv", training), options.withTarget("y"));
    double[] ones = data.featureNames().stream().mapToDouble(_ -> 1).toArray();
    ModelFiles.write(folder.resolve("m.json"), data.model(ones, 0));
    LinearModel model = ModelFiles.read(folder.resolve("m.json"));
    assertThat(
            model.predict(file("new.csv", rows).toString(), options.withDropMissing(true)).scores())
        .isEqualTo(numbers(scores));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "x,y~Jan-24,1~Feb-24,2",
        "x,y~2024-Q1,1~2024-Q2,2",
        "x,y~1. Mai 2024,1~2. Mai 2024,2"
      })
  void warnsOfDatesThatItCannotRead(String lines) throws IOException {
    var _ = TableFiles.read(file("t.csv", lines), options);
    assertThat(warnings.toString()).contains("became categories");
  }

  @Test
  void emptyRowsKeepTwoFilesAligned() throws IOException {
    Path x = file("x.csv", "a,b~1,1~,~3,3~4,4");
    TableOptions paired = options.withTargetFile(file("y.csv", "y~1~2~~4").toString());
    Dataset data = TableFiles.read(x, paired.withDropMissing(true));
    assertThat(data.targets()).containsExactly(1, 4);
    assertThat(data.features().toDense().toArray()).containsExactly(1, 4, 1, 4);
    assertThatThrownBy(() -> TableFiles.read(x, paired)).hasMessageContaining("line 3");
    assertThatThrownBy(() -> MatrixFiles.read(x)).hasMessageContaining("line 3");
  }

  @Test
  void anEmptyRowDeepInALargeFileKeepsItsPlace() throws IOException {
    String half = "1.25,2.5~".repeat(200_000);
    LinearModel model =
        Dataset.of("", HostMatrix.ofRows(new double[][] {{1, 2}}), new double[1], Loss.SQUARED)
            .model(new double[] {1, 1}, 0);
    double[] scores =
        model
            .predict(file("big.csv", half + ",~" + half).toString(), options.withDropMissing(true))
            .scores();
    assertThat(scores).hasSize(400_001);
    assertThat(scores[200_000]).isNaN();
  }

  @Test
  void aLibsvmFilesBaseIsStatedOrDoubted() throws IOException {
    LinearModel model =
        Dataset.of("", HostMatrix.ofRows(new double[][] {{1, 2, 3}}), new double[1], Loss.SQUARED)
            .model(new double[] {1, 10, 100}, 0);
    assertThat(
            model
                .predict(file("a.svm", "# Column indices are zero-based~0 1:1").toString(), options)
                .scores())
        .containsExactly(10);
    assertThat(model.predict(file("b.svm", "0 0:1 1:1").toString(), options).scores())
        .containsExactly(11);
    assertThat(model.predict(file("c.svm", "0 3:1").toString(), options).scores())
        .containsExactly(100);
    String open = file("d.svm", "0 2:1").toString();
    assertThat(
            model.predict(open, options.withText(ReadOptions.defaults().withIndexBase(0))).scores())
        .containsExactly(100);
    assertThat(warnings).isEmpty();
    assertThat(model.predict(open, options).scores()).containsExactly(10);
    assertThat(warnings.toString()).contains("--index-base");
  }

  @Test
  void singlePrecisionDoesNotLoseTimestamps() throws IOException {
    Path model = folder.resolve("m.json");
    Finished run =
        Sparsolve.run(
            "fit",
            file("t.csv", "t,y~1600000000,0~1600000010,5~1600000030,15"),
            "--target=y",
            "--precision=f32",
            "-o",
            model);
    assertThat(run.assertExit(0).err()).contains("column 't'", "f64 is used");
    assertThat(ModelFiles.read(model).coefficients())
        .containsExactly(new double[] {0.5}, within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "pandas.xlsx",
        "pandas.xlsx:sales",
        "pandas.parquet",
        "pandas.feather",
        "polars.feather",
        "pandas.csv.bz2",
        "pandas.csv.xz",
        "pandas.csv.zst",
        "pandas.csv.zip"
      })
  void readsOtherFormats(String name) {
    Dataset data =
        TableFiles.read(
            SampleFiles.stored(name).toString(), options.withTarget("y").withDropMissing(true));
    assertThat(data.targets()).containsExactly(1, 3, 5, 8);
    assertThat(data.features().toDense().toArray())
        .containsExactly(
            19783, 19786, 19791.25, 19792, 1, 1, 0, 1, 1, 0, 1, 1, 1.5, -2.25, 4e-9, 7);
  }

  @Test
  void readsStandardInput() throws Exception {
    Path copy = folder.resolve("copy.npy");
    Process process = Sparsolve.process(List.of(), "convert", "-", copy).start();
    try (OutputStream in = new GZIPOutputStream(process.getOutputStream())) {
      in.write("1.5;2\n3;4\n".getBytes(StandardCharsets.UTF_8));
    }
    Sparsolve.await(process).assertSucceeded();
    assertThat(MatrixFiles.read(copy).data().toDense().toArray()).containsExactly(1.5, 3, 2, 4);
  }

  @Test
  void refusesWhatExpandsBeyondTheLimit() throws IOException {
    Path bomb = folder.resolve("bomb.csv.gz");
    ByteArrayOutputStream member = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(member)) {
      out.write((" ".repeat(1023) + "\n").repeat(1024).getBytes(StandardCharsets.UTF_8));
    }
    try (OutputStream out = Files.newOutputStream(bomb)) {
      for (int megabytes = 0; megabytes < 4000; megabytes++) {
        member.writeTo(out);
      }
    }
    Sparsolve.run("fit", bomb).assertRefused("bomb.csv.gz", "over 128 MiB");
  }

  private Path file(String name, String lines) throws IOException {
    return SampleFiles.write(folder, name, lines);
  }

  private static double[] numbers(String text) {
    return Stream.of(text.split(" ", -1)).mapToDouble(Double::parseDouble).toArray();
  }
}
