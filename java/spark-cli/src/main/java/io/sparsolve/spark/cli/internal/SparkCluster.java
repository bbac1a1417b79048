package io.sparsolve.spark.cli.internal;

import io.sparsolve.Backend;
import io.sparsolve.HostSparseMatrix;
import io.sparsolve.LinearOperator;
import io.sparsolve.MatrixData;
import io.sparsolve.Precision;
import io.sparsolve.cli.internal.Run;
import io.sparsolve.cli.internal.cluster.Cluster;
import io.sparsolve.cli.internal.cluster.ClusterRequest;
import io.sparsolve.spark.internal.ClusterMatrix;
import io.sparsolve.spark.internal.Jobs;
import io.sparsolve.spark.internal.Partitioning;
import io.sparsolve.spark.internal.SparkVersion;
import io.sparsolve.spark.internal.Traffic;
import io.sparsolve.spark.internal.source.Split;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/** The cluster behind {@code --master}: a Spark context of the command's own, and one matrix. */
public final class SparkCluster implements Cluster {
  /** Recovery's working set is up to this share of a matrix twice as wide as it is tall. */
  private static final int WORKING_SHARE = 16;

  private static final long WORTH_A_WARNING = 64L << 20;

  private final ClusterRequest request;
  private @Nullable JavaSparkContext context;
  private @Nullable ClusterMatrix matrix;

  public SparkCluster(ClusterRequest request) {
    SparkVersion.requireInstalled();
    this.request = request;
  }

  @Override
  public Outline loadByColumns(String path) {
    return hold(ClusterMatrix.load(connect(), path, Split.COLUMNS, request.blocks()));
  }

  @Override
  public Outline loadByRows(String path) {
    return hold(ClusterMatrix.load(connect(), path, Split.ROWS, request.blocks()));
  }

  @Override
  public Demo generate(int width, long seed, Precision precision) {
    DemoSeeds demo = DemoSeeds.of(width, seed, precision);
    JavaSparkContext spark = connect();
    int blocks = Objects.requireNonNullElse(request.blocks(), ClusterMatrix.slots(spark));
    var plan = GaussianColumns.plan(demo.rows(), demo.seeds(), precision, blocks);
    return new Demo(hold(new ClusterMatrix(spark, plan)).shape(), demo.c(), demo.signal());
  }

  @Override
  public Precision precision() {
    return matrix().plan().precision();
  }

  @Override
  public long driverBytes() {
    return matrixBytes() / WORKING_SHARE;
  }

  @Override
  public boolean isSmall() {
    return matrix().isSmall();
  }

  @Override
  public LinearOperator operator(Backend backend) {
    return matrix().operator(backend);
  }

  @Override
  public void describe(Run run) {
    Jobs jobs = matrix().jobs();
    Traffic traffic = matrix().traffic();
    int executors = Jobs.executors(Objects.requireNonNull(context));
    int blocks = matrix().layout().tiles().size();
    Map<String, Object> facts = new LinkedHashMap<>();
    facts.put("master", request.master());
    facts.put("executors", executors);
    facts.put("backends", jobs.backends());
    facts.put("blocks", blocks);
    facts.put("jobs", jobs.count());
    facts.put("passes", traffic.passes());
    facts.put("pass_bytes", traffic.passBytes());
    facts.put("fetched_bytes", traffic.fetchedBytes());
    String wording =
        "%s: executors %d (%s), blocks %d, jobs %d, full passes %d"
            .formatted(
                request.master(),
                executors,
                String.join(", ", jobs.backends()),
                blocks,
                jobs.count(),
                traffic.passes());
    run.report().put("cluster", facts, wording);
    if (traffic.fetchedBytes() > Math.max(WORTH_A_WARNING, matrixBytes() / 2)) {
      run.advise(
          "working sets brought "
              + (traffic.fetchedBytes() >> 20)
              + " MiB of a matrix of "
              + (matrixBytes() >> 20)
              + " MiB to the driver; a cluster pays when few of the columns are in play");
    }
  }

  /** Stopping the context ends its executors, and so frees the blocks. */
  @Override
  public void close() {
    if (context != null) {
      context.close();
    }
  }

  private JavaSparkContext connect() {
    context = Connection.open(request);
    return context;
  }

  private Outline hold(ClusterMatrix loaded) {
    matrix = loaded;
    Partitioning layout = loaded.layout();
    MatrixData shape =
        HostSparseMatrix.ofCompressedRows(
            layout.rows(), layout.columns(), new int[layout.rows() + 1], new int[0], new double[0]);
    return new Outline(shape, layout.labels(), layout.zeroBased());
  }

  private long matrixBytes() {
    int index = matrix().plan().sparse() ? Integer.BYTES : 0;
    return matrix().layout().entries() * (precision().bytes() + index);
  }

  private ClusterMatrix matrix() {
    return Objects.requireNonNull(matrix, "no matrix has been loaded");
  }
}
