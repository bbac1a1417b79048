package io.sparsolve.spark.cli.internal;

import io.sparsolve.cli.internal.cluster.ClusterRequest;
import io.sparsolve.spark.internal.Jobs;
import java.io.File;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.core.config.Configurator;
import org.apache.spark.SparkConf;

/** The Spark properties of a command: the user's, over defaults that suit cached blocks. */
final class Configuration {
  private static final String LOOPBACK = "127.0.0.1";

  private Configuration() {}

  static SparkConf of(ClusterRequest request) {
    // spark-submit has a log configuration of its own, and sends its jar to the executors.
    boolean submitted = System.getProperty("SPARK_SUBMIT") != null;
    if (!submitted) {
      Configurator.setRootLevel(System.getenv("SPARSOLVE_DEBUG") == null ? Level.OFF : Level.INFO);
    }
    SparkConf conf = new SparkConf();
    request.settings().forEach(conf::set);
    conf.setMaster(request.master())
        .setIfMissing("spark.app.name", "Sparsolve")
        .setIfMissing("spark.ui.enabled", "false")
        .setIfMissing("spark.ui.showConsoleProgress", "false")
        // A task that runs away from its block has to read it again. But the tasks of a lost
        // executor can wait as long, so the wait is short, and only for the block's own process.
        .setIfMissing("spark.locality.wait.process", "10s")
        .setIfMissing("spark.locality.wait", "0s")
        .setIfMissing(Jobs.TIMEOUT, request.timeout().toSeconds() + "s");
    if (isLocal(request.master())
        || request.master().matches("spark://(localhost|127\\.0\\.0\\.1):\\d+")) {
      // No other machine can be part of this cluster, so none should reach the driver.
      conf.setIfMissing("spark.driver.host", LOOPBACK);
    }
    if (conf.getBoolean("spark.dynamicAllocation.enabled", false)) {
      // Otherwise no executor comes until there is a task, and the blocks are cut before that.
      conf.setIfMissing(
          "spark.dynamicAllocation.initialExecutors",
          conf.get("spark.dynamicAllocation.maxExecutors", "2").equals("1") ? "1" : "2");
    }
    if (!submitted && !isLocal(request.master())) {
      List<String> jars = new ArrayList<>(ownJars());
      if (conf.contains("spark.jars")) {
        jars.add(conf.get("spark.jars"));
      }
      conf.set("spark.jars", String.join(",", jars));
    }
    return conf;
  }

  static boolean isLocal(String master) {
    return master.equals("local") || master.startsWith("local[");
  }

  /**
   * Returns the jars of the class path that the launcher keeps beside this one: all but Spark's.
   */
  private static List<String> ownJars() {
    try {
      URI own = Configuration.class.getProtectionDomain().getCodeSource().getLocation().toURI();
      Path folder = Path.of(own).getParent();
      return Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator, -1))
          .filter(entry -> entry.endsWith(".jar"))
          .map(entry -> Path.of(entry).toAbsolutePath())
          .filter(jar -> Objects.equals(jar.getParent(), folder))
          .map(jar -> jar.toUri().toString())
          .toList();
    } catch (URISyntaxException e) {
      throw new IllegalStateException(e);
    }
  }
}
