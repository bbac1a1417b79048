package io.sparsolve.cli.internal.doctor;

import io.sparsolve.BackendException;
import io.sparsolve.BackendOptions;
import io.sparsolve.InvalidInputException;
import io.sparsolve.Precision;
import io.sparsolve.checks.internal.CrossCheck;
import io.sparsolve.checks.internal.CrossChecks;
import io.sparsolve.cli.internal.BackendFlags;
import io.sparsolve.cli.internal.ExitCodes;
import io.sparsolve.cli.internal.Main;
import io.sparsolve.cli.internal.Subcommand;
import io.sparsolve.cli.internal.Terminal;
import io.sparsolve.internal.engine.BackendProvider;
import io.sparsolve.internal.engine.BackendProvider.Finding;
import io.sparsolve.internal.engine.Backends;
import io.sparsolve.internal.engine.Engine;
import io.sparsolve.io.internal.output.OutputFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Reports what each backend finds on this machine, and proves those that work. */
@Command(
    description = {
      "List what the backends find on this machine and what to install, then check every kernel"
          + " and solver against the reference on each usable backend.",
      "Exits 0 if all checks pass, 1 if one fails, and 4 if a backend named with --backend is"
          + " unavailable."
    })
public final class DoctorCommand implements Subcommand {
  @Mixin private BackendFlags flags = new BackendFlags();

  @Option(
      names = "--only",
      paramLabel = "PREFIX",
      description = "Run only the checks whose names start with this, such as dense.")
  private String only = "";

  @Option(names = "--no-checks", description = "Only list what was found.")
  private boolean noChecks;

  @Option(
      names = "--full",
      description =
          "Also check the GPU at large sizes and offsets, time it beside the CPU, and write a report.")
  private boolean full;

  @Option(
      names = "--report",
      paramLabel = "FILE",
      description = "Where to write the report (default with --full: sparsolve-doctor.json).")
  private @Nullable Path reportPath;

  @Option(names = "--json", description = "Print one JSON object.")
  private boolean json;

  @Override
  public int run(Terminal terminal) {
    Set<String> warned = new HashSet<>();
    BackendOptions options =
        flags
            .options(Precision.F64)
            .withWarnings(
                warning -> {
                  if (warned.add(warning)) {
                    terminal.warn(warning);
                  }
                });
    if (full && noChecks) {
      throw new InvalidInputException("--full and --no-checks contradict each other; give one");
    }
    List<CrossCheck> checks = noChecks ? List.of() : chosenChecks();
    Path path = reportPath == null && full ? Path.of("sparsolve-doctor.json") : reportPath;
    OutputFile file = path == null ? null : OutputFile.prepare(path, List.of());
    DoctorReport report = new DoctorReport(terminal, json);
    report.findings(findings(options));
    boolean named = !options.name().equals("auto");
    boolean missing = false;
    List<Examination> ofGpu = new ArrayList<>();
    for (String backend : named ? List.of(options.name()) : List.of("cpu", "cuda")) {
      try {
        for (Precision precision : precisions()) {
          BackendOptions exact = options.withName(backend).withPrecision(precision);
          Examination examination =
              Examination.of(() -> Backends.open(exact), checks, 0, report::begun);
          report.examined(examination);
          if (backend.equals("cuda")) {
            ofGpu.add(examination);
          }
        }
      } catch (BackendException e) {
        report.unavailable(backend, String.valueOf(e.getMessage()));
        missing = named;
      }
    }
    if (full) {
      examineFully(options.withName("cuda"), checks, ofGpu, report);
    }
    boolean healthy = report.isHealthy() && !missing;
    if (file != null) {
      report.save(healthy, file, new Anonymiser(options));
    }
    report.finish(healthy);
    return missing ? ExitCodes.UNAVAILABLE : healthy ? ExitCodes.SUCCESS : ExitCodes.INTERNAL_ERROR;
  }

  private void examineFully(
      BackendOptions gpu, List<CrossCheck> checks, List<Examination> usual, DoctorReport report) {
    if (usual.isEmpty()) {
      report.skipped("cuda", "the rest of --full needs a usable GPU");
      return;
    }
    try {
      for (Examination earlier : usual) {
        Supplier<Engine> opener = () -> Backends.open(gpu.withPrecision(earlier.precision()));
        List<CrossCheck> large = earlier.scalable().stream().map(CrossCheck::enlarged).toList();
        if (!large.isEmpty()) {
          report.examined(
              Examination.of(opener, large, 0, report::begun), "at sizes that fill the card");
        }
        long reach = Examination.reachOf(opener);
        if (reach == 0) {
          report.skipped(
              "cuda " + earlier.precision().name().toLowerCase(Locale.ROOT),
              "too little free memory for offsets beyond 2^31");
        } else {
          report.examined(
              Examination.of(opener, checks, reach, report::begun),
              "with offsets beyond 2^" + Long.numberOfTrailingZeros(reach));
        }
      }
    } catch (BackendException e) {
      report.compared(
          Comparison.without("cuda", /* failed= */ true, String.valueOf(e.getMessage())));
      return;
    }
    boolean realCard = !usual.getFirst().reason().contains("stand-in");
    new SideBySide(gpu, realCard).run(only, report::begun, report::compared);
  }

  /** Both, unless the user named one. */
  private List<Precision> precisions() {
    return Stream.of(Precision.values())
        .map(usual -> flags.options(usual).precision())
        .distinct()
        .toList();
  }

  private List<CrossCheck> chosenChecks() {
    List<CrossCheck> all = CrossChecks.all();
    List<CrossCheck> chosen = all.stream().filter(check -> check.name().startsWith(only)).toList();
    if (chosen.isEmpty()) {
      String families =
          all.stream()
              .map(check -> check.name().replaceFirst("[.,].*", ""))
              .distinct()
              .collect(Collectors.joining(", "));
      throw new InvalidInputException("--only " + only + ": no such check; try " + families);
    }
    return chosen;
  }

  private static List<Finding> findings(BackendOptions options) {
    List<Finding> findings = new ArrayList<>();
    findings.add(new Finding("Sparsolve", Main.version(), null));
    findings.add(
        new Finding("JDK", System.getProperty("java.vendor") + " " + Runtime.version(), null));
    findings.add(
        new Finding(
            "System",
            System.getProperty("os.name") + " on " + System.getProperty("os.arch"),
            null));
    Backends.providers().stream()
        .sorted(Comparator.comparing(BackendProvider::name))
        .forEach(provider -> findings.addAll(provider.diagnose(options)));
    return findings;
  }
}
