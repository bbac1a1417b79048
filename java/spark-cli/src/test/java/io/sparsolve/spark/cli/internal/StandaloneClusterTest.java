package io.sparsolve.spark.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.sparsolve.Backend;
import io.sparsolve.LinearOperator;
import io.sparsolve.MatrixData;
import io.sparsolve.Operators;
import io.sparsolve.Precision;
import io.sparsolve.Settings;
import io.sparsolve.Status;
import io.sparsolve.cli.internal.cluster.ClusterRequest;
import io.sparsolve.fit.Fit;
import io.sparsolve.fit.FitOptions;
import io.sparsolve.fit.FitResult;
import io.sparsolve.fit.Penalty;
import io.sparsolve.io.MatrixFiles;
import io.sparsolve.io.ReadOptions;
import io.sparsolve.recovery.Recovery;
import io.sparsolve.recovery.RecoveryMethod;
import io.sparsolve.recovery.RecoveryOptions;
import io.sparsolve.recovery.RecoveryResult;
import io.sparsolve.recovery.internal.DemoProblem;
import io.sparsolve.spark.SparkMatrix;
import io.sparsolve.spark.internal.ClusterMatrix;
import io.sparsolve.spark.internal.source.SourcePlan;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicReference;
import javax.tools.ToolProvider;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerBlockUpdated;
import org.apache.spark.scheduler.SparkListenerExecutorRemoved;
import org.apache.spark.scheduler.SparkListenerJobStart;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

