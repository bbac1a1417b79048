package io.sparsolve.cli.internal.cluster;

import io.sparsolve.Backend;
import io.sparsolve.HostMatrix;
import io.sparsolve.LinearOperator;
import io.sparsolve.MatrixData;
import io.sparsolve.Precision;
import io.sparsolve.cli.internal.Run;

/** A cluster that holds one matrix for a command. It connects when it is first given one. */
public interface Cluster extends AutoCloseable {
  /**
   * What the driver knows of the matrix.
   *
   * @param shape a matrix of the same size with no entries, for checks and reports only
   * @param labels a LIBSVM file's, or none
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Outline(MatrixData shape, double[] labels, boolean zeroBased) {}

  /** A generated recovery problem, of which the executors hold the matrix. */
  record Demo(MatrixData shape, HostMatrix c, HostMatrix signal) {}

  Outline loadByColumns(String path);

  Outline loadByRows(String path);

  /** Generates the same problem as {@code recover --demo} does on one machine. */
  Demo generate(int width, long seed, Precision precision);

  /** Returns the format in which the matrix is stored. */
  Precision precision();

  /** Returns roughly what the driver's backend will hold, for {@link Run#solve}. */
  long driverBytes();

  /** Says whether the matrix is so small that the driver may copy all of it. */
  boolean isSmall();

  LinearOperator operator(Backend backend);

  /** Adds the jobs and their traffic to the report. */
  void describe(Run run);

  @Override
  void close();
}
