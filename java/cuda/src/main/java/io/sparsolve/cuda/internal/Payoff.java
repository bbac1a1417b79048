package io.sparsolve.cuda.internal;

import io.sparsolve.BackendOptions;

/**
 * Estimates whether a GPU would finish a job before the CPU. The rates are round figures for a
 * workstation, not measurements.
 */
final class Payoff {
  /** Creating a context, and loading cuBLAS, cuSPARSE and the cached kernels. */
  private static final double START_SECONDS = 1;

  private static final double UPLOAD_BYTES_PER_SECOND = 10e9;

  /** The launches and the wait that come with a pass. */
  private static final double SECONDS_PER_PASS = 50e-6;

  /** The share of its nominal rates that a card is expected to reach. */
  private static final double ATTAINED = 0.7;

  private static final double CORE_BYTES_PER_SECOND = 12e9;
  private static final double HOST_BYTES_PER_SECOND = 60e9;
  private static final double CORE_F64_FLOPS = 20e9;

  private Payoff() {}

  /** Says whether any card could win, which is known without starting the driver. */
  static boolean isPossible(BackendOptions job) {
    return wins(job, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);
  }

  static boolean isExpected(BackendOptions job, Device card) {
    return wins(job, ATTAINED * card.peakBandwidth(), ATTAINED * card.peakFlops(job.precision()));
  }

  /** A job of unknown size counts as large. */
  private static boolean wins(BackendOptions job, double bandwidth, double flops) {
    if (job.problemBytes().isEmpty()) {
      return true;
    }
    double bytes = (double) job.problemBytes().getAsLong();
    double streamed = bytes * job.expectedPasses();
    double hostBandwidth = Math.min(job.threads() * CORE_BYTES_PER_SECOND, HOST_BYTES_PER_SECOND);
    double hostFlops = job.threads() * CORE_F64_FLOPS * Double.BYTES / job.precision().bytes();
    double onCpu = streamed / hostBandwidth + job.expectedFlops() / hostFlops;
    double overhead =
        START_SECONDS + bytes / UPLOAD_BYTES_PER_SECOND + job.expectedPasses() * SECONDS_PER_PASS;
    return overhead + streamed / bandwidth + job.expectedFlops() / flops < onCpu;
  }
}
