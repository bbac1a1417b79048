package io.sparsolve.cli.internal;

import io.sparsolve.cpu.internal.CpuProvider;
import io.sparsolve.io.internal.input.Copies;
import java.io.File;
import java.io.IOException;
import java.io.PrintStream;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** The {@code sparsolve} command. It loads nothing but the subcommand that is run. */
public final class Main {
  /** Data of this size will need BLAS, which can load while the options and files are read. */
  private static final long LARGE_FILE_BYTES = 1 << 20;

  private Main() {}

  public static void main(String[] arguments) {
    System.setProperty("java.awt.headless", "true");
    Locale.setDefault(Locale.ROOT);
    // Java cannot ask whether standard error is a terminal, so the launcher says.
    boolean interactive = Boolean.getBoolean("sparsolve.terminal");
    StandardOutput results = new StandardOutput();
    PrintStream out = new PrintStream(results, false, System.out.charset());
    Terminal terminal = new Terminal(out, System.err, interactive, new Interruption());
    if (arguments.length > 1) {
      // This takes about as long as parsing the options, and need not come first.
      Thread.ofPlatform().daemon().start(terminal.interruption()::listenToSignals);
    }
    if (namesLargeFile(arguments)) {
      Thread.ofPlatform().daemon().start(CpuProvider::prepare);
    }
    int code = run(terminal, arguments);
    Optional<String> loss = results.loss();
    if (loss.isPresent()) {
      terminal.error("cannot write to standard output: " + loss.get());
    }
    System.exit(loss.isPresent() ? ExitCodes.BAD_INPUT : code);
  }

  /** Runs one command line in this process, and returns its exit code. */
  public static int run(Terminal terminal, String... arguments) {
    try {
      return Copies.during(() -> dispatch(terminal, List.of(arguments)));
    } catch (IOException | RuntimeException | Error failure) {
      return Failures.report(failure, terminal);
    } finally {
      terminal.out().flush();
      terminal.err().flush();
    }
  }

  /** Returns the version in the jar's manifest. */
  public static String version() {
    String version = Main.class.getPackage().getImplementationVersion();
    return version == null ? "unpackaged" : version;
  }

  /** Returns the table of commands. */
  public static Catalogue<Subcommand> commands() {
    Catalogue<Subcommand> commands = new Catalogue<>(Subcommand.class, "command");
    add(commands, "recover", "Find the sparsest x with Ax = c");
    add(commands, "learn", "Learn a dictionary in which signals are sparse");
    add(commands, "denoise", "Remove the noise from an image");
    add(commands, "inpaint", "Fill in the missing pixels of an image");
    add(commands, "fit", "Fit a sparse linear or logistic model");
    add(commands, "predict", "Apply a fitted model to new data");
    add(commands, "gossip", "Fit a model across a network of agents");
    add(commands, "mdp", "Find the best policy of a Markov decision process");
    add(commands, "convert", "Convert a matrix to another file format");
    add(commands, "doctor", "Check this machine's CPU and GPU backends");
    commands.with(
        "bench", "io.sparsolve.bench.internal.BenchCommand", "Time Sparsolve and other solvers");
    add(commands, "completion", "Print the completion script for bash and zsh");
    return commands;
  }

  private static boolean namesLargeFile(String[] arguments) {
    for (String argument : arguments) {
      if (new File(argument).length() >= LARGE_FILE_BYTES) {
        return true;
      }
    }
    return false;
  }

  private static void add(Catalogue<Subcommand> commands, String name, String summary) {
    String className = Character.toUpperCase(name.charAt(0)) + name.substring(1) + "Command";
    commands.with(name, "io.sparsolve.cli.internal." + name + "." + className, summary);
  }

  private static int dispatch(Terminal terminal, List<String> arguments) throws IOException {
    if (arguments.isEmpty()) {
      printUsage(terminal.err());
      return ExitCodes.BAD_INPUT;
    }
    String name = arguments.getFirst();
    List<String> rest = arguments.subList(1, arguments.size());
    switch (name) {
      case "-h", "--help", "help" -> {
        if (!rest.isEmpty() && !List.of("-h", "--help", "help").contains(rest.getFirst())) {
          return dispatch(terminal, List.of(rest.getFirst(), "--help"));
        }
        printUsage(terminal.out());
      }
      case "-V", "--version" -> terminal.out().println("sparsolve " + version());
      default -> {
        Subcommand command = commands().create(name);
        if (Parser.parse("sparsolve " + name, command, rest, terminal)) {
          return command.run(terminal);
        }
      }
    }
    return ExitCodes.SUCCESS;
  }

  private static void printUsage(PrintStream out) {
    out.println("Usage: sparsolve COMMAND [OPTIONS]");
    out.println("Sparse optimisation on GPUs and CPUs.");
    out.println();
    commands().list(out);
    out.println();
    out.println("Try 'sparsolve recover --demo 2048'. 'sparsolve COMMAND --help' lists options.");
    out.println("Exit codes: 0 converged, 1 internal error, 2 bad usage or input,");
    out.println("            3 ended without converging, 4 backend or memory unavailable.");
  }
}
