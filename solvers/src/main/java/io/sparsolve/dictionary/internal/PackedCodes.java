package io.sparsolve.dictionary.internal;

import io.sparsolve.HostSparseMatrix;
import io.sparsolve.internal.kernel.SparseCodes;
import java.util.Arrays;

/** Codes in host memory, signal after signal, each in the order of its slots. */
final class PackedCodes {
  final int[] counts;
  final int[] atoms;
  final double[] values;

  PackedCodes(int[] counts, int[] atoms, double[] values) {
    this.counts = counts;
    this.atoms = atoms;
    this.values = values;
  }

  static PackedCodes download(SparseCodes codes, int width) {
    int[] counts = codes.counts().toArray();
    int total = Arrays.stream(counts).sum();
    PackedCodes packed = new PackedCodes(counts, new int[total], new double[total]);
    int slots = codes.slots();
    int at = 0;
    for (int first = 0; first < counts.length; first += width) {
      SparseCodes tile = codes.range(first, Math.min(width, counts.length - first));
      int[] atoms = tile.atoms().toArray();
      double[] values = tile.values().toArray();
      for (int j = 0; j < tile.signals(); j++) {
        System.arraycopy(atoms, j * slots, packed.atoms, at, counts[first + j]);
        System.arraycopy(values, j * slots, packed.values, at, counts[first + j]);
        at += counts[first + j];
      }
    }
    return packed;
  }

  void upload(Factorisation model) {
    int slots = model.codes.slots();
    model.codes.counts().write(counts);
    int at = 0;
    for (int first = 0; first < counts.length; first += model.tile) {
      SparseCodes tile = model.codes.range(first, Math.min(model.tile, counts.length - first));
      int[] slotAtoms = new int[slots * tile.signals()];
      double[] slotValues = new double[slotAtoms.length];
      for (int j = 0; j < tile.signals(); j++) {
        System.arraycopy(atoms, at, slotAtoms, j * slots, counts[first + j]);
        System.arraycopy(values, at, slotValues, j * slots, counts[first + j]);
        at += counts[first + j];
      }
      tile.atoms().write(slotAtoms);
      tile.values().write(slotValues);
    }
  }

  /** Says whether every code has room in the slots, and names atoms that exist. */
  boolean fits(int atomCount, int slots, int signals) {
    return counts.length == signals
        && Arrays.stream(counts).allMatch(count -> count >= 0 && count <= slots)
        && Arrays.stream(counts).asLongStream().sum() == atoms.length
        && Arrays.stream(atoms).allMatch(atom -> atom >= 0 && atom < atomCount);
  }

  HostSparseMatrix toMatrix(int atomCount) {
    int[] signals = new int[atoms.length];
    int at = 0;
    for (int j = 0; j < counts.length; j++) {
      Arrays.fill(signals, at, at + counts[j], j);
      at += counts[j];
    }
    return HostSparseMatrix.ofEntries(atomCount, counts.length, atoms, signals, values);
  }
}
