package io.sparsolve.tests.docs;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparsolve.HostMatrix;
import io.sparsolve.io.MatrixFiles;
import io.sparsolve.tests.command.Finished;
import io.sparsolve.tests.command.Sparsolve;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Holds the README and the manual to the product: their Java, their commands and their links. */
class DocumentationTest {
  private static final Path ROOT = Path.of(System.getProperty("sparsolve.root"));
  private static final Pattern JAVA = Pattern.compile("(?s)```java\n(.*?)```");
  private static final Pattern COMMAND =
      Pattern.compile("(?m)^(?:\\$ )?(?:\\./)?sparsolve ([a-z][^#\n]*)");
  private static final Pattern LINK = Pattern.compile("\\]\\((?!http)([^)]*)\\)");
  private static final Pattern HEADING = Pattern.compile("(?m)^#+ (.*)");

  @Test
  void javaExamplesCompileAndRun(@TempDir Path folder) throws Exception {
    StringBuilder program = new StringBuilder("import java.nio.file.*; import java.util.*;\n");
    for (String name :
        "* io.* recovery.* ladmp.* fit.* gossip.* dictionary.* image.* ipad.* mdp.* coordinate.*"
            .split(" ", -1)) {
      program.append("import io.sparsolve.").append(name).append(";\n");
    }
    program.append("void main() throws Exception {\n");
    for (Path page : pages()) {
      // The Spark module, which alone has Spark on its class path, runs that page's example.
      for (String example : page.endsWith("cluster.md") ? List.<String>of() : matches(JAVA, page)) {
        // An example that names a card is compiled, but would need that card to run.
        String call = example.contains("withDevice") ? "" : ".run()";
        program.append(
            "new %s() { void run() throws Exception { // %s%n%s}}%s;%n"
                .formatted(ExampleData.class.getName(), page.getFileName(), example, call));
      }
    }
    Files.writeString(folder.resolve("Examples.java"), program + "}\n");
    MatrixFiles.write(
        folder.resolve("data.mat"), HostMatrix.ofRows(new double[][] {{1, 2}, {3, 4}}));

    Files.createSymbolicLink(folder.resolve("examples"), ROOT.resolve("examples").toAbsolutePath());

    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "--enable-native-access=ALL-UNNAMED",
                "--add-modules=jdk.incubator.vector",
                "-cp",
                System.getProperty("java.class.path"),
                "Examples.java")
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .start();
    Finished run = Sparsolve.await(process);

    assertThat(run.code()).as(run.out()).isZero();
    assertThat(run.out().lines()).as("what the README's example promises").contains("CONVERGED 36");
    assertThat(MatrixFiles.read(folder.resolve("a.npz")).data().get(1, 0)).isEqualTo(3);
  }

  @Test
  void commandLinesParse() throws IOException {
    int checked = 0;
    for (Path page : pages()) {
      for (String line : matches(COMMAND, page)) {
        List<String> words = List.of(line.strip().split(" +", -1));
        // Asking for help parses the rest, and reads no file.
        Finished run = Sparsolve.run(Stream.concat(words.stream(), Stream.of("--help")).toArray());
        assertThat(run.code()).as("%s: %s", page.getFileName(), line).isZero();
        words.stream()
            .filter(word -> word.startsWith("--"))
            .forEach(option -> assertThat(run.out()).as(line).contains(option.split("=", -1)[0]));
        checked++;
      }
    }
    assertThat(checked).isGreaterThan(20);
  }

  @Test
  void linksLeadToFilesAndTheReadmeListsEveryPage() throws IOException {
    String readme = Files.readString(ROOT.resolve("README.md"));
    for (Path page : pages()) {
      for (String link : matches(LINK, page)) {
        String[] parts = link.split("#", 2);
        Path target = parts[0].isEmpty() ? page : page.resolveSibling(parts[0]);
        assertThat(target).as("a link in %s", page).exists();
        if (parts.length == 2) {
          assertThat(anchors(target)).as("%s in %s", link, page).contains(parts[1]);
        }
      }
      if (page.startsWith(ROOT.resolve("docs"))) {
        assertThat(readme).contains("(docs/" + page.getFileName() + ")");
      }
    }
  }

  /** Names the headings as GitHub does. */
  private static List<String> anchors(Path page) throws IOException {
    return matches(HEADING, page).stream()
        .map(title -> title.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\p{N} _-]", ""))
        .map(title -> title.replace(' ', '-'))
        .toList();
  }

  private static List<Path> pages() throws IOException {
    List<Path> pages = new ArrayList<>();
    Stream.of("README.md", "CONTRIBUTING.md", "examples/README.md")
        .map(ROOT::resolve)
        .forEach(pages::add);
    try (Stream<Path> files = Files.list(ROOT.resolve("docs"))) {
      files.filter(file -> file.toString().endsWith(".md")).sorted().forEach(pages::add);
    }
    return pages;
  }

  private static List<String> matches(Pattern pattern, Path page) throws IOException {
    return pattern
        .matcher(Files.readString(page))
        .results()
        .map((MatchResult m) -> m.group(1))
        .toList();
  }
}
