package io.sparsolve.internal.kernel;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Shapes;
import io.sparsolve.internal.engine.Workspace;

/** Orthogonal matching pursuit of many signals on one dictionary. */
public interface OmpKernels extends Kernels {
  /** Zero atoms pad a dictionary to a multiple of this, so that no loop over atoms has a tail. */
  int ATOM_MULTIPLE = 128;

  /**
   * A dictionary as the pursuit needs it. The blocks are packed, and may change between calls.
   *
   * @param atoms columns of norm 1 or 0
   * @param norms one row, the norms that the atoms had; the codes are for those atoms
   * @param gram atomsᵀ·atoms, both triangles
   */
  record Dictionary(Block atoms, Block norms, Block gram) {
    public Dictionary {
      Shapes.require(norms, 1, atoms.columns());
      Shapes.require(gram, atoms.columns(), atoms.columns());
      Shapes.check(
          atoms.isPacked() && gram.isPacked() && atoms.columns() % ATOM_MULTIPLE == 0,
          "the dictionary must be packed and padded");
    }

    /** Checks the arguments of {@link Coder#code}. */
    public void requireShapes(Block signals, SparseCodes codes, int slots, int tile) {
      Shapes.require(signals, atoms.rows(), codes.signals());
      Shapes.check(codes.slots() <= slots && codes.signals() <= tile, "the codes are too large");
    }
  }

  /** A pursuit with its scratch memory. */
  interface Coder {
    /** Returns the most signals that one call takes: enough to fill the machine for a moment. */
    int tile();

    /** Unlike most kernels, this may wait for the device, since its length depends on the data. */
    void code(Block signals, OmpRule rule, SparseCodes codes);
  }

  /** Allocates what it takes to give up to {@code slots} atoms to up to {@code signals} signals. */
  Coder prepare(Workspace workspace, Dictionary dictionary, int slots, int signals);

  /** Writes the codes as dense columns, with a row for each atom. */
  void expand(SparseCodes codes, Block out);
}
