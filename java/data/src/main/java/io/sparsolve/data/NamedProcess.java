package io.sparsolve.data;

import io.sparsolve.mdp.DecisionProcess;
import java.util.List;

/** A decision process with the names that its file gives to states and actions. */
public interface NamedProcess {
  /** Returns the process, for {@link io.sparsolve.mdp.Mdp}. */
  DecisionProcess process();

  /** Returns the name of a state. */
  String state(int state);

  /** Returns the name of an action, counted within its state. It is empty for a policy's −1. */
  String action(int state, int action);

  /** Says whether the file holds rewards, and not costs. */
  boolean rewards();

  /** Returns the number of stored probabilities. */
  int transitions();

  /** Returns the assumptions made in reading the file that its user should hear of. */
  List<String> notes();
}
