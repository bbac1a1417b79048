package io.sparsolve.spark;

import io.sparsolve.Backend;
import io.sparsolve.LinearOperator;
import io.sparsolve.spark.internal.ClusterMatrix;
import io.sparsolve.spark.internal.Frames;
import io.sparsolve.spark.internal.source.Split;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/**
 * A matrix whose blocks are cached on Spark's executors, which read them from an RDD, a DataFrame,
 * or a .npy or LIBSVM file or folder of part files through Hadoop's file API. Closing it frees the
 * blocks and leaves the context running.
 *
 * {@snippet :
 * try (SparkMatrix a = SparkMatrix.byColumns(context, "hdfs:///data/A.npy");
 *     Backend backend = Backend.cpu()) {
 *   var result = Recovery.solve(a.operator(backend), backend.vector(c));
 * }
 * }
 *
 * <p>Loading and solving throw {@link io.sparsolve.InvalidInputException} for a bad file, and
 * {@link io.sparsolve.BackendException} if Spark gives up on a job, or there is no executor for as
 * long as the context's {@code spark.sparsolve.timeout} (by default, five minutes).
 */
public interface SparkMatrix extends AutoCloseable {
  /**
   * Loads blocks of columns, which suits recovery: one for each task that can run at once. A LIBSVM
   * file is always cut between rows, and into more blocks if they would exceed 1 GiB.
   */
  static SparkMatrix byColumns(JavaSparkContext context, String path) {
    return ClusterMatrix.load(context, path, Split.COLUMNS, null);
  }

  /** Loads so many blocks of columns. The count decides the order of sums, and so the last bits. */
  static SparkMatrix byColumns(JavaSparkContext context, String path, int blocks) {
    return ClusterMatrix.load(context, path, Split.COLUMNS, blocks);
  }

  /** Loads blocks of rows, which suits fitting; as many as {@link #byColumns} would. */
  static SparkMatrix byRows(JavaSparkContext context, String path) {
    return ClusterMatrix.load(context, path, Split.ROWS, null);
  }

  /** Loads so many blocks of rows. */
  static SparkMatrix byRows(JavaSparkContext context, String path, int blocks) {
    return ClusterMatrix.load(context, path, Split.ROWS, blocks);
  }

  /** Takes dense rows in their order, with a block for each partition. */
  static SparkMatrix ofRows(JavaRDD<double[]> rows) {
    return ClusterMatrix.ofRows(rows);
  }

  /** Takes dense or sparse rows, with their labels. */
  static SparkMatrix ofSamples(JavaRDD<SparkSample> rows) {
    return ClusterMatrix.of(rows);
  }

  /**
   * Takes columns of numbers, truth values, arrays of numbers or MLlib's vectors, side by side.
   *
   * @param label the column for {@link #labels}, or null
   */
  static SparkMatrix ofColumns(Dataset<Row> frame, List<String> features, @Nullable String label) {
    return ClusterMatrix.of(Frames.samples(frame, features, label));
  }

  /** Returns the number of rows. */
  int rows();

  /** Returns the number of columns. */
  int columns();

  /** Returns the label of each row, or an empty array if there are none. */
  double[] labels();

  /**
   * Returns the matrix for a solver that runs on {@code backend}, in the driver. Executors multiply
   * in that backend's precision, on the GPU that Spark assigns to their task or else on the CPU.
   *
   * <p>Solvers copy their working set of columns to the driver. A fit without a sparse penalty, or
   * by a coordinate method, copies them all; the gradient method needs no working set.
   */
  LinearOperator operator(Backend backend);

  @Override
  void close();
}
