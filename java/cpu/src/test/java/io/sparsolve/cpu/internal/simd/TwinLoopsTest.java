package io.sparsolve.cpu.internal.simd;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Java needs a text for each primitive. The two may differ in types and casts alone. */
class TwinLoopsTest {
  @Test
  void floatLoopsAreTheDoubleLoopsInOtherTypes() throws IOException {
    Path folder =
        Path.of(System.getProperty("sparsolve.root"), "java/cpu/src/main/java")
            .resolve(getClass().getPackageName().replace('.', '/'));
    List<String> names;
    try (Stream<Path> files = Files.list(folder)) {
      names = files.map(file -> file.getFileName().toString()).toList();
    }
    List<String> doubles = names.stream().filter(name -> name.startsWith("Double")).toList();
    assertThat(doubles).isNotEmpty();
    for (String name : doubles) {
      assertThat(statements(folder.resolve(name.replace("Double", "Float"))))
          .as(name)
          .containsExactlyElementsOf(statements(folder.resolve(name)));
    }
  }

  private static List<String> statements(Path source) throws IOException {
    String text =
        Files.readString(source)
            .replace("(/* single= */ true", "(false")
            .replaceAll("(?s)/\\*.*?\\*/|//[^\n]*|import [^;]*;|\\((float|double)\\)", "")
            .replaceAll("Float|Double|FLOAT|DOUBLE|float|double|F32|F64", "Real")
            .replaceAll("Integer|Long|Int(?=s|Vector)|\\blong|\\bint", "Whole")
            .replaceAll("\\s", "");
    return List.of(text.split(";", -1));
  }
}