/** Solves on a real master with two workers. The test that kills an executor comes last. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class StandaloneClusterTest {
  /** Large enough for recovery to use a working set. */
  private static final DemoProblem DEMO = DemoProblem.gaussian(3072, 1, Precision.F64);

  @TempDir private static Path folder;
  private static LoopbackCluster cluster;
  private static JavaSparkContext context;
  private static Backend backend;
  private static SparkMatrix a;

  @BeforeAll
  static void start() throws IOException, InterruptedException {
    backend = Backend.cpu();
    cluster = new LoopbackCluster(folder);
    context =
        Connection.open(
            new ClusterRequest(
                cluster.url(), null, LoopbackCluster.settings(), LoopbackCluster.PATIENCE));
    a = SparkMatrix.byColumns(context, Problems.npy(folder, "A", DEMO.a()).toString());
  }

  @AfterAll
  static void stop() {
    try (var _ = backend;
        var _ = cluster;
        var _ = context) {
      if (a != null) {
        a.close();
      }
    }
  }

  @Test
  void recoveryMatchesOneMachineInFewJobs() throws TimeoutException {
    Meter meter = new Meter();
    RecoveryResult result = recover(a.operator(backend), Settings.defaults());
    meter.stop();
    assertThat(result.exact()).isTrue();
    double[] alone = recover(backend.matrix(DEMO.a()), Settings.defaults()).solution().toArray();
    Problems.assertMatch(result.solution().toArray(), alone);
    Problems.assertMatch(result.solution().toArray(), DEMO.signal().toArray());
    // One more job has loaded the blocks.
    assertThat(meter.jobs).isBetween(2, 14);
    assertThat(meter.bytes).hasSize(2);
  }

  @Test
  void aPassMovesVectorsAndNotTheMatrix() throws TimeoutException {
    Meter meter = new Meter();
    double[] c = Operators.apply(a.operator(backend), DEMO.signal().toArray());
    var _ = Operators.apply(Operators.transpose(a.operator(backend)), c);
    meter.stop();
    assertThat(meter.jobs).isEqualTo(2);
    long ofPass = 8L * (a.rows() + a.columns()) + 8192;
    assertThat(meter.bytes.values())
        .hasSize(2)
        .allSatisfy(bytes -> assertThat(bytes).isBetween(8L * a.rows(), 2 * ofPass));
  }

  /** On one machine this method whitens a copy of the whole matrix. */
  @Test
  void basisPursuitLeavesALargeMatrixOnTheExecutors() {
    DemoSeeds demo = DemoSeeds.of(4100, 1, Precision.F64);
    SourcePlan plan = GaussianColumns.plan(demo.rows(), demo.seeds(), Precision.F64, 2);
    try (ClusterMatrix large = new ClusterMatrix(context, plan)) {
      RecoveryResult result =
          Recovery.solve(
              large.operator(backend),
              backend.matrix(demo.c()),
              RecoveryOptions.defaults().withMethod(RecoveryMethod.BASIS_PURSUIT),
              Settings.defaults().withMaxIterations(1));
      assertThat(result.iterations()).isPositive();
      assertThat(large.traffic().fetchedBytes()).isLessThan(large.layout().entries() * 8 / 2);
    }
  }

  @Test
  void theManualsExampleRecoversTheSignal() throws Exception {
    Path page = Path.of(System.getProperty("sparsolve.root"), "docs/cluster.md");
    String example =
        Files.readString(page)
            .replaceFirst("(?s).*```java(.*?)```.*", "$1")
            .replace("hdfs:///data/A.npy", folder.resolve("A.npy").toUri().toString());
    String program =
        """
        import io.sparsolve.*;
        import io.sparsolve.recovery.*;
        import io.sparsolve.spark.*;
        import org.apache.spark.api.java.*;
        public class Example { public static %s }
        """
            .formatted(example);
    String source = Files.writeString(folder.resolve("Example.java"), program).toString();
    assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, "-proc:none", source))
        .isZero();
    URL[] classes = {folder.toUri().toURL()};
    try (URLClassLoader loader = new URLClassLoader(classes, getClass().getClassLoader())) {
      Object x =
          loader
              .loadClass("Example")
              .getMethod("recover", JavaSparkContext.class, double[].class)
              .invoke(null, context, DEMO.c().toArray());
      Problems.assertMatch((double[]) x, DEMO.signal().toArray());
    }
  }

  @Test
  void aSparseLassoMatchesOneMachine() throws IOException {
    Path file = Problems.libsvm(folder, false);
    try (SparkMatrix x = SparkMatrix.byRows(context, file.toString(), 3)) {
      assertSameLasso(x, MatrixFiles.read(file, ReadOptions.defaults()).data(), x.labels());
    }
  }

  @Test
  void aDenseLassoMatchesOneMachine() {
    try (SparkMatrix x = SparkMatrix.byRows(context, folder.resolve("A.npy").toString())) {
      assertSameLasso(x, DEMO.a(), DEMO.c().toArray());
    }
  }

  @Test
  @Order(Integer.MAX_VALUE)
  void aKilledExecutorChangesNothing() throws TimeoutException {
    double[] undisturbed = recover(a.operator(backend), Settings.defaults()).solution().toArray();
    assertThat(cluster.executors()).hasSize(2);
    ProcessHandle victim = cluster.executors().getFirst();
    AtomicReference<Meter> afterwards = new AtomicReference<>();
    Settings killing =
        Settings.defaults()
            .withListener(
                _ -> {
                  if (afterwards.get() == null) {
                    afterwards.set(new Meter());
                    assertThat(victim.destroyForcibly()).isTrue();
                  }
                });
    double[] disturbed = recover(a.operator(backend), killing).solution().toArray();
    afterwards.get().stop();
    assertThat(victim.isAlive()).isFalse();
    assertThat(afterwards.get().jobs).isPositive();
    assertThat(afterwards.get().lostExecutors).isEqualTo(1);
    assertThat(disturbed).containsExactly(undisturbed);
  }

  private static RecoveryResult recover(LinearOperator matrix, Settings settings) {
    return Recovery.solve(matrix, backend.matrix(DEMO.c()), RecoveryOptions.defaults(), settings);
  }

  private static void assertSameLasso(SparkMatrix x, MatrixData whole, double[] y) {
    FitOptions lasso = FitOptions.defaults().withPenalty(Penalty.L1, 0.02);
    FitResult found = Fit.solve(x.operator(backend), y, lasso);
    FitResult alone = Fit.solve(backend.operator(whole), y, lasso);
    assertThat(found.status()).isEqualTo(Status.CONVERGED);
    Problems.assertMatch(found.coefficients(), alone.coefficients());
    assertThat(found.intercept()).isCloseTo(alone.intercept(), within(1e-10));
    assertThat(found.objective()).isCloseTo(alone.objective(), within(1e-10));
  }

  /** Spark's own count of jobs, and of the bytes that each executor receives and returns. */
  private static final class Meter extends SparkListener {
    private final Map<String, Long> bytes = new HashMap<>();
    private int jobs;
    private int lostExecutors;

    Meter() {
      try {
        context.sc().listenerBus().waitUntilEmpty();
      } catch (TimeoutException e) {
        throw new IllegalStateException(e);
      }
      context.sc().addSparkListener(this);
    }

    void stop() throws TimeoutException {
      context.sc().listenerBus().waitUntilEmpty();
      context.sc().removeSparkListener(this);
    }

    @Override
    public void onJobStart(SparkListenerJobStart job) {
      jobs++;
    }

    @Override
    public void onExecutorRemoved(SparkListenerExecutorRemoved executor) {
      lostExecutors++;
    }

    @Override
    public void onTaskEnd(SparkListenerTaskEnd task) {
      if (task.taskMetrics() != null) {
        bytes.merge(task.taskInfo().executorId(), task.taskMetrics().resultSize(), Long::sum);
      }
    }

    /** A job's vectors reach an executor as a broadcast block. */
    @Override
    public void onBlockUpdated(SparkListenerBlockUpdated update) {
      var block = update.blockUpdatedInfo();
      if (!block.blockManagerId().isDriver() && block.storageLevel().isValid()) {
        bytes.merge(block.blockManagerId().executorId(), block.memSize(), Long::sum);
      }
    }
  }
}
