package io.sparsolve.dictionary.internal;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.CodeKernels;
import io.sparsolve.internal.kernel.DenseKernels;
import io.sparsolve.internal.kernel.ReductionKernels;
import io.sparsolve.internal.kernel.SparseCodes;
import io.sparsolve.internal.kernel.VectorKernels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Finds the atoms that would be missed least, and replaces them in a way that can be undone. */
final class WeakAtoms {
  /** An atom is weak below this share of the median worth. */
  private static final double WEAK = 0.5;

  /** One in this many atoms is replaced at a time, since one bad choice undoes the whole trial. */
  private static final int ONE_IN = 64;

  private static final double SAME_COHERENCE = 1e-6;

  private final Factorisation model;
  private final AtomStep step;
  private final CodeKernels codes;
  private final VectorKernels vectors;
  private final Block savedDictionary;
  private final SparseCodes savedCodes;
  private final Block padded;
  private final Block row;

  WeakAtoms(Factorisation model, AtomStep step) {
    this.model = model;
    this.step = step;
    Workspace workspace = model.workspace;
    int atoms = model.dictionary.columns();
    codes = workspace.kernels(CodeKernels.class);
    vectors = workspace.kernels(VectorKernels.class);
    savedDictionary = workspace.block(model.dictionary.rows(), atoms);
    savedCodes = SparseCodes.allocate(workspace, model.goal.slots(), model.signals.columns());
    padded = workspace.block(atoms + 1, atoms);
    row = workspace.block(1, atoms);
  }

  /** Takes weak atoms out of the codes and reseeds them. Says whether there were any. */
  boolean replace() {
    int[] weak = find();
    if (weak.length == 0) {
      return false;
    }
    vectors.copy(model.dictionary, savedDictionary);
    codes.copy(null, model.codes, savedCodes);
    double[] marks = new double[row.columns()];
    for (int atom : weak) {
      marks[atom] = 1;
    }
    row.write(marks);
    codes.drop(row, model.codes);
    step.reseed(weak);
    return true;
  }

  void undo() {
    vectors.copy(savedDictionary, model.dictionary);
    codes.copy(null, savedCodes, model.codes);
  }

  /** An atom's worth is the part of its energy that its nearest neighbour could not take over. */
  private int[] find() {
    double[] energies = step.energies();
    double[] coherences = coherences();
    double[] worth = new double[energies.length];
    Arrays.setAll(worth, j -> energies[j] * (1 - coherences[j] * coherences[j]));
    int[] order =
        IntStream.range(0, worth.length)
            .filter(j -> energies[j] > 0)
            .boxed()
            .sorted(Comparator.comparingDouble(j -> worth[j]))
            .mapToInt(j -> j)
            .toArray();
    List<Integer> weak = new ArrayList<>();
    for (int atom : order) {
      if (weak.size() > worth.length / ONE_IN
          || worth[atom] >= WEAK * worth[order[order.length / 2]]) {
        break;
      }
      // Twins are each other's nearest neighbour, and one of them must stay.
      if (weak.stream()
          .noneMatch(j -> Math.abs(coherences[j] - coherences[atom]) < SAME_COHERENCE)) {
        weak.add(atom);
      }
    }
    return weak.stream().mapToInt(j -> j).toArray();
  }

  private double[] coherences() {
    Block d = model.dictionary;
    Block gram = padded.reshape(d.columns(), d.columns());
    model.workspace.kernels(DenseKernels.class).multiply(1, d.transpose(), d, 0, gram);
    // With one more row, the diagonal of a packed square matrix is the first row.
    vectors.fill(0, padded.row(0));
    model
        .workspace
        .kernels(ReductionKernels.class)
        .reduce(ReductionKernels.Reduction.MAX_ABS, gram, row);
    return row.toArray();
  }
}
