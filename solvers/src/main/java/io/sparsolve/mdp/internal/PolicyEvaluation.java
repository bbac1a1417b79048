package io.sparsolve.mdp.internal;

import io.sparsolve.internal.driver.Driver;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.VectorKernels;
import java.util.Arrays;

/**
 * Moves v towards the values of the greedy policy, as far as is worth it before the next backup.
 *
 * <p>Sweeps v = c + γPv do this. They shrink the span of the residual as fast as the chain mixes,
 * which for a chain with cycles or several closed classes is only by γ. Stronger solvers are then
 * tried, each once the sweeps have cost about as much as it would.
 */
final class PolicyEvaluation {
  private static final int SWEEPS_PER_CHECK = 4;
  private static final int LEAST_SWEEP_LIMIT = 8;
  private static final int MOST_SWEEPS = 64;

  /** The residual to leave, as a share of what the last backup gained by changing the policy. */
  private static final double FORCING = 0.05;

  /** A step of elimination takes about as long as this many entries of a sweep. */
  private static final int ELIMINATION_SLOWDOWN = 16;

  /** Elimination's set-up, in sweeps. */
  private static final int ELIMINATION_OVERHEAD = 128;

  /** Steps of elimination that are too few to be worth refusing. */
  private static final long FREE_WORK = 1 << 20;

  /** Decides when to try a solver, in units of sweeps. */
  private static final class Account {
    private static final long FIRST_PRICE = 1024;

    private long savings;
    private long price = FIRST_PRICE;
    private long stake = FIRST_PRICE;
    private long successes;

    boolean affordsAfter(long sweeps) {
      savings += sweeps;
      return savings >= price;
    }

    /** The price creeps up even so, since only sweeps and backups are sure to converge. */
    void succeeded(long cost) {
      savings = 0;
      price = cost + SWEEPS_PER_CHECK * successes++;
    }

    void failed() {
      savings = 0;
      stake *= 2;
      price = stake;
    }
  }

  private final CheckedProcess model;
  private final Bellman bellman;
  private final Driver driver;
  private final VectorKernels vectors;
  private final Gmres krylov;
  private final Block correction;
  private final Block saved;
  private final double finalSpan;
  private final Account eliminationAccount = new Account();
  private final Account krylovAccount = new Account();

  private int sweepLimit = 16;
  private boolean started;
  private long directSolves;

  PolicyEvaluation(
      Workspace workspace, CheckedProcess model, Bellman bellman, double tolerance, Driver driver) {
    this.model = model;
    this.bellman = bellman;
    this.driver = driver;
    vectors = workspace.kernels(VectorKernels.class);
    krylov = new Gmres(workspace, bellman.chain(), bellman.discount());
    correction = workspace.block(model.states(), 1);
    saved = workspace.block(model.states(), 1);
    finalSpan = tolerance * (1 - bellman.discount());
  }

  long directSolves() {
    return directSolves;
  }

  /** Evaluates the policy of the last backup, whose residual is uncertain by {@code noise}. */
  void run(double noise) {
    Residual backup = bellman.residual();
    double gain = started ? Math.min(backup.gain(), backup.span()) : backup.span();
    started = true;
    double target = Math.max(FORCING * gain, Math.max(finalSpan, noise));
    int sweeps = 0;
    Residual residual;
    do {
      residual = bellman.sweep(SWEEPS_PER_CHECK);
      sweeps += SWEEPS_PER_CHECK;
    } while (residual.span() > target && sweeps < sweepLimit);
    if (!(residual.span() > target)) {
      return;
    }
    // While the policy is what holds progress back, backups are the better use of the time.
    int wanted = gain > backup.span() / 2 ? sweepLimit / 2 : sweepLimit * 2;
    sweepLimit = Math.clamp(wanted, LEAST_SWEEP_LIMIT, MOST_SWEEPS);
    if (eliminationAccount.affordsAfter(sweeps) && eliminate()) {
      return;
    }
    if (krylovAccount.affordsAfter(sweeps)) {
      accelerate(residual.span(), target);
    }
  }

  /** v += (I − γP)⁻¹r, on the host, unless that fills in too much. */
  private boolean eliminate() {
    long sweepCost = bellman.chain().probabilities().size() + model.states();
    long budget = FREE_WORK + eliminationAccount.stake * sweepCost / ELIMINATION_SLOWDOWN;
    bellman.policyResidual(correction);
    StateElimination elimination =
        new StateElimination(
            model.transitions(), bellman.chain().chosen().toArray(), bellman.discount());
    double[] solution = correction.toArray();
    if (!elimination.solve(solution, budget, driver)) {
      eliminationAccount.failed();
      return false;
    }
    // The constant part may be 1/(1 − γ) times the rest, and would only add rounding.
    double middle = Arrays.stream(solution).average().orElseThrow();
    Arrays.setAll(solution, i -> solution[i] - middle);
    correction.write(solution);
    vectors.combine(1, bellman.values(), 1, correction, bellman.values());
    directSolves++;
    eliminationAccount.succeeded(
        ELIMINATION_OVERHEAD + elimination.work() * ELIMINATION_SLOWDOWN / sweepCost);
    return true;
  }

  /** v += x, with x ≈ (I − γP)⁻¹r from one cycle of GMRES, unless that makes matters worse. */
  private void accelerate(double span, double target) {
    vectors.copy(bellman.values(), saved);
    bellman.policyResidual(correction);
    long sweeps = krylov.solve(correction, span, target / span, driver);
    vectors.combine(1, bellman.values(), 1, correction, bellman.values());
    double reached = bellman.sweep(Gmres.STRIDE).span();
    if (!(reached < span)) {
      vectors.copy(saved, bellman.values());
    }
    if (reached < span / 2) {
      krylovAccount.succeeded(0);
    } else {
      krylovAccount.failed();
    }
    var _ = eliminationAccount.affordsAfter(sweeps);
  }
}
