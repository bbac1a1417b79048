package io.sparsolve.tests.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.sparsolve.data.ModelFiles;
import io.sparsolve.data.Predictions;
import io.sparsolve.tests.command.Finished;
import io.sparsolve.tests.command.Sparsolve;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The further losses and columns, from a file to a model and on to its predictions. */
class ModelKindsTest {
  @TempDir private Path folder;

  @Test
  void aPoissonModelPredictsWithItsOffset() throws IOException {
    // The rates are 6/3 in the town and 2/4 in the country.
    Path data =
        file(
            "area,log_years,claims\ntown,0,1\ntown,L,5\ncountry,L,0\ncountry,L,2\n"
                .replace("L", Double.toString(Math.log(2))));
    Path model = folder.resolve("model.json");
    fit(data, "--target", "claims", "--loss", "poisson", "--offset", "log_years", "-o", model)
        .assertSucceeded();

    assertThat(Files.readString(model)).contains("\"format_version\" : 2");
    assertThat(ModelFiles.read(model).predict(data).values())
        .containsExactly(new double[] {2, 4, 1, 1}, within(1e-7));
    Sparsolve.run("predict", model, file("area,age\ntown,3\n")).assertRefused("log_years");
  }

  @Test
  void aMultinomialModelPredictsTheWeightedSharesOfItsClasses() throws IOException {
    Path data = file("x,count,pet\n0,1,cat\n0,2,dog\n0,5,fish\n1,6,cat\n1,3,dog\n1,1,fish\n");
    Path model = folder.resolve("model.json");
    fit(data, "--target", "pet", "--loss", "logistic").assertRefused("--loss multinomial");
    fit(data, "--target", "pet", "--loss", "multinomial", "--weights", "count", "-o", model)
        .assertSucceeded();
    Predictions predictions = ModelFiles.read(model).predict(file("z,x\n5,0\n5,1\n"));

    assertThat(predictions.labels()).containsExactly("fish", "cat");
    assertThat(predictions.probabilities(1))
        .containsExactly(new double[] {0.25, 0.3}, within(1e-7));
    assertThat(Sparsolve.run("predict", model, data, "--probabilities").out())
        .startsWith("prediction,probability_cat,probability_dog,probability_fish");
  }

  @Test
  void aPathIsWrittenWithItsCategoriesAsGroups() throws IOException {
    Path data =
        rows(
            "x,kind,fold,y",
            i ->
                "%s,%s,f%s,%s"
                    .formatted(i % 7, "abc".charAt(i % 3), i % 4, i % 7 + i % 3 + Math.sin(i)));
    Path path = folder.resolve("path.csv");
    Finished run =
        fit(
                data,
                "--target",
                "y",
                "--folds",
                "fold",
                "--path",
                4,
                "--groups",
                "--unpenalised",
                "x",
                "--path-output",
                path)
            .assertExit(0);
    List<String> lines = Files.readAllLines(path);

    assertThat(run.number("folds")).isEqualTo(4);
    assertThat(lines).hasSize(5).first().isEqualTo("(weight),(intercept),x,kind=a,kind=b,kind=c");
    assertThat(lines.get(1)).endsWith(",0,0,0").doesNotEndWith(",0,0,0,0");
    assertThat(lines.get(2).split(",")).doesNotContain("0");
    fit(data, "--target", "y", "--l1", 1, "--groups", "x,kind;x").assertRefused("two groups");
    fit(data, "--target", "y", "--unpenalised", "z").assertRefused("'z'");
  }

  @Test
  void gossipAgreesWithFitOnAStandardisedHuberLasso() throws IOException {
    Path data =
        rows(
            "a,b,y",
            i ->
                "%s,%s,%s"
                    .formatted(
                        100 * Math.sin(i),
                        i % 5,
                        Math.sin(i) + Math.cos(3 * i) + (i == 9 ? 40 : 0)));
    Function<String[], Double> objective =
        command ->
            Sparsolve.run(
                    Stream.concat(
                            Stream.of(command),
                            Stream.of(
                                data,
                                "--target",
                                "y",
                                "--loss",
                                "huber",
                                "--delta",
                                0.5,
                                "--l1",
                                0.02,
                                "--standardise",
                                "--json"))
                        .toArray())
                .assertSucceeded()
                .number("objective");

    assertThat(objective.apply(new String[] {"gossip", "--graph", "ring:4"}))
        .isCloseTo(objective.apply(new String[] {"fit"}), within(1e-7));
  }

  @Test
  void gossipDoesNotClaimAMinimumThatItHasMissed() throws IOException {
    Path data =
        rows(
            "t,t2,t3,y",
            i ->
                "%s,%s,%s,%s"
                    .formatted(
                        9000.0 + i % 9,
                        Math.pow(9000 + i % 9, 2),
                        Math.pow(9000 + i % 9, 3),
                        Math.sin(i % 9 - 4)));
    Finished run =
        Sparsolve.run(
                "gossip",
                data,
                "--target",
                "y",
                "--graph",
                "ring:3",
                "--tol",
                1e-5,
                "--max-iter",
                5000,
                "--json")
            .assertExit(3);

    assertThat(run.number("objective"))
        .isGreaterThan(2 * fit(data, "--target", "y").number("objective"));
  }

  private static Finished fit(Object... arguments) {
    return Sparsolve.run(Stream.concat(Stream.of("fit", "--json"), Stream.of(arguments)).toArray());
  }

  private Path rows(String header, IntFunction<String> row) throws IOException {
    return file(
        IntStream.range(0, 36)
            .mapToObj(row)
            .collect(Collectors.joining("\n", header + "\n", "\n")));
  }

  private Path file(String text) throws IOException {
    return Files.writeString(Files.createTempFile(folder, "data", ".csv"), text);
  }
}
