package io.sparsolve.cli.internal.cluster;

import io.sparsolve.BackendException;
import io.sparsolve.InvalidInputException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options that move a command's matrix to a cluster. A picocli mixin. */
public final class ClusterOptions {
  private static final String SPARK = "org/apache/spark/SparkContext.class";
  private static final String BRIDGE = "io.sparsolve.spark.cli.internal.SparkCluster";
  private static final int USUAL_TIMEOUT = 30;

  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  @Option(
      names = "--master",
      paramLabel = "URL",
      description = "Keep the matrix (.npy or LIBSVM) on this Spark cluster: spark://HOST:7077.")
  private @Nullable String master;

  @Option(
      names = "--blocks",
      paramLabel = "N",
      description = "With --master: cut the matrix into N blocks (default: one for each core).")
  private @Nullable Integer blocks;

  @Option(
      names = "--spark-conf",
      paramLabel = "KEY=VALUE",
      description = "With --master: set a Spark property. May be repeated.")
  private Map<String, String> settings = new LinkedHashMap<>();

  @Option(
      names = "--cluster-timeout",
      paramLabel = "SECONDS",
      description = "With --master: the longest wait for the master or an executor (default: 30).")
  private @Nullable Integer timeout;

  /** Returns the inputs as files of this machine, so that no output replaces a file: URL. */
  public List<Path> localPaths(List<Path> inputs) {
    return master == null
        ? inputs
        : inputs.stream().map(path -> Path.of(path.toString().replaceFirst("^file:", ""))).toList();
  }

  /** Returns the cluster, not yet connected; or null, with nothing loaded, if none was named. */
  public @Nullable Cluster cluster() {
    if (master == null) {
      if (blocks != null || timeout != null || !settings.isEmpty()) {
        throw new InvalidInputException(
            "--blocks, --spark-conf and --cluster-timeout need --master");
      }
      return null;
    }
    if (master.matches("yarn(-client|-cluster)?|k8s://.*")
        && System.getProperty("SPARK_SUBMIT") == null) {
      throw new BackendException(
          "--master "
              + master
              + " needs Spark's own launcher: spark-submit --master "
              + master
              + " --deploy-mode client sparsolve-submit.jar "
              + commandWithoutMaster()
              + "; docs/cluster.md says how to build the jar");
    }
    requirePositive("--blocks", blocks);
    requirePositive("--cluster-timeout", timeout);
    Duration wait = Duration.ofSeconds(timeout == null ? USUAL_TIMEOUT : timeout);
    if (ClusterOptions.class.getClassLoader().getResource(SPARK) == null) {
      throw new BackendException(
          "--master needs Apache Spark 4.3: set SPARK_HOME to its folder, or use spark-submit; see docs/cluster.md");
    }
    try {
      return Class.forName(BRIDGE)
          .asSubclass(Cluster.class)
          .getConstructor(ClusterRequest.class)
          .newInstance(new ClusterRequest(master, blocks, settings, wait));
    } catch (ReflectiveOperationException e) {
      throw new BackendException("--master needs sparsolve-spark-cli on the class path", e);
    }
  }

  /** Returns the command line for a shell, without the option that spark-submit supplies. */
  private String commandWithoutMaster() {
    List<String> words = new ArrayList<>(command.commandLine().getParseResult().originalArgs());
    for (int at = words.indexOf("--master"); at >= 0; at = words.indexOf("--master")) {
      words.subList(at, at + 2).clear();
    }
    words.removeIf(word -> word.startsWith("--master="));
    words.replaceAll(
        word -> word.matches("[\\w./:=,+-]+") ? word : "'" + word.replace("'", "'\\''") + "'");
    return command.name().replace("sparsolve ", "") + " " + String.join(" ", words);
  }

  private static void requirePositive(String option, @Nullable Integer value) {
    if (value != null && value < 1) {
      throw new InvalidInputException(option + " must be at least 1, not " + value);
    }
  }
}
