package io.sparsolve.tests.command;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparsolve.cli.internal.Main;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Runs the launcher with a Java and a Maven that only say how they were called. */
@DisabledOnOs(OS.WINDOWS)
class LauncherTest {
  private static final String MAVEN =
      """
      echo chatter
      if grep -q broken solvers/src/main/A.java; then echo '[ERROR] A.java is broken'; exit 1; fi
      while [ "$1" != -pl ]; do shift; done
      echo "$2" >>"$BUILDS"
      mkdir -p "$2/target/lib" && touch "$2/target/sparsolve-1.jar"
      """;

  @TempDir Path folder;
  private Path launcher;
  private Path source;

  @BeforeEach
  void layOutCheckout() throws IOException {
    Path root = Path.of(System.getProperty("sparsolve.root"));
    launcher = write("my checkout/sparsolve", Files.readString(root.resolve("sparsolve")));
    write("my checkout/dist/build-jars", Files.readString(root.resolve("dist/build-jars")));
    write("my checkout/pom.xml", "<project/>");
    source = write("my checkout/solvers/src/main/A.java", "class A {}");
    write("my jdk/release", "IMPLEMENTOR=\"Test\"\nJAVA_VERSION=\"25.0.1\"\n");
    write("my jdk/bin/java", "#!/bin/sh\nprintf '%s\\n' $$ \"$@\"\nexit 3\n");
    write("my jdk/bin/javac", "#!/bin/sh\n");
    write("tools/mvn", "#!/bin/sh\n" + MAVEN);
  }

  @Test
  void becomesJavaAndPassesArgumentsUnchangedThroughLinks() throws Exception {
    Files.createSymbolicLink(folder.resolve("first"), folder.relativize(launcher));
    Path link = Files.createSymbolicLink(folder.resolve("tools/second"), Path.of("../first"));
    Process process = start(link, "recover", "a b.npy", "*", "");
    Finished run = Sparsolve.await(process).assertExit(3);
    assertThat(run.err()).isEmpty();
    assertThat(run.out().lines())
        .startsWith(Long.toString(process.pid()))
        .endsWith("-Xmx1g", "-Dx=*", Main.class.getName(), "recover", "a b.npy", "*", "")
        .doesNotContain("chatter");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void fitsJavaIntoALimitOnAddressSpaceOrNamesIt() throws Exception {
    Path shell = Path.of("/bin/sh");
    String limited = "ulimit -v $1; exec \"$0\"";
    assertThat(
            Sparsolve.await(start(shell, "-c", limited, launcher.toString(), "2048000"))
                .assertExit(3)
                .out())
        .contains("-Xmx400m", "-XX:CompressedClassSpaceSize=32m");
    Sparsolve.await(start(shell, "-c", limited, launcher.toString(), "500000"))
        .assertFailed(4, "ulimit -v");
  }

  @Test
  void buildsAgainOnlyWhenTheSourcesChange() throws Exception {
    Sparsolve.await(start(launcher)).assertExit(3);
    Sparsolve.await(start(launcher)).assertExit(3);
    assertThat(folder.resolve("builds")).content().hasLineCount(1);
    Files.writeString(source, "class B {}");
    Files.setLastModifiedTime(source, FileTime.fromMillis(0));
    Sparsolve.await(start(launcher)).assertExit(3);
    assertThat(folder.resolve("builds")).content().hasLineCount(2);
  }

  @Test
  void onlyAMasterBringsInSpark() throws Exception {
    assertThat(Sparsolve.await(start(launcher, "recover")).assertExit(3).out())
        .doesNotContain("spark");
    assertThat(Sparsolve.await(start(launcher, "fit", "--master=local")).assertExit(3).out())
        .contains("driver.options", "MaxRAMPercentage=25", "/lib/spark/*:");
    assertThat(Files.readAllLines(folder.resolve("builds")))
        .containsExactly("java/cli", "java/spark-cli");
  }

  @Test
  void twoAtOnceShareOneBuildDespiteAKilledOne() throws Exception {
    Process dead = new ProcessBuilder("true").start();
    dead.waitFor();
    Path builds = Files.createDirectories(launcher.resolveSibling("target/launcher"));
    Files.createSymbolicLink(builds.resolve("lock"), Path.of(Long.toString(dead.pid())));
    Sparsolve.await(start(launcher)).assertExit(3);
    Files.writeString(source, "class B {}");
    for (Process process : List.of(start(launcher), start(launcher))) {
      Sparsolve.await(process).assertExit(3);
    }
    assertThat(folder.resolve("builds")).content().hasLineCount(2);
  }

  @Test
  void aFailedBuildShowsItsErrorAndRunsNoOldCode() throws Exception {
    Sparsolve.await(start(launcher)).assertExit(3);
    Files.writeString(source, "broken");
    Finished run = Sparsolve.await(start(launcher)).assertExit(1);
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).contains("A.java is broken", "build.log");
  }

  private Process start(Path program, String... arguments) throws IOException {
    ProcessBuilder builder = new ProcessBuilder(program.toString());
    builder.command().addAll(List.of(arguments));
    Map<String, String> environment = builder.directory(folder.toFile()).environment();
    environment.put("PATH", folder.resolve("tools") + ":" + environment.get("PATH"));
    environment.put("JAVA_HOME", folder.resolve("my jdk").toString());
    environment.put("SPARSOLVE_JAVA_OPTS", "-Xmx1g -Dx=*");
    environment.remove("SPARK_HOME");
    environment.put("BUILDS", folder.resolve("builds").toString());
    return builder.start();
  }

  private Path write(String name, String text) throws IOException {
    Path file = folder.resolve(name);
    Files.createDirectories(file.getParent());
    assertThat(Files.writeString(file, text).toFile().setExecutable(true)).isTrue();
    return file;
  }
}
