package io.sparsolve.ipad.internal;

import io.sparsolve.HostMatrix;
import io.sparsolve.InvalidInputException;
import io.sparsolve.Prox;
import io.sparsolve.Status;
import io.sparsolve.internal.driver.Driver;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.ipad.Coupling;
import io.sparsolve.ipad.InnerScheme;
import io.sparsolve.ipad.IpadResult;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** An IPAD problem whose H, and perhaps its inner schemes, are a user's code on the host. */
public final class HostProblem {
  private final Workspace workspace;
  private final Coupling coupling;
  private final double[][] point;
  private final List<Part> parts = new ArrayList<>();
  private final List<Supplier<Move>> updates = new ArrayList<>();

  public HostProblem(Workspace workspace, Coupling coupling, int blocks) {
    this.workspace = workspace;
    this.coupling = coupling;
    point = new double[blocks][];
  }

  /** Adds the next block. Without a criterion it takes prox-linear steps. */
  public void add(
      HostMatrix start,
      Prox function,
      @Nullable Criterion criterion,
      @Nullable InnerScheme scheme) {
    int index = parts.size();
    if (!Arrays.stream(start.toArray()).allMatch(Double::isFinite)) {
      throw new InvalidInputException("the start of block " + index + " is not finite");
    }
    Part part = new Part(index, workspace.copyOf(workspace.matrix(start)), function);
    part.makeFeasible();
    point[index] = part.x.toArray();
    parts.add(part);
    InnerSolver<Block> adapted = scheme == null ? null : onHost(scheme);
    updates.add(
        () -> {
          double correction = part.correction;
          Move move =
              criterion == null ? Palm.step(part) : InexactStep.take(part, criterion, adapted);
          point[index] = part.x.toArray();
          return move.stretched(correction);
        });
  }

  public IpadResult solve(Driver driver) {
    Alternation alternation = new Alternation(updates, this::objective, objective());
    double tolerance = driver.settings().tolerance().orElse(Alternation.TOLERANCE);
    Status status = driver.run("ipad", alternation, tolerance, Alternation.STEP_LIMIT);
    List<HostMatrix> blocks = parts.stream().map(part -> part.x.toHost()).toList();
    return new IpadSolution(blocks, alternation.objective(), driver.finish("ipad", status));
  }

  private InnerSolver<Block> onHost(InnerScheme scheme) {
    return (eta, step, u) -> {
      double[] entries = u.toArray();
      scheme.advance(point, eta, step, entries);
      u.write(entries);
    };
  }

  private double objective() {
    double sum = coupling.value(point);
    for (Part part : parts) {
      sum += part.penalty(part.x);
    }
    return sum;
  }

  private final class Part extends DenseSubproblem {
    private final int index;
    private final double[] slope;
    private double correction = 1;

    Part(int index, Block x, Prox function) {
      super(workspace, x, function);
      this.index = index;
      slope = new double[Math.toIntExact(x.size())];
    }

    @Override
    public double lipschitz() {
      double constant = coupling.lipschitz(point, index);
      if (!(constant >= 0) || Double.isInfinite(constant)) {
        throw new InvalidInputException(
            "the Lipschitz constant of block " + index + " is " + constant);
      }
      return correction * constant;
    }

    @Override
    public void raiseLipschitz(double factor) {
      correction *= factor;
    }

    @Override
    public void forward(Block u, double eta, double tau, Block v) {
      double[][] moved = pointAt(u);
      Arrays.fill(slope, 0);
      coupling.gradient(moved, index, slope);
      for (int k = 0; k < slope.length; k++) {
        double entry = moved[index][k];
        slope[k] = entry - (slope[k] + eta * (entry - point[index][k])) / tau;
      }
      v.write(slope);
    }

    @Override
    public double decrease(Block to) {
      double smooth = coupling.value(point);
      double penalty = penalty(x);
      double roundoff = 4 * x.precision().epsilon() * (Math.abs(smooth) + Math.abs(penalty));
      return smooth - coupling.value(pointAt(to)) + penalty - penalty(to) + roundoff;
    }

    private double[][] pointAt(Block u) {
      double[][] moved = point.clone();
      moved[index] = u.toArray();
      return moved;
    }
  }
}
