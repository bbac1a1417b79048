package io.sparsolve.spark.internal;

import io.sparsolve.Backend;
import io.sparsolve.InvalidInputException;
import io.sparsolve.LinearOperator;
import io.sparsolve.internal.engine.Engine;
import io.sparsolve.spark.SparkMatrix;
import io.sparsolve.spark.SparkSample;
import io.sparsolve.spark.internal.executor.Packed;
import io.sparsolve.spark.internal.executor.Survey;
import io.sparsolve.spark.internal.source.Planner;
import io.sparsolve.spark.internal.source.RowBlock;
import io.sparsolve.spark.internal.source.Source;
import io.sparsolve.spark.internal.source.SourcePlan;
import io.sparsolve.spark.internal.source.Split;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;

/** A matrix that has been loaded on the executors. */
public final class ClusterMatrix implements SparkMatrix {
  /** A matrix of up to this many entries is small beside Spark's own needs on the driver. */
  static final int FEW_ENTRIES = 1 << 23;

  private final SourcePlan plan;
  private final Jobs jobs;
  private final Partitioning layout;
  private final Traffic traffic = new Traffic();

  /** Has the executors read their blocks, in one job. */
  public ClusterMatrix(JavaSparkContext context, SourcePlan plan) {
    this(recipes(context, plan.sources()), plan, StorageLevel.MEMORY_ONLY());
  }

  private ClusterMatrix(JavaRDD<byte[]> recipes, SourcePlan expected, StorageLevel level) {
    SparkVersion.require(recipes.context().version());
    jobs = new Jobs(recipes, expected.name(), level);
    try {
      List<Survey.Facts> blocks = jobs.run(new Survey(), null);
      plan = expected.sources().isEmpty() ? RowBlock.plan(blocks) : expected;
      layout = Partitioning.of(plan, blocks);
    } catch (RuntimeException e) {
      jobs.close();
      throw e;
    }
  }

  /**
   * Makes a block of each partition. Blocks that do not fit in memory go to the executors' disks.
   */
  public static ClusterMatrix of(JavaRDD<SparkSample> rows) {
    JavaRDD<byte[]> recipes =
        rows.mapPartitions(part -> List.of(Packed.of(RowBlock.of(part))).iterator());
    return new ClusterMatrix(recipes, RowBlock.plan(List.of()), StorageLevel.MEMORY_AND_DISK());
  }

  public static ClusterMatrix ofRows(JavaRDD<double[]> rows) {
    return of(rows.map(row -> SparkSample.dense(Double.NaN, row)));
  }

  private static JavaRDD<byte[]> recipes(JavaSparkContext context, List<Source> sources) {
    return context.parallelize(
        new ArrayList<>(sources.stream().map(Packed::of).toList()), sources.size());
  }

  public static ClusterMatrix load(
      JavaSparkContext context, String path, Split split, @Nullable Integer blocks) {
    if (blocks != null && blocks < 1) {
      throw new InvalidInputException("the number of blocks must be at least 1, not " + blocks);
    }
    Configuration hadoop = context.hadoopConfiguration();
    return new ClusterMatrix(context, Planner.plan(path, hadoop, split, slots(context), blocks));
  }

  /** Returns how many tasks can run at once. */
  public static int slots(JavaSparkContext context) {
    int coresOfTask = (int) Math.ceil(context.getConf().getDouble("spark.task.cpus", 1));
    return Math.max(1, context.defaultParallelism() / coresOfTask);
  }

  /** Says whether the driver may copy all of the matrix. */
  public boolean isSmall() {
    return layout.entries() <= FEW_ENTRIES;
  }

  public SourcePlan plan() {
    return plan;
  }

  public Partitioning layout() {
    return layout;
  }

  public Jobs jobs() {
    return jobs;
  }

  public Traffic traffic() {
    return traffic;
  }

  @Override
  public int rows() {
    return layout.rows();
  }

  @Override
  public int columns() {
    return layout.columns();
  }

  @Override
  public double[] labels() {
    return layout.labels().clone();
  }

  @Override
  public LinearOperator operator(Backend backend) {
    return new ClusterOperator(this, Engine.of(backend));
  }

  @Override
  public void close() {
    jobs.close();
  }
}
