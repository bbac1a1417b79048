package io.sparsolve.data.internal.mdp;

import io.sparsolve.HostSparseMatrix;
import io.sparsolve.InvalidInputException;
import io.sparsolve.data.NamedProcess;
import io.sparsolve.io.internal.input.Limits;
import io.sparsolve.mdp.DecisionProcess;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/** Generated processes, for the demo, checks and benchmarks. Every state has the same actions. */
public final class Examples {
  /** The arrays of a process with costs; row i·actions + a is action a in state i. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Example(int actions, HostSparseMatrix transitions, double[] costs) {
    public DecisionProcess process() {
      int[] starts = new int[transitions.columns() + 1];
      Arrays.setAll(starts, state -> state * actions);
      return DecisionProcess.ofCosts(starts, transitions, costs);
    }
  }

  /** The actions of {@link #grid}, clockwise. */
  private static final List<String> MOVES = List.of("up", "right", "down", "left");

  private static final double SLIP = 0.1;
  private static final double MARSH_SHARE = 0.2;
  private static final double MARSH_COST = 5;
  private static final int LARGEST_DEMAND = 7;

  private final int states;
  private final int actions;
  private final int[] sources;
  private final int[] targets;
  private final double[] probabilities;
  private final double[] costs;
  private int count;

  private Examples(int states, int actions, int successors) {
    this.states = states;
    this.actions = actions;
    long entries = (long) states * actions * successors;
    if (states < 1 || entries > Integer.MAX_VALUE - 8) {
      throw new InvalidInputException("a generated process cannot have " + states + " states");
    }
    Limits.requireHeap("the generated process", 48 * entries);
    sources = new int[(int) entries];
    targets = new int[sources.length];
    probabilities = new double[sources.length];
    costs = new double[states * actions];
  }

  /** Each action leads to a few states drawn from all, at a cost from 0 to 1. It mixes quickly. */
  public static Example random(int states, int actions, int successors, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Examples built = new Examples(states, actions, successors);
    for (int row = 0; row < built.costs.length; row++) {
      built.costs[row] = random.nextDouble();
      double[] weights = random.doubles(successors, Double.MIN_NORMAL, 1).toArray();
      double sum = Arrays.stream(weights).sum();
      for (double weight : weights) {
        built.add(row, random.nextInt(states), weight / sum);
      }
    }
    return built.finish();
  }

  /**
   * A walk to the centre of a square, numbered row by row. A move slips to either side one time in
   * ten, and costs 1, or 5 from the fifth of the cells that are marsh. It mixes slowly.
   */
  public static Example grid(int side, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Examples built = new Examples(side * side, MOVES.size(), 3);
    int goal = side / 2 * side + side / 2;
    for (int cell = 0; cell < built.states; cell++) {
      double cost = random.nextDouble() < MARSH_SHARE ? MARSH_COST : 1;
      for (int move = 0; move < MOVES.size(); move++) {
        int row = cell * MOVES.size() + move;
        built.costs[row] = cell == goal ? 0 : cost;
        for (int turn = -1; turn <= 1; turn++) {
          int reached = cell == goal ? goal : neighbour(cell, Math.floorMod(move + turn, 4), side);
          built.add(row, reached, turn == 0 ? 1 - 2 * SLIP : SLIP);
        }
      }
    }
    return built.finish();
  }

  /**
   * A queue of limited length. Up to 7 jobs arrive in a period, all counts alike, and 2, 4 or 6 are
   * served at a rising price. Waiting costs too. Its chains are banded.
   */
  public static Example queue(int states) {
    Examples built = new Examples(states, 3, LARGEST_DEMAND + 1);
    for (int waiting = 0; waiting < states; waiting++) {
      for (int speed = 0; speed < 3; speed++) {
        int row = waiting * 3 + speed;
        built.costs[row] = Math.log1p(waiting) + 0.5 * speed * speed;
        for (int arrivals = 0; arrivals <= LARGEST_DEMAND; arrivals++) {
          int left = Math.clamp(waiting + arrivals - 2L * (speed + 1), 0, states - 1);
          built.add(row, left, 1.0 / (LARGEST_DEMAND + 1));
        }
      }
    }
    return built.finish();
  }

  private static int neighbour(int cell, int move, int side) {
    int down = move == 0 ? -1 : move == 2 ? 1 : 0;
    int across = move == 3 ? -1 : move == 1 ? 1 : 0;
    return Math.clamp((long) (cell / side) + down, 0, side - 1) * side
        + Math.clamp((long) (cell % side) + across, 0, side - 1);
  }

  private void add(int row, int target, double probability) {
    sources[count] = row;
    targets[count] = target;
    probabilities[count++] = probability;
  }

  private Example finish() {
    return new Example(
        actions,
        HostSparseMatrix.ofEntries(costs.length, states, sources, targets, probabilities),
        costs);
  }

  /** Returns the square grid that is nearest to a number of states. */
  public static NamedProcess demo(int states, long seed) {
    if (states < 1 || states > 100_000_000) {
      throw new InvalidInputException("--demo takes from 1 to 100000000 states, not " + states);
    }
    int side = (int) Math.round(Math.sqrt(states));
    Example grid = grid(side, seed);
    return new LabelledProcess(
        grid.process(),
        cell -> "r" + (cell / side + 1) + "c" + (cell % side + 1),
        (_, move) -> MOVES.get(move),
        /* rewards= */ false,
        grid.transitions().values().length,
        List.of());
  }
}
