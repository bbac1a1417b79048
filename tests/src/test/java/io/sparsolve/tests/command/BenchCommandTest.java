package io.sparsolve.tests.command;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparsolve.cli.internal.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class BenchCommandTest {
  @TempDir Path folder;

  private Finished bench(Object... options) {
    String usual =
        "bench recovery --quick --size=128 --order=c --cases=demo,noisy --methods=auto,htp --backend=cpu";
    return Sparsolve.run(
        Stream.of(Stream.of(usual.split(" ")), Stream.of("-o", folder), Stream.of(options))
            .flatMap(words -> words)
            .toArray());
  }

  @Test
  void reportsOurTimesAndListsPeersAsMissingWithoutPython() throws IOException {
    Finished run = bench("--python", folder.resolve("none"), "--no-fresh", "--plot-format=svg");
    assertThat(folder.resolve("recovery.md")).hasContent(run.assertSucceeded().out());
    assertThat(run.out()).contains("| sparsolve auto, cpu", "## Missing", "- celer: cannot run");
    assertThat(folder.resolve("recovery-times.svg")).content().contains("sparsolve auto, cpu");

    Map<String, Object> json = Json.parseObject(Files.readString(folder.resolve("recovery.json")));
    assertThat(json).containsEntry("format_version", 1.0);
    assertThat(json.get("machine").toString()).contains("processor", "cores", "java");
    Map<?, ?> table = (Map<?, ?>) ((List<?>) json.get("tables")).getFirst();
    Map<?, ?> row = (Map<?, ?>) ((List<?>) table.get("rows")).getFirst();
    assertThat((List<?>) row.get("seconds")).hasSize(3);
    assertThat((Double) row.get("median_seconds"))
        .isBetween((Double) row.get("min_seconds"), (Double) row.get("max_seconds"));
    assertThat((Double) row.get("error")).isLessThan(1e-12);
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void aPeerThatFailsIsListedAndSeesNoBlasOverride() throws IOException {
    Path python = folder.resolve("python");
    Files.writeString(
        python, "#!/bin/sh\necho \"[$OPENBLAS_CORETYPE] on $OMP_NUM_THREADS\" >&2\nexit 7\n");
    assertThat(python.toFile().setExecutable(true)).isTrue();
    Finished run =
        bench(
            "--python",
            python,
            "--peers=celer,celery",
            "--threads=1",
            "--no-fresh",
            "--plot-format=svg");
    assertThat(run.assertSucceeded().out())
        .contains("- celer: failed with exit code 7: [] on 1", "- celery: no such peer")
        .doesNotContain("- numpy-htp");
  }

  @Test
  void badUsageIsRefusedBeforeMeasuring() {
    Sparsolve.run("bench").assertRefused("recovery");
    Sparsolve.run("bench", "nothing").assertRefused("unknown suite", "recovery");
    bench("--repeats=0").assertRefused("--repeats");
    bench("--plot-format=gif").assertRefused(".png or .svg");
  }
}
