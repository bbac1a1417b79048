package io.sparsolve.data.internal.mdp;

import io.sparsolve.data.NamedProcess;
import io.sparsolve.data.ProcessFiles.Axes;
import io.sparsolve.io.internal.format.Format;
import io.sparsolve.io.internal.input.Inputs;
import io.sparsolve.io.internal.input.Variable;
import io.sparsolve.io.internal.matlab.MatFormat;
import io.sparsolve.io.internal.numpy.NpzFormat;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A process as the arrays P, of probabilities, and R or C, of rewards or costs. */
public final class ProcessArrays {
  private static final String PROBABILITIES =
      "p|t|transitions?|prob(s|abilities)?|transition_?(matrix|probs|probabilities)";
  private static final String REWARDS = "r|rewards?";
  private static final String COSTS = "c|costs?";

  /** Sums this near to 1 tell the order of the axes. They are checked exactly later. */
  private static final double ROUGHLY = 0.01;

  private final Array3 p;
  private final Axes axes;
  private final int states;
  private final int actions;

  private ProcessArrays(Array3 p, Axes axes) {
    this.p = p;
    this.axes = axes;
    states = p.side(axes == Axes.ACTION_FIRST ? 1 : 0);
    actions = p.side(axes == Axes.ACTION_FIRST ? 0 : axes == Axes.ACTION_SECOND ? 1 : 2);
  }

  public static NamedProcess read(Path path, Format format, Axes axes, boolean normalise)
      throws IOException {
    Variable.Reader<NamedProcess> reader =
        all -> {
          Variable amounts =
              only(path, all, REWARDS + "|" + COSTS, "R, of rewards, or C, of costs");
          Array3 p = Array3.load(path, only(path, all, PROBABILITIES, "P, of probabilities"), all);
          return ordered(path, p, axes)
              .process(path, Array3.load(path, amounts, all), isNamed(amounts, REWARDS), normalise);
        };
    return format == Format.NPZ
        ? NpzFormat.withVariables(path, reader)
        : MatFormat.withVariables(path, reader);
  }

  private static Variable only(Path path, List<Variable> all, String names, String wanted) {
    List<Variable> found = all.stream().filter(one -> isNamed(one, names)).toList();
    if (found.size() != 1) {
      throw Inputs.invalid(
          path,
          "a process needs one array "
              + wanted
              + "; the file holds "
              + Inputs.quoteAll(all.stream().map(Variable::name).toList()));
    }
    return found.getFirst();
  }

  private static boolean isNamed(Variable variable, String names) {
    return variable.name().matches("(?i)(.*\\.)?(" + names + ")");
  }

  /** Finds the one order of the axes that fits the shape, and if need be the sums. */
  private static ProcessArrays ordered(Path path, Array3 p, Axes given) {
    List<Axes> orders =
        p.isCells()
            ? List.of(Axes.ACTION_LAST)
            : given != Axes.AUTO
                ? List.of(given)
                : List.of(Axes.ACTION_FIRST, Axes.ACTION_SECOND, Axes.ACTION_LAST);
    List<ProcessArrays> fitting =
        orders.stream()
            .map(order -> new ProcessArrays(p, order))
            .filter(ProcessArrays::fitsShape)
            .toList();
    if (fitting.isEmpty()) {
      throw Inputs.invalid(
          path, "P is " + p + ", but it needs two axes for the states and one for the actions");
    }
    List<ProcessArrays> summing =
        fitting.size() == 1 ? fitting : fitting.stream().filter(ProcessArrays::sumsToOne).toList();
    if (summing.size() != 1 && p.side(0) > 1) {
      String choices =
          (summing.isEmpty() ? fitting : summing)
              .stream()
                  .map(
                      one -> "--axes " + one.axes.name().toLowerCase(Locale.ROOT).replace('_', '-'))
                  .collect(Collectors.joining(" or "));
      throw Inputs.invalid(
          path, "P is " + p + ", which does not show which axis is the action; give " + choices);
    }
    return (summing.isEmpty() ? fitting : summing).getFirst();
  }

  private boolean fitsShape() {
    return p.side(axes == Axes.ACTION_LAST ? 1 : 2) == states && states > 0;
  }

  private boolean sumsToOne() {
    return IntStream.range(0, states)
        .allMatch(
            s ->
                IntStream.range(0, actions)
                    .allMatch(
                        a -> {
                          double sum = nextStates(s, a).mapToDouble(t -> at(p, s, a, t)).sum();
                          return sum == 0 || Math.abs(sum - 1) < ROUGHLY;
                        }));
  }

  private NamedProcess process(Path path, Array3 amounts, boolean rewards, boolean normalise) {
    Amount amount = amount(path, amounts);
    String[] names =
        IntStream.range(0, Math.max(states, actions))
            .mapToObj(Integer::toString)
            .toArray(String[]::new);
    Moves moves = new Moves(path);
    long absent = 0;
    for (int s = 0; s < states; s++) {
      int offered = 0;
      for (int a = 0; a < actions; a++) {
        int[] reached = nextStates(s, a).toArray();
        for (int t : reached) {
          moves.add(names[s], names[a], names[t], at(p, s, a, t), amount.of(s, a, t));
        }
        offered += reached.length > 0 ? 1 : 0;
      }
      absent += actions - offered;
      if (offered == 0) {
        moves.add(names[s], "none", names[s], 1, 0);
      }
    }
    return moves.process(
        rewards,
        normalise,
        absent == 0
            ? List.of()
            : List.of(
                absent
                    + " rows of P are all zero, and were read as actions that their states do not offer"));
  }

  private interface Amount {
    double of(int state, int action, int next);
  }

  private Amount amount(Path path, Array3 r) {
    if (r.hasSides(states, actions, 1)) {
      return (s, a, _) -> r.get(s, a, 0);
    } else if (r.hasSides(p.side(0), p.side(1), p.side(2))) {
      return (s, a, t) -> at(r, s, a, t);
    } else if (r.hasSides(actions, states, 1)) {
      return (s, a, _) -> r.get(a, s, 0);
    } else if (r.hasSides(states, 1, 1)) {
      return (s, _, _) -> r.get(s, 0, 0);
    } else if (r.hasSides(1, states, 1)) {
      return (s, _, _) -> r.get(0, s, 0);
    }
    throw Inputs.invalid(
        path,
        "the rewards or costs are "
            + r
            + ", but need a value for each of "
            + states
            + " states, for each of them and "
            + actions
            + " actions, or for each entry of P");
  }

  private IntStream nextStates(int s, int a) {
    IntStream stored = axes == Axes.ACTION_LAST ? p.stored(s, a) : IntStream.range(0, states);
    return stored.filter(t -> at(p, s, a, t) != 0);
  }

  private double at(Array3 array, int s, int a, int t) {
    return switch (axes) {
      case AUTO, ACTION_FIRST -> array.get(a, s, t);
      case ACTION_SECOND -> array.get(s, a, t);
      case ACTION_LAST -> array.get(s, t, a);
    };
  }
}
