package io.sparsolve.tests.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.sparsolve.HostMatrix;
import io.sparsolve.data.LinearModel;
import io.sparsolve.data.ModelFiles;
import io.sparsolve.io.MatrixFile;
import io.sparsolve.io.MatrixFiles;
import io.sparsolve.io.ReadOptions;
import io.sparsolve.tests.command.Finished;
import io.sparsolve.tests.command.Sparsolve;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FitCommandTest {
  /** price = 1 + 2·size, plus 3 in the north and less 1 in the south. */
  private static final String HOUSES =
      """
      id,size,region,price
      a,1,north,6
      b,2,south,4
      c,3,east,7
      d,4,north,12
      e,5,south,10
      f,7,east,15
      """;

  @TempDir Path folder;

  @Test
  void predictMatchesColumnsByName() throws IOException {
    Path model = fit(file("houses.csv", HOUSES), "--target", "price", "--ignore", "id");
    Finished predict =
        Sparsolve.run(
            "predict", model, file("new.csv", "region,extra,size\nsouth,x,10\nnorth,y,0\n"));

    assertThat(numbers(predict.assertSucceeded().out()))
        .containsExactly(new double[] {20, 4}, within(1e-7));
    assertThat(Files.readString(model))
        .contains("\"format_version\" : 1", "\"coefficients\"", "\"intercept\"", "region=north");
    Sparsolve.run("predict", model, file("short.csv", "size,price\n1,2\n"))
        .assertRefused("no column 'region'");
  }

  @Test
  void anUnseenCategoryAddsNothingAndIsReported() throws IOException {
    Path model =
        fit(file("houses.csv", HOUSES), "--target", "price", "--ignore", "id", "--l2", 0.1);
    LinearModel read = ModelFiles.read(model);
    Finished predict =
        Sparsolve.run("predict", model, file("new.csv", "size,region\n2,west\n")).assertExit(0);

    assertThat(predict.err()).contains("'region'", "'west'");
    assertThat(numbers(predict.out()))
        .containsExactly(read.intercept() + 2 * read.coefficients()[0]);
  }

  @Test
  void numbersMayBeCategories() throws IOException {
    Path model =
        fit(
            file("zips.csv", "zip,y\n007,1\n12,5\n3,2\n007,1\n"),
            "--target",
            "y",
            "--categorical",
            "zip");
    Finished predict =
        Sparsolve.run("predict", model, file("new.csv", "zip\n12.0\n007\n3\n")).assertSucceeded();

    assertThat(numbers(predict.out())).containsExactly(new double[] {5, 1, 2}, within(1e-7));
  }

  @ParameterizedTest
  @CsvSource({"no,yes", "-1,+1", "0.0,1.0", "2,10", "FALSE,TRUE"})
  void classesComeBackAsTheyWereWritten(String low, String high) throws IOException {
    Path data =
        file("classes.csv", "x,label\n5,%2$s\n1,%1$s\n2,%1$s\n6,%2$s\n".formatted(low, high));
    Path model = fit(data, "--target", "label", "--loss", "logistic", "--l2", 0.1);

    assertThat(Sparsolve.run("predict", model, data).out().lines())
        .containsExactly("prediction", high, low, low, high);
    assertThat(Sparsolve.run("predict", model, data, "--json").number("accuracy")).isEqualTo(1);
    assertThat(ModelFiles.read(model).classes()).containsExactly(low, high);
  }

  @Test
  void predictsLibsvmFilesOfAnotherWidth() throws IOException {
    Path model =
        fit(
            file("train.libsvm", "+1 1:1 3:1\n-1 2:1\n+1 1:2\n-1 2:2 3:1\n"),
            "--loss",
            "logistic",
            "--l2",
            0.1);
    Finished wide =
        Sparsolve.run(
            "predict", model, file("wide.libsvm", "+1 1:1 9:-50\n-1 2:1\n"), "--probabilities");

    assertThat(Sparsolve.run("predict", model, file("narrow.libsvm", "0 1:3\n")).out().lines())
        .containsExactly("prediction", "+1");
    assertThat(wide.out())
        .containsPattern("prediction,probability\n\\+1,0\\.[6-9]\\d+\n-1,0\\.[0-3]");
    assertThat(wide.err()).contains("unknown to the model");
  }

  @Test
  void readsAndWritesNumPyFiles() {
    Path x = folder.resolve("x.npy");
    Path y = folder.resolve("y.npy");
    Path out = folder.resolve("out.npy");
    MatrixFiles.write(x, HostMatrix.ofRows(new double[][] {{1, 0}, {0, 1}, {2, 2}, {3, 1}}));
    MatrixFiles.writeVector(y, HostMatrix.ofVector(3, 0, 3, 6));
    Sparsolve.run("predict", fit(x, y), x, "-o", out).assertSucceeded();
    MatrixFile written = MatrixFiles.read(out, ReadOptions.defaults());

    assertThat(written.isVector()).isTrue();
    assertThat(written.data().toDense().toArray())
        .containsExactly(new double[] {3, 0, 3, 6}, within(1e-8));
    Sparsolve.run("fit", x).assertRefused("no targets");
    MatrixFiles.write(
        x, HostMatrix.ofRows(new double[][] {{1, 0}, {0, 1}, {2, Double.NaN}, {3, 1}}));
    Sparsolve.run("fit", x, y).assertRefused("x.npy", "row 3, column 2");
    assertThat(Sparsolve.run("fit", x, y, "--drop-missing", "--json").number("rows")).isEqualTo(3);
  }

  @Test
  void aFileWithoutAHeaderIsMatchedByPosition() throws IOException {
    Path data = file("plain.csv", "3,1,0\n0,0,1\n3,2,2\n6,3,1\n");
    Path model = fit(data, "--target", 1);

    assertThat(Sparsolve.run("predict", model, data, "--json").number("rmse")).isLessThan(1e-8);
    assertThat(numbers(Sparsolve.run("predict", model, file("new.csv", "5,1\n0,0\n")).out()))
        .containsExactly(new double[] {10, 1}, within(1e-7));
  }

  @Test
  void targetsMayBeWordsInAFileOfTheirOwn() throws IOException {
    Path x = file("x.csv", "a,b\n5,1\n1,0\n2,1\n6,0\n");
    for (String heading : List.of("", "kind\n")) {
      Path model = fit(x, file("y.csv", heading + "dog\ncat\ncat\ndog\n"), "--l2", 0.1);

      assertThat(Sparsolve.run("predict", model, x).out().lines())
          .containsExactly("prediction", "dog", "cat", "cat", "dog");
    }
  }

  @Test
  void missingValuesAreRefusedOrDropped() throws IOException {
    Path gaps = file("gaps.csv", HOUSES + "g,,east,3\nh,2,NA,4\n");
    Sparsolve.run("fit", gaps, "--target", "price", "--ignore", "id")
        .assertRefused("line 8", "'size'", "2 incomplete");
    Path model = fit(gaps, "--target", "price", "--ignore", "id", "--drop-missing");

    Sparsolve.run("predict", model, gaps).assertRefused("line 8", "'size'");
    assertThat(Sparsolve.run("predict", model, gaps, "--drop-missing").out().lines())
        .hasSize(9)
        .endsWith("NA", "NA");
  }

  @Test
  void crossValidatesAndPlots() {
    Path plot = folder.resolve("path.svg");
    Finished fit =
        Sparsolve.run(
                "fit", "--demo", "--cv", 3, "--path", 8, "--mcp", 0.05, "--plot", plot, "--json")
            .assertSucceeded();

    assertThat(fit.number("true_features_found")).isEqualTo(8);
    assertThat(fit.number("nonzeros")).isLessThan(12);
    assertThat(plot).content().contains("Regularisation path", "Cross-validation", "x125");
  }

  @Test
  void anUnfinishedFitStillWritesItsModel() {
    Path model = folder.resolve("model.json");
    Sparsolve.run("fit", "--demo", "--method", "sgd", "--max-iter", 2, "-o", model).assertExit(3);

    assertThat(model).content().contains("iteration_limit");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --target cost | no column 'cost'
          --target region | --loss multinomial
          --target price --loss logistic | two classes
          --l1 -1 | --l1 must be
          --l1 1 --mcp 1 | only one
          --target price --mcp 1 --gamma 0 | gamma
          --target price --cv 1 | at least 2 folds
          --target price --cv 7 | 7 folds
          --cv 2 --method svrg | working-set
          --batch-size 4 | --batch-size
          --target price --ignore id,size,region | no column is left
          """)
  void refusesBadOptions(String options, String message) throws IOException {
    Stream<Object> command = Stream.of("fit", file("houses.csv", HOUSES));
    Sparsolve.run(Stream.concat(command, Stream.of(options.split(" "))).toArray())
        .assertRefused(message);
  }

  @Test
  void aTypingErrorIsNotACategory() throws IOException {
    Sparsolve.run("fit", file("typo.csv", HOUSES.replace("d,4,", "d,4o,")), "--target", "price")
        .assertRefused("line 5", "'4o'");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {"format_version": 3, "weights": {}} | format_version 3
          {"format_version": 1, "coefficients": [1, | damaged
          {"format_version": 1, "coefficients": [1]} | intercept
          {"format_version": 1, "coefficients": [1e999], "intercept": 0} | finite
          {"format_version": 1, "coefficients": [1], "intercept": 0, "source_columns": 2} | 1 coefficients
          {"format_version": 1, "coefficients": [1], "intercept": 0, "loss": "logistic"} | two classes
          [1] | not a model
          """)
  void refusesBadModels(String json, String message) throws IOException {
    Sparsolve.run("predict", file("bad.json", json), file("x.csv", "1\n2\n"))
        .assertRefused("bad.json", message);
  }

  private Path fit(Object... arguments) {
    Path model = folder.resolve("model.json");
    Sparsolve.run(Stream.concat(Stream.of("fit", "-o", model), Stream.of(arguments)).toArray())
        .assertExit(0);
    return model;
  }

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private static double[] numbers(String csv) {
    return csv.lines().skip(1).mapToDouble(Double::parseDouble).toArray();
  }
}
