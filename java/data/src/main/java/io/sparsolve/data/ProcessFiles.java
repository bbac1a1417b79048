package io.sparsolve.data;

import io.sparsolve.data.internal.mdp.GymnasiumTable;
import io.sparsolve.data.internal.mdp.ProcessArrays;
import io.sparsolve.data.internal.mdp.TransitionFile;
import io.sparsolve.io.ReadOptions;
import io.sparsolve.io.internal.format.Format;
import io.sparsolve.io.internal.format.MatrixSource;
import io.sparsolve.io.internal.input.Copies;
import io.sparsolve.io.internal.input.Inputs;
import io.sparsolve.io.internal.output.OutputFile;
import io.sparsolve.io.internal.table.CsvWriter;
import io.sparsolve.mdp.MdpResult;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/**
 * Reads Markov decision processes from a table with the columns {@code state}, {@code action},
 * {@code next_state}, {@code probability}, and {@code cost} or {@code reward}; from the arrays
 * {@code P} and {@code R} of a .npz or .mat file; or from Gymnasium's table as JSON.
 */
public final class ProcessFiles {
  /** The place of the actions among the three axes of P. */
  public enum Axes {
    /** Whichever order gives sums of 1. */
    AUTO,
    /** Actions, states, next states. */
    ACTION_FIRST,
    /** States, actions, next states. */
    ACTION_SECOND,
    /** States, next states, actions. */
    ACTION_LAST
  }

  private ProcessFiles() {}

  /** Reads a process whose probabilities sum to 1 for each action. */
  public static NamedProcess read(Path file) {
    return read(file, ReadOptions.defaults(), /* normalise= */ false);
  }

  /** With {@code normalise}, the probabilities are weights, such as counts, of any positive sum. */
  public static NamedProcess read(Path file, ReadOptions options, boolean normalise) {
    return read(file, options, normalise, Axes.AUTO);
  }

  /**
   * Also gives the order of P's axes, which its shape does not show with as many actions as states.
   */
  public static NamedProcess read(Path file, ReadOptions options, boolean normalise, Axes axes) {
    MatrixSource source = MatrixSource.parse(file.toString());
    try {
      return Copies.during(
          () -> {
            Format format = Format.detect(source.path());
            if (format == Format.NPZ || format == Format.MAT) {
              return ProcessArrays.read(source.path(), format, axes, normalise);
            } else if (GymnasiumTable.recognises(source.path())) {
              return GymnasiumTable.read(source.path(), normalise);
            }
            return TransitionFile.read(source.path(), source.ofTable(options), normalise);
          });
    } catch (IOException e) {
      throw Inputs.failure(source, e);
    }
  }

  /**
   * Writes a table of state, action and value. With {@code staged}, as for a finite horizon, a
   * column of stages comes first, and the stages follow one another from 1.
   */
  public static void writePolicy(Path file, NamedProcess named, MdpResult result, boolean staged) {
    List<String> header = List.of("stage", "state", "action", "value").subList(staged ? 0 : 1, 4);
    CsvWriter.write(
        OutputFile.prepare(file, List.of()),
        header,
        csv -> {
          for (int stage = 0; stage < result.stages(); stage++) {
            int[] policy = result.policyAt(stage);
            double[] values = result.valuesAt(stage);
            for (int i = 0; i < values.length; i++) {
              (staged ? csv.text(Integer.toString(stage + 1)) : csv)
                  .text(named.state(i))
                  .text(named.action(i, policy[i]))
                  .number(values[i])
                  .endRow();
            }
          }
        });
  }
}
