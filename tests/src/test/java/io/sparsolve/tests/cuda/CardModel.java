package io.sparsolve.tests.cuda;

import java.util.Arrays;
import java.util.List;

/**
 * A model of a card, by its published figures. It ranks launches, and measures nothing.
 *
 * @param bandwidth of its memory, in bytes a second
 * @param bus the bytes a second between it and the host
 * @param products the multiplications a second in f64
 */
record CardModel(String name, int multiprocessors, double bandwidth, double bus, double products) {
  static final List<CardModel> ALL =
      List.of(
          new CardModel("T4", 40, 320e9, 15.8e9, 0.127e12),
          new CardModel("GeForce", 28, 360e9, 31.5e9, 0.1e12),
          new CardModel("A100", 108, 1555e9, 31.5e9, 4.85e12));

  static final double LAUNCH_SECONDS = 5e-6;
  static final double WAIT_SECONDS = 10e-6;

  /** A read of device memory takes about 600 ns, and a thread has four in flight. */
  private static final double READ_SECONDS = 150e-9;

  /** A write, a shuffle, a barrier or an access to shared memory. */
  private static final double NEARBY_SECONDS = 15e-9;

  /** With fewer threads than this on each multiprocessor, the card waits for its memory. */
  private static final int BUSY_THREADS = 256;

  /**
   * A line of the stand-in's audit. A library call has no blocks, and counts products as reads.
   *
   * @param chain the most reads by one thread
   * @param nearby the most other steps by one thread
   */
  record Launch(
      String kernel,
      int blocks,
      int threads,
      double bytes,
      double reads,
      double chain,
      double nearby) {
    static Launch parse(String line) {
      String[] words = line.split(" ", -1);
      double[] n = Arrays.stream(words).skip(1).mapToDouble(Double::parseDouble).toArray();
      String kernel = words[0].replaceAll("^_Z_|_(double|float)_\\w+$", "");
      return new Launch(kernel, (int) n[0], (int) n[1], n[3], n[4], n[5], n[6]);
    }
  }

  double seconds(Launch launch) {
    return LAUNCH_SECONDS + Math.max(streaming(launch), serial(launch));
  }

  /** It does if the card's rates bound it, or if enough threads work for its whole length. */
  boolean isFilledBy(Launch launch) {
    return serial(launch) <= 2 * Math.max(streaming(launch), LAUNCH_SECONDS)
        || launch.reads() / launch.chain() >= BUSY_THREADS * multiprocessors;
  }

  private double streaming(Launch launch) {
    // A kernel does about one product for every two reads.
    double multiplications = launch.blocks() == 0 ? launch.reads() : launch.reads() / 2;
    return Math.max(launch.bytes() / bandwidth, multiplications / products);
  }

  private static double serial(Launch launch) {
    return launch.chain() * READ_SECONDS + launch.nearby() * NEARBY_SECONDS;
  }
}
