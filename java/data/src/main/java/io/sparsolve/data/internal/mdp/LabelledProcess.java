package io.sparsolve.data.internal.mdp;

import io.sparsolve.data.NamedProcess;
import io.sparsolve.mdp.DecisionProcess;
import java.util.List;
import java.util.function.IntFunction;

/** What a reader of decision processes returns. */
public record LabelledProcess(
    DecisionProcess process,
    IntFunction<String> stateNames,
    ActionNames actionNames,
    boolean rewards,
    int transitions,
    List<String> notes)
    implements NamedProcess {
  /** Names an action, which is counted within its state. */
  public interface ActionNames {
    String of(int state, int action);
  }

  @Override
  public String state(int state) {
    return stateNames.apply(state);
  }

  @Override
  public String action(int state, int action) {
    return action < 0 ? "" : actionNames.of(state, action);
  }
}
