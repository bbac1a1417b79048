package io.sparsolve.tests.docs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.sparsolve.data.ImageFiles;
import io.sparsolve.tests.command.Sparsolve;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the programs in {@code examples}, and holds their results to those of the command. */
class ExamplesTest {
  @TempDir Path folder;

  @Test
  void fitsSavesLoadsAndPredicts() throws Exception {
    Path model = folder.resolve("model.json");
    Path rows = Files.writeString(folder.resolve("new.csv"), "town,size\nwest,10\neast,20\n");
    double[] printed = numbers(run("FitAndPredict", table(), "price", model, rows));
    assertThat(printed)
        .containsExactly(predictions(model, rows))
        .containsExactly(new double[] {26, 41}, within(0.5));
  }

  @Test
  void gossipsOverAGraphFile() throws Exception {
    Path graph = Files.writeString(folder.resolve("ring.txt"), "a b\nb c\nc d\nd a\n");
    Path model = folder.resolve("model.json");
    double[] printed = numbers(run("GossipOverGraph", table(), "price", graph, model));
    assertThat(printed).containsExactly(predictions(model, table()));
    Sparsolve.run("gossip", table(), "--target=price", "--graph", graph, "-o", model).assertExit(0);
    assertThat(printed).containsExactly(predictions(model, table()), within(1e-9));
  }

  @Test
  void denoisesAnImageFile() throws Exception {
    SplittableRandom random = new SplittableRandom(1);
    StringBuilder pixels = new StringBuilder("P2\n40 40\n255\n");
    for (int k = 0; k < 1600; k++) {
      pixels.append((k % 40 < 20 ? 80 : 160) + random.nextInt(-20, 21)).append('\n');
    }
    Path noisy = Files.writeString(folder.resolve("noisy.pgm"), pixels);
    run("DenoiseImage", noisy, folder.resolve("program.png"));
    Sparsolve.run("denoise", noisy, "-o", folder.resolve("command.png")).assertExit(0);
    assertThat(pixelsOf("program.png")).containsExactly(pixelsOf("command.png"));
  }

  private double[] pixelsOf(String name) {
    return ImageFiles.read(folder.resolve(name)).image().samples().toArray();
  }

  private Path table() throws IOException {
    StringBuilder text = new StringBuilder("size,town,price\n");
    for (int size = 0; size < 40; size++) {
      text.append(
          size
              + (size % 3 == 0 ? ",west," : ",east,")
              + (2 * size + (size % 3 == 0 ? 6 : 1))
              + "\n");
    }
    return Files.writeString(folder.resolve("houses.csv"), text);
  }

  private static double[] predictions(Path model, Path rows) {
    return numbers(
        Sparsolve.run("predict", model, rows).assertSucceeded().out().replace("prediction\n", ""));
  }

  private static double[] numbers(String lines) {
    return lines.lines().mapToDouble(Double::parseDouble).toArray();
  }

  private static String run(String example, Object... arguments) throws Exception {
    Path source = Path.of(System.getProperty("sparsolve.root"), "examples", example + ".java");
    assertThat(Files.readAllLines(source))
        .hasSizeLessThan(20)
        .noneMatch(line -> line.contains("internal"));
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "--enable-native-access=ALL-UNNAMED",
                "--add-modules=jdk.incubator.vector",
                "-cp",
                System.getProperty("java.class.path"),
                source.toString()));
    Stream.of(arguments).map(String::valueOf).forEach(command::add);
    return Sparsolve.await(new ProcessBuilder(command).start()).assertExit(0).out();
  }
}
