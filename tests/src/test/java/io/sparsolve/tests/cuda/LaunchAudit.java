package io.sparsolve.tests.cuda;

import io.sparsolve.checks.internal.SampleJob;
import io.sparsolve.internal.engine.Engine;
import io.sparsolve.tests.cuda.CardModel.Launch;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** What a job would ask of one card, by the model, and what is wrong with that. */
record LaunchAudit(SampleJob job, long dataBytes, AuditedEngine.Ledger ledger) {
  /** A quarter of what a display's watchdog allows. */
  private static final double LONGEST_SECONDS = 0.5;

  /** The share of a job that launches which leave the card idle may take. */
  private static final double IDLE_SHARE = 0.25;

  static List<LaunchAudit> of(SampleJob job, int part, StandIn standIn, Supplier<Engine> opener) {
    SampleJob.Ready ready = job.maker().apply(part);
    try (AuditedEngine engine = new AuditedEngine(standIn, opener)) {
      double _ = ready.run().applyAsDouble(engine);
      return engine.ledgers().stream()
          .map(ledger -> new LaunchAudit(job, ready.bytes(), ledger))
          .toList();
    }
  }

  List<String> faults() {
    List<String> faults = new ArrayList<>();
    if (idleShare() > IDLE_SHARE) {
      faults.add("cannot fill the card: " + costliest(launch -> !ledger.card.isFilledBy(launch)));
    }
    if (longest() > LONGEST_SECONDS) {
      faults.add(
          "could outlast a watchdog: "
              + costliest(launch -> ledger.card.seconds(launch) > LONGEST_SECONDS));
    }
    if (trafficShare() > 1) {
      faults.add("transfers and waits outweigh the work");
    }
    return faults.stream().map(fault -> job + " on " + ledger.card.name() + " " + fault).toList();
  }

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "%-20s %-8s %6d launches %5d waits %7.1f MB more  work %8.1f ms  longest %6.1f ms  unfilled %.2f  traffic %.2f  %s",
        job,
        ledger.card.name(),
        ledger.launches.size(),
        ledger.waits,
        extraBytes() / 1e6,
        1e3 * seconds(_ -> true),
        1e3 * longest(),
        idleShare(),
        trafficShare(),
        costliest(_ -> true));
  }

  private double seconds(Predicate<Launch> which) {
    return ledger.launches.stream().filter(which).mapToDouble(ledger.card::seconds).sum();
  }

  private double longest() {
    return ledger.launches.stream().mapToDouble(ledger.card::seconds).max().orElseThrow();
  }

  private double idleShare() {
    return seconds(launch -> !ledger.card.isFilledBy(launch)) / seconds(_ -> true);
  }

  /** The input must go up and the answer come down. Whether that pays is for auto to weigh. */
  private long extraBytes() {
    return Math.max(0, ledger.transferred - dataBytes);
  }

  private double trafficShare() {
    return (extraBytes() / ledger.card.bus() + ledger.waits * CardModel.WAIT_SECONDS)
        / seconds(_ -> true);
  }

  /** Describes the longest launch of the kernel that takes the most time in all. */
  private String costliest(Predicate<Launch> which) {
    Map<String, Double> totals = new HashMap<>();
    ledger.launches.stream()
        .filter(which)
        .forEach(launch -> totals.merge(launch.kernel(), ledger.card.seconds(launch), Double::sum));
    String kernel = Collections.max(totals.entrySet(), Map.Entry.comparingByValue()).getKey();
    Launch worst =
        ledger.launches.stream()
            .filter(which)
            .filter(launch -> launch.kernel().equals(kernel))
            .max(Comparator.comparingDouble(ledger.card::seconds))
            .orElseThrow();
    return String.format(
        Locale.ROOT,
        "%s (%.0f%%; %d x %d threads, %.1f MB, chain %.0f)",
        kernel,
        100 * totals.get(kernel) / seconds(_ -> true),
        worst.blocks(),
        worst.threads(),
        worst.bytes() / 1e6,
        worst.chain());
  }
}
