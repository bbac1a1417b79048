package io.sparsolve.data;

import io.sparsolve.data.internal.mdp.TransitionFile;
import io.sparsolve.io.ReadOptions;
import java.nio.file.Path;

/**
 * Reads Markov decision processes from a table with the columns {@code state}, {@code action},
 * {@code next_state}, {@code probability}, and {@code cost} or {@code reward}.
 */
public final class ProcessFiles {
  private ProcessFiles() {}

  /** Reads a process whose probabilities sum to 1 for each action. */
  public static NamedProcess read(Path file) {
    return read(file, ReadOptions.defaults(), /* normalise= */ false);
  }

  /** With {@code normalise}, the probabilities are weights, such as counts, of any positive sum. */
  public static NamedProcess read(Path file, ReadOptions options, boolean normalise) {
    return TransitionFile.read(file, options, normalise);
  }
}
