package io.sparsolve.tests.files;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparsolve.tests.command.Sparsolve;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the {@link Fuzzer} in a small heap. {@code -Dfuzz.seconds=N} makes it run longer. */
class FuzzerTest {
  @Test
  void noDamageCrashesOrHangsAReader(@TempDir Path folder) throws Exception {
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx192m",
                "--enable-native-access=ALL-UNNAMED",
                "-Dsparsolve.root=" + System.getProperty("sparsolve.root"),
                "-cp",
                System.getProperty("java.class.path"),
                Fuzzer.class.getName(),
                folder.toString(),
                System.getProperty("fuzz.seconds", "6"),
                "0")
            .redirectErrorStream(true)
            .start();
    assertThat(Sparsolve.await(process).assertExit(0).out()).matches("\\d+ files\\R");
  }
}
