package io.sparsolve.bench.internal;

import io.sparsolve.Backend;
import io.sparsolve.BackendException;
import io.sparsolve.BackendOptions;
import io.sparsolve.Precision;
import io.sparsolve.cli.internal.ExitCodes;
import io.sparsolve.cli.internal.Json;
import io.sparsolve.cli.internal.Parser;
import io.sparsolve.cli.internal.Terminal;
import io.sparsolve.internal.engine.BackendProvider;
import io.sparsolve.internal.engine.Backends;
import io.sparsolve.plot.internal.Figure;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a suite measures with: backends, a stopwatch, peers, fresh processes and the report. */
public final class Bench implements AutoCloseable {
  private static final double WARM_UP_ROUND_SECONDS = 0.4;
  private static final double KERNEL_ROUND_SECONDS = 0.1;
  private static final double LONGEST_WARM_UP_SECONDS = 4;
  private static final long IDLE_COMPILER_MILLIS = 20;

  private final BenchOptions options;
  private final Terminal terminal;
  private final int repeats;
  private final Results results;
  private final Path scratch;
  private final Processes processes;
  private final Peers peers;
  private final Thread cleaner;
  private final List<Backend> backends = new ArrayList<>();
  private final Map<String, Double> peaks = new HashMap<>();

  Bench(List<String> arguments, BenchOptions options, Terminal terminal) throws IOException {
    this.options = options;
    this.terminal = terminal;
    repeats = options.repeats();
    int threads = options.threads();
    Machine.unsetBlasOverrides();
    results = new Results(arguments, options);
    results.describe("threads", Integer.toString(threads));
    scratch = Files.createTempDirectory("sparsolve-bench");
    processes = new Processes(scratch, threads);
    peers = new Peers(options, scratch, processes, results);
    // Ctrl-C must leave neither a peer running nor gigabytes of problems behind.
    cleaner = new Thread(this::cleanUp);
    Runtime.getRuntime().addShutdownHook(cleaner);
  }

  public boolean quick() {
    return options.quick;
  }

  public long seed() {
    return options.seed;
  }

  public int repeats() {
    return repeats;
  }

  public int threads() {
    return options.threads();
  }

  /** Returns a folder for problem files, which is deleted at the end. */
  public Path scratch() {
    return scratch;
  }

  /** Returns the backends to time: the one named, or else the CPU and then any usable GPU. */
  public List<Backend> backends() {
    return backends(Precision.F64);
  }

  /** Returns the backends to time, in the given precision unless {@code --precision} differs. */
  public List<Backend> backends(Precision usual) {
    BackendOptions asked = options.backend.options(usual).withWarnings(terminal::warn);
    if (opened(asked.precision()).isEmpty()) {
      if (!asked.name().equals("auto")) {
        open(asked);
      } else {
        open(asked.withName("cpu"));
        try {
          open(asked.withName("cuda"));
        } catch (BackendException e) {
          results.missing("GPU", String.valueOf(e.getMessage()));
        }
      }
    }
    return opened(asked.precision());
  }

  /** Returns the memory bandwidth that a GPU states for itself, in GB/s. */
  public Optional<Double> peakBandwidth(Backend backend) {
    return Optional.ofNullable(peaks.get(backend.name()));
  }

  /** Warms a job up and then times it. To count uploads, do them inside it, in a scope. */
  public <T> Timed<T> time(Supplier<T> job) {
    warmUp(job, WARM_UP_ROUND_SECONDS);
    List<Double> seconds = new ArrayList<>();
    Timed<T> last;
    do {
      last = once(job);
      seconds.add(last.timing().median());
    } while (wantsMore(seconds));
    return new Timed<>(new Timing(seconds), last.value());
  }

  /** Times one run of a job, with no warming up. */
  public <T> Timed<T> once(Supplier<T> job) {
    long start = System.nanoTime();
    T value = job.get();
    return new Timed<>(Timing.of((System.nanoTime() - start) * 1e-9), value);
  }

  /** Repeats one kernel until a short round of it has left the JIT compiler with nothing to do. */
  public void settle(Runnable kernel) {
    warmUp(() -> timeOnce(kernel), KERNEL_ROUND_SECONDS);
  }

  /** Times one run of a job that has no result. */
  public Timing timeOnce(Runnable job) {
    long start = System.nanoTime();
    job.run();
    return Timing.of((System.nanoTime() - start) * 1e-9);
  }

  /** Says whether {@code --repeats} and {@code --budget} allow a run after these. */
  public boolean wantsMore(List<Double> seconds) {
    double spent = seconds.stream().mapToDouble(Double::doubleValue).sum();
    return seconds.isEmpty() || (seconds.size() < repeats && spent < options.budget);
  }

