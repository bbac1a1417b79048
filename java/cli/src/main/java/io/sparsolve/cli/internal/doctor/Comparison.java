package io.sparsolve.cli.internal.doctor;

/**
 * One kernel or job on the GPU and on the CPU.
 *
 * @param bytes what a kernel reads and writes, or 0 for a job
 * @param gpuSeconds NaN if nothing was timed, and so is {@code cpuSeconds}
 * @param difference between the two answers, relative to the CPU's
 * @param problem why it was skipped or failed, or an empty string
 */
record Comparison(
    String name,
    long bytes,
    double gpuSeconds,
    double cpuSeconds,
    double difference,
    boolean failed,
    String problem) {
  static Comparison without(String name, boolean failed, String problem) {
    return new Comparison(name, 0, Double.NaN, Double.NaN, Double.NaN, failed, problem);
  }
}
