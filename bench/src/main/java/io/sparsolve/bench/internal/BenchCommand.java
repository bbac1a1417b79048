package io.sparsolve.bench.internal;

import io.sparsolve.InvalidInputException;
import io.sparsolve.cli.internal.Catalogue;
import io.sparsolve.cli.internal.ExitCodes;
import io.sparsolve.cli.internal.Parser;
import io.sparsolve.cli.internal.Subcommand;
import io.sparsolve.cli.internal.Terminal;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Stack;
import java.util.stream.Stream;
import picocli.CommandLine.IParameterConsumer;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The {@code bench} command, which hands its arguments to the suite that the first one names. */
public final class BenchCommand implements Subcommand {
  /** The suites behind the manual's page on performance, which {@code bench all} runs. */
  private static final List<String> MANUAL =
      List.of("recovery", "problems", "imaging", "omp", "denoise", "fit", "mdp");

  @Option(names = {"-h", "--help"})
  private boolean help;

  @Parameters(parameterConsumer = Remainder.class, completionCandidates = Names.class)
  private List<String> arguments = new ArrayList<>();

  @Override
  public int run(Terminal terminal) throws IOException {
    if (help) {
      terminal.out().println("Usage: sparsolve bench SUITE [OPTIONS]");
      terminal.out().println("Time Sparsolve beside other solvers, with the accuracy of each.");
      terminal.out().println();
      suites().list(terminal.out());
      terminal.out().println();
      terminal.out().println("'sparsolve bench SUITE --help' lists options.");
      terminal.out().println("'sparsolve bench all' runs " + String.join(", ", MANUAL) + ".");
      return ExitCodes.SUCCESS;
    }
    if (arguments.isEmpty()) {
      throw new InvalidInputException(
          "bench needs a suite: one of " + String.join(", ", suites().names()));
    }
    List<String> options = arguments.subList(1, arguments.size());
    boolean all = arguments.getFirst().equals("all");
    for (String name : all ? MANUAL : arguments.subList(0, 1)) {
      Suite suite = suites().create(name);
      if (!Parser.parse("sparsolve bench " + name, suite, options, terminal)) {
        break;
      }
      try (Bench bench =
          new Bench(
              Stream.concat(Stream.of(name), options.stream()).toList(),
              suite.options(),
              terminal)) {
        suite.measure(bench);
        bench.finish();
      }
    }
    return ExitCodes.SUCCESS;
  }

  private static Catalogue<Suite> suites() {
    Catalogue<Suite> suites = new Catalogue<>(Suite.class, "suite");
    add(suites, "recovery", "Sparse recovery on the Gaussian problem, in passes over A");
    add(suites, "problems", "Recovery on coherent, noisy and ill-conditioned problems");
    add(suites, "imaging", "Images from Fourier samples, and points from a blur");
    add(suites, "phase", "How many non-zeros each recovery method can find");
    add(suites, "omp", "Orthogonal matching pursuit on many signals at once");
    add(suites, "gossip", "Decentralised optimisation, by the size of the network");
    add(suites, "denoise", "Image denoising, with the quality of each result");
    add(suites, "fit", "Lasso and sparse logistic regression");
    add(suites, "mdp", "Markov decision processes");
    add(suites, "files", "Reading large files");
    add(suites, "kernels", "Kernels, against this machine's bandwidth and peak");
    add(suites, "jmh", "The same under JMH, where bench/jmh is on the class path");
    add(suites, "papers", "The tables and figures of the papers");
    return suites;
  }

  private static void add(Catalogue<Suite> suites, String name, String summary) {
    String className = Character.toUpperCase(name.charAt(0)) + name.substring(1) + "Suite";
    suites.with(name, "io.sparsolve.bench.internal." + name + "." + className, summary);
  }

  /** Takes the suite's name and everything after it, unparsed. */
  static final class Remainder implements IParameterConsumer {
    @Override
    public void consumeParameters(Stack<String> rest, ArgSpec parameter, CommandSpec command) {
      parameter.setValue(new ArrayList<>(rest.reversed()));
      rest.clear();
    }
  }

  /** Offers the suites to shell completion. */
  static final class Names implements Iterable<String> {
    @Override
    public java.util.Iterator<String> iterator() {
      return suites().names().iterator();
    }
  }
}
