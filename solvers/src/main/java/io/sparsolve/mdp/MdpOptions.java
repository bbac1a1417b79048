package io.sparsolve.mdp;

import io.sparsolve.InvalidInputException;
import java.util.OptionalInt;

/** How {@link Mdp} solves a process. Instances are immutable. */
public final class MdpOptions {
  private final MdpMethod method;
  private final double failureProbability;
  private final OptionalInt horizon;

  private MdpOptions(MdpMethod method, double failureProbability, OptionalInt horizon) {
    this.horizon = horizon;
    this.method = method;
    this.failureProbability = failureProbability;
  }

  /** Returns the method {@link MdpMethod#AUTO} and a failure probability of 0.01. */
  public static MdpOptions defaults() {
    return new MdpOptions(MdpMethod.AUTO, 0.01, OptionalInt.empty());
  }

  /** Chooses the algorithm. */
  public MdpOptions withMethod(MdpMethod method) {
    return new MdpOptions(method, failureProbability, horizon);
  }

  /** Sets the most that the chance may be of a sampled method's error exceeding its bound. */
  public MdpOptions withFailureProbability(double probability) {
    if (!(probability > 0 && probability < 1)) {
      throw new InvalidInputException(
          "the failure probability must lie between 0 and 1, not " + probability);
    }
    return new MdpOptions(method, probability, horizon);
  }

  /** Ends the process after this many stages, with the value 0. Each stage has its own policy. */
  public MdpOptions withHorizon(int stages) {
    if (stages < 1) {
      throw new InvalidInputException("the horizon must be at least 1, not " + stages);
    }
    return new MdpOptions(method, failureProbability, OptionalInt.of(stages));
  }

  /** Returns the number of stages, if there is a last one. */
  public OptionalInt horizon() {
    return horizon;
  }

  /** Returns the algorithm. */
  public MdpMethod method() {
    return method;
  }

  /** Returns the failure probability of the sampled methods. */
  public double failureProbability() {
    return failureProbability;
  }
}
