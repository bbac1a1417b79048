package io.sparsolve.spark.cli.internal;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;

/** A real standalone master and two workers, each a process that listens on 127.0.0.1 alone. */
final class LoopbackCluster implements AutoCloseable {
  static final String HOST = "127.0.0.1";
  static final List<String> SMALL_JVM = List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC");

  /** Generous, since it only bounds a failure. */
  static final Duration PATIENCE = Duration.ofMinutes(5);

  private final Path home;
  private final int port = freePort();
  private final List<Process> daemons = new CopyOnWriteArrayList<>();
  private final Thread onExit = new Thread(this::kill);

  LoopbackCluster(Path home) throws IOException, InterruptedException {
    this.home = home;
    // Workers insist on this folder; executors get their classes from the settings below.
    Files.createDirectories(home.resolve("jars"));
    Runtime.getRuntime().addShutdownHook(onExit);
    try {
      start("master", "master.Master", "--port", Integer.toString(port));
      awaitLog("master", "I have been elected leader");
      for (String name : List.of("first", "second")) {
        String work = home.resolve(name).toString();
        start(name, "worker.Worker", "--cores", "1", "--memory", "1g", "--work-dir", work, url());
      }
      awaitLog("first", "Successfully registered");
      awaitLog("second", "Successfully registered");
    } catch (IOException | InterruptedException | RuntimeException e) {
      close();
      throw e;
    }
  }

  static InetAddress address() throws UnknownHostException {
    return InetAddress.getByAddress(new byte[] {127, 0, 0, 1});
  }

  static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, address())) {
      return socket.getLocalPort();
    }
  }

  /** Prepares a JVM with this one's classes and Spark's options. */
  static ProcessBuilder java(List<String> arguments) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(SMALL_JVM);
    command.add("@" + Path.of(System.getProperty("sparsolve.root"), "java/spark/driver.options"));
    command.add("--enable-native-access=ALL-UNNAMED");
    command.addAll(List.of("-Xmx512m", "-cp", System.getProperty("java.class.path")));
    command.addAll(arguments);
    ProcessBuilder builder = new ProcessBuilder(command);
    builder.environment().put("SPARK_LOCAL_IP", HOST);
    return builder;
  }

  String url() {
    return "spark://" + HOST + ":" + port;
  }

  /** Returns the properties that give an application one small executor on each worker. */
  static Map<String, String> settings() {
    return Map.of(
        "spark.driver.host",
        HOST,
        "spark.ui.enabled",
        "false",
        "spark.serializer",
        "org.apache.spark.serializer.KryoSerializer",
        "spark.locality.wait.process",
        "2s",
        "spark.cores.max",
        "2",
        "spark.executor.cores",
        "1",
        "spark.executor.memory",
        "512m",
        "spark.executor.extraClassPath",
        System.getProperty("java.class.path"),
        "spark.executor.extraJavaOptions",
        String.join(" ", SMALL_JVM));
  }

  /** Returns the processes that the workers have started. */
  List<ProcessHandle> executors() {
    return daemons.stream().skip(1).flatMap(Process::children).toList();
  }

  @Override
  public void close() {
    kill();
    Runtime.getRuntime().removeShutdownHook(onExit);
  }

  /** The master goes first, so that nobody replaces an executor. */
  private void kill() {
    for (Process daemon : daemons) {
      for (ProcessHandle executor : daemon.descendants().toList()) {
        executor.destroyForcibly();
        executor.onExit().join();
      }
      daemon.destroyForcibly().onExit().join();
    }
  }

  private void start(String name, String role, String... options) throws IOException {
    List<String> arguments = new ArrayList<>();
    arguments.add("-Dspark.master.rest.enabled=false");
    arguments.add("-Djava.io.tmpdir=" + home);
    arguments.addAll(
        List.of("org.apache.spark.deploy." + role, "--host", HOST, "--webui-port", "0"));
    arguments.addAll(List.of(options));
    ProcessBuilder builder = java(arguments).redirectErrorStream(true);
    builder.environment().put("SPARK_HOME", home.toString());
    builder.environment().put("SPARK_SCALA_VERSION", "2.13");
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    daemons.add(builder.redirectOutput(home.resolve(name + ".log").toFile()).start());
  }

  private void awaitLog(String name, String text) throws IOException, InterruptedException {
    Path log = home.resolve(name + ".log");
    long start = System.nanoTime();
    while (!Files.readString(log).contains(text)) {
      if (!daemons.stream().allMatch(Process::isAlive)
          || System.nanoTime() - start > PATIENCE.toNanos()) {
        throw new IllegalStateException(name + " did not start:\n" + Files.readString(log));
      }
      Thread.sleep(100);
    }
  }
}
