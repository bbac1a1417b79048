package io.sparsolve.cli.internal.doctor;

import io.sparsolve.cli.internal.Report;
import io.sparsolve.cli.internal.Terminal;
import io.sparsolve.internal.engine.BackendProvider.Finding;
import io.sparsolve.io.internal.output.OutputFile;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;

/** Prints each part of the doctor's report as it becomes known, or all of it at the end as JSON. */
final class DoctorReport {
  private static final String CLEAR_LINE = "\r\033[K";

  private final Terminal terminal;
  private final boolean json;
  private final List<Map<String, Object>> findings = new ArrayList<>();
  private final List<Map<String, Object>> backends = new ArrayList<>();
  private final List<Map<String, Object>> full = new ArrayList<>();
  private final List<Map<String, Object>> comparisons = new ArrayList<>();
  private boolean healthy = true;

  DoctorReport(Terminal terminal, boolean json) {
    this.terminal = terminal;
    this.json = json;
  }

  void findings(List<Finding> found) {
    for (Finding finding : found) {
      Map<String, Object> entry = new TreeMap<>();
      entry.put("part", finding.part());
      entry.put("found", finding.found());
      print(finding.part(), finding.found());
      if (finding.remedy() != null) {
        entry.put("remedy", finding.remedy());
        print("", "-> " + finding.remedy());
      }
      findings.add(entry);
    }
    print("", "");
  }

  void begun(String activity) {
    if (terminal.interactive()) {
      terminal.err().print(CLEAR_LINE + activity);
      terminal.err().flush();
    }
  }

  void examined(Examination examination) {
    // A GPU's reason ends with the card in brackets.
    backends.add(entryOf(examination, examination.reason().replaceFirst("^[^(]*", "")));
  }

  /** Reports a further examination of the GPU, and the way in which it differs. */
  void examined(Examination examination, String manner) {
    Map<String, Object> entry = entryOf(examination, manner);
    entry.put("manner", manner);
    full.add(entry);
  }

  void skipped(String label, String reason) {
    print(label, "skipped: " + reason);
    full.add(new TreeMap<>(Map.of("backend", label, "skipped", reason)));
  }

  void compared(Comparison comparison) {
    begun("");
    healthy &= !comparison.failed();
    Map<String, Object> entry = new TreeMap<>(Map.of("name", comparison.name()));
    String verdict = "agrees; not timed, since the stand-in is no GPU";
    if (Double.isFinite(comparison.difference())) {
      entry.put("difference", comparison.difference());
    }
    if (!comparison.problem().isEmpty()) {
      entry.put(comparison.failed() ? "failure" : "skipped", comparison.problem());
      verdict = (comparison.failed() ? "FAILED: " : "skipped: ") + comparison.problem();
    } else if (Double.isFinite(comparison.gpuSeconds())) {
      entry.put("gpu_seconds", comparison.gpuSeconds());
      entry.put("cpu_seconds", comparison.cpuSeconds());
      if (comparison.bytes() > 0) {
        entry.put("bytes", comparison.bytes());
      }
      verdict =
          "GPU "
              + figure(comparison.bytes(), comparison.gpuSeconds())
              + ", CPU "
              + figure(comparison.bytes(), comparison.cpuSeconds());
    }
    comparisons.add(entry);
    print(String.format(Locale.ROOT, "%-22s", comparison.name()), verdict);
  }

  boolean isHealthy() {
    return healthy;
  }

  private static String figure(long bytes, double seconds) {
    return bytes == 0
        ? Report.number(seconds, 3) + " s"
        : Math.round(bytes / seconds / 1e9) + " GB/s";
  }

  private Map<String, Object> entryOf(Examination examination, String remark) {
    begun("");
    healthy &= examination.failures().isEmpty();
    String precision = examination.precision().name().toLowerCase(Locale.ROOT);
    String verdict =
        examination.checks() == 0
            ? "usable"
            : examination.passed()
                + " of "
                + examination.checks()
                + " checks agree with the reference";
    print(examination.backend() + " " + precision, verdict + " " + remark);
    examination.failures().forEach(failure -> print("", "FAILED " + failure));
    return new TreeMap<>(
        Map.of(
            "backend", examination.backend(),
            "usable", true,
            "precision", precision,
            "reason", examination.reason(),
            "checks", examination.checks(),
            "passed", examination.passed(),
            "failures", examination.failures()));
  }

  void unavailable(String backend, String reason) {
    print(backend, "not usable: " + reason);
    backends.add(new TreeMap<>(Map.of("backend", backend, "usable", false, "reason", reason)));
  }

  /** Writes the report to attach to a bug. */
  void save(boolean sound, OutputFile file, Anonymiser anonymiser) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    whole(sound, anonymiser::clean)
        .print(new PrintStream(bytes, true, StandardCharsets.UTF_8), /* json= */ true);
    file.writeText(out -> out.write(bytes.toString(StandardCharsets.UTF_8)));
    print("", "");
    print("report", file.path() + ", which names no user, machine or folder");
  }

  void finish(boolean sound) {
    if (json) {
      whole(sound, UnaryOperator.identity()).print(terminal.out(), /* json= */ true);
    }
  }

  private Report whole(boolean sound, UnaryOperator<Object> filter) {
    Report report =
        new Report()
            .putJson("healthy", sound)
            .putJson("findings", filter.apply(findings))
            .putJson("backends", filter.apply(backends));
    return full.isEmpty()
        ? report
        : report
            .putJson("format_version", 1)
            .putJson("full_checks", filter.apply(full))
            .putJson("comparisons", filter.apply(comparisons));
  }

  private void print(String label, String text) {
    if (!json) {
      String line = String.format(Locale.ROOT, "%-14s %s", label, text);
      terminal.out().println(Terminal.printable(line).stripTrailing());
      terminal.out().flush();
    }
  }
}