  /**
   * Runs one peer of a script in bench/peers. It is empty if {@code --peers} leaves the peer out,
   * or if the peer is missing or fails, which the report then says.
   */
  public Optional<Reply> peer(String script, String name, Map<String, ?> parameters)
      throws IOException {
    return peers.wanted(name) ? yardstick(script, name, parameters) : Optional.empty();
  }

  /** Runs a peer that the others are measured by, and that only {@code --peers none} leaves out. */
  public Optional<Reply> yardstick(String script, String name, Map<String, ?> parameters)
      throws IOException {
    var _ = peers.wanted(name);
    if (!peers.anyWanted()) {
      return Optional.empty();
    }
    announce(name);
    return peers.run(script, name, parameters);
  }

  /** Runs a solving command in a new process, on the like of a backend, and returns its report. */
  public Reply fresh(Backend like, Object... arguments) throws IOException {
    BackendOptions asked = options.backend.options(like.precision());
    List<String> command = new ArrayList<>(Processes.sparsolve());
    Stream.of(arguments).map(String::valueOf).forEach(command::add);
    command.addAll(List.of("--json", "--backend", like.name(), "--device=" + asked.device()));
    command.addAll(List.of("--precision=" + like.precision(), "--threads=" + asked.threads()));
    asked.cudaLibraries().ifPresent(folder -> command.add("--cuda-libs=" + folder));
    Processes.Exit exit = processes.run(command);
    if (exit.code() != ExitCodes.SUCCESS && exit.code() != ExitCodes.NOT_CONVERGED) {
      throw new BackendException("a fresh process failed: " + exit.complaint());
    }
    return new Reply(Json.parseObject(exit.out()), exit.seconds());
  }

  /** Starts a table. The times in every table are also drawn as bars. */
  public ResultTable table(String title) {
    announce(title);
    return results.table(title);
  }

  /** Writes a plot, whose file is named after the suite and {@code name}. */
  public void figure(String name, Figure figure) {
    results.figure(name, figure);
  }

  /** Lists something that could not be measured. */
  public void missing(String name, String reason) {
    results.missing(name, reason);
  }

  /** Tells a person at the terminal what is being measured. */
  public void announce(String activity) {
    if (terminal.interactive()) {
      terminal.err().println("measuring " + activity);
    }
  }

  void finish() {
    peers.noteUnknownNames();
    terminal.out().print(results.write());
    announce("done; the results are in " + options.output);
  }

  @Override
  public void close() {
    backends.forEach(Backend::close);
    cleanUp();
    Runtime.getRuntime().removeShutdownHook(cleaner);
  }

  /** Closes and refuses the tests' imitation of CUDA, whose times say nothing about a GPU. */
  static void requireReal(Backend backend) {
    if (backend.reason().contains("stand-in")) {
      backend.close();
      throw new BackendException("the CUDA stand-in is not a GPU, so it is never timed");
    }
  }

  /** Repeats a job until the JIT compiler has gone quiet; with {@code --quick}, for one round. */
  private void warmUp(Supplier<?> job, double roundSeconds) {
    CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
    long start = System.nanoTime();
    double spent = 0;
    boolean compiling;
    do {
      long before = compiler.getTotalCompilationTime();
      double end = spent + roundSeconds;
      while (spent < end) {
        var _ = job.get();
        spent = (System.nanoTime() - start) * 1e-9;
      }
      compiling = compiler.getTotalCompilationTime() - before > IDLE_COMPILER_MILLIS;
    } while (compiling && !quick() && spent < LONGEST_WARM_UP_SECONDS);
  }

  private List<Backend> opened(Precision precision) {
    return backends.stream().filter(backend -> backend.precision() == precision).toList();
  }

  private void open(BackendOptions asked) {
    Backend backend = Backend.open(asked);
    requireReal(backend);
    backends.add(backend);
    Stream<String> precisions = backends.stream().map(one -> Parser.label(one.precision()));
    results.describe("precision", precisions.distinct().collect(Collectors.joining(", ")));
    for (BackendProvider provider : Backends.providers()) {
      if (provider.name().equals(backend.name())) {
        for (BackendProvider.Finding finding : provider.diagnose(asked)) {
          results.describe(finding.part(), finding.found());
          if (finding.part().equals("peak bandwidth") && finding.found().matches("[\\d.]+ .*")) {
            peaks.put(backend.name(), Double.valueOf(finding.found().replaceFirst(" .*", "")));
          }
        }
      }
    }
  }

  private void cleanUp() {
    processes.stop();
    try (Stream<Path> files = Files.walk(scratch)) {
      files.sorted(Comparator.reverseOrder()).map(Path::toFile).forEach(File::delete);
    } catch (IOException | UncheckedIOException e) {
      terminal.warn("cannot delete " + scratch);
    }
  }
}
