package io.sparsolve.cli.internal.doctor;

import io.sparsolve.BackendException;
import io.sparsolve.BackendOptions;
import io.sparsolve.InvalidInputException;
import io.sparsolve.Precision;
import io.sparsolve.cli.internal.BackendFlags;
import io.sparsolve.cli.internal.ExitCodes;
import io.sparsolve.cli.internal.Main;
import io.sparsolve.cli.internal.Subcommand;
import io.sparsolve.cli.internal.Terminal;
import io.sparsolve.checks.internal.CrossCheck;
import io.sparsolve.checks.internal.CrossChecks;
import io.sparsolve.internal.engine.BackendProvider;
import io.sparsolve.internal.engine.BackendProvider.Finding;
import io.sparsolve.internal.engine.Backends;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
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
    List<CrossCheck> checks = noChecks ? List.of() : chosenChecks();
    DoctorReport report = new DoctorReport(terminal, json, checks.size());
    report.findings(findings(options));

    boolean named = !options.name().equals("auto");
    int code = ExitCodes.SUCCESS;
    for (String backend : named ? List.of(options.name()) : List.of("cpu", "cuda")) {
      try {
        for (Precision precision : precisions()) {
          BackendOptions exact = options.withName(backend).withPrecision(precision);
          Examination examination =
              Examination.of(() -> Backends.open(exact), checks, report::checking);
          report.examined(examination);
          code = examination.failures().isEmpty() ? code : ExitCodes.INTERNAL_ERROR;
        }
      } catch (BackendException e) {
        report.unavailable(backend, String.valueOf(e.getMessage()));
        code = named ? ExitCodes.UNAVAILABLE : code;
      }
    }
    report.finish(code == ExitCodes.SUCCESS);
    return code;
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
