package io.sparsolve.checks.internal;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.kernel.CodeKernels;
import io.sparsolve.internal.kernel.SparseCodes;
import java.util.List;
import java.util.function.BiConsumer;

final class CodeChecks implements CheckSuite {
  /** The sizes of a dictionary and its codes. */
  record Sizes(int rows, int atoms, int slots, int signals) {
    static final List<Sizes> AWKWARD =
        List.of(
            new Sizes(13, 67, 5, 40),
            new Sizes(1, 1, 1, 1),
            new Sizes(270, 3, 3, 5),
            new Sizes(3, 4, 2, 300),
            new Sizes(4, 6, 2, 0));

    static final List<Sizes> LARGE = List.of(new Sizes(33, 67, 5, 60_013));

    static CrossCheck check(String name, BiConsumer<Trial, Sizes> body) {
      return new CrossCheck(
          name,
          trial -> (trial.isLarge() ? LARGE : AWKWARD).forEach(sizes -> body.accept(trial, sizes)));
    }

    /** Returns codes of every length from empty to full, with their atoms in no order. */
    SparseCodes codes(Trial trial) {
      int[] counts = trial.random().ints(signals, 0, slots + 1).toArray();
      int[] used = new int[slots * signals];
      double[] values = new double[slots * signals];
      for (int j = 0; j < signals; j++) {
        int[] picked = trial.random().ints(0, atoms).distinct().limit(counts[j]).toArray();
        for (int slot = 0; slot < picked.length; slot++) {
          used[j * slots + slot] = picked[slot];
          values[j * slots + slot] = trial.random().nextGaussian();
        }
      }
      SparseCodes codes = SparseCodes.allocate(trial.workspace(), slots, signals);
      codes.counts().write(counts);
      codes.atoms().write(used);
      codes.values().write(values);
      return codes;
    }
  }

  @Override
  public List<CrossCheck> checks() {
    return List.of(
        Sizes.check("code.synthesise", CodeChecks::synthesise),
        Sizes.check("code.scatter", CodeChecks::scatter),
        Sizes.check("code.select", CodeChecks::select),
        Sizes.check("code.change", CodeChecks::change),
        Sizes.check("code.copy", CodeChecks::copy),
        Sizes.check("code.drop", CodeChecks::drop));
  }

  private static void synthesise(Trial trial, Sizes sizes) {
    Block dictionary = trial.gaussian(sizes.rows(), sizes.atoms());
    for (boolean added : new boolean[] {false, true}) {
      Block addend = added ? trial.gaussian(sizes.rows(), sizes.signals()) : null;
      Block out = trial.output(sizes.rows(), sizes.signals());
      trial.kernels(CodeKernels.class).synthesise(addend, -2, dictionary, sizes.codes(trial), out);
      trial.agree(out);
    }
  }

  private static void scatter(Trial trial, Sizes sizes) {
    Block dense = trial.gaussian(sizes.atoms(), sizes.signals());
    trial.kernels(CodeKernels.class).scatter(0.7, sizes.codes(trial), dense);
    trial.agree(dense);
  }

  private static void select(Trial trial, Sizes sizes) {
    for (double threshold : new double[] {0, 1.5}) {
      // Halves make ties, both among the entries and with the threshold.
      Block dense =
          trial.block(
              sizes.atoms(),
              sizes.signals(),
              () ->
                  trial.random().nextInt(50) == 0
                      ? Double.NaN
                      : Math.rint(2 * trial.random().nextGaussian()) / 2);
      SparseCodes codes = sizes.codes(trial);
      trial.kernels(CodeKernels.class).select(dense, threshold, 2, codes);
      identical(trial, codes);
    }
  }

  private static void change(Trial trial, Sizes sizes) {
    Block out = trial.output(3, sizes.signals());
    trial.kernels(CodeKernels.class).change(sizes.codes(trial), sizes.codes(trial), out);
    trial.agree(out);
  }

  private static void copy(Trial trial, Sizes sizes) {
    for (boolean all : new boolean[] {false, true}) {
      Block when = all ? null : trial.sparse(1, sizes.signals(), 0.7);
      SparseCodes target = sizes.codes(trial);
      trial.kernels(CodeKernels.class).copy(when, sizes.codes(trial), target);
      identical(trial, target);
    }
  }

  private static void drop(Trial trial, Sizes sizes) {
    SparseCodes codes = sizes.codes(trial);
    trial.kernels(CodeKernels.class).drop(trial.sparse(1, sizes.atoms(), 0.4), codes);
    identical(trial, codes);
  }

  private static void identical(Trial trial, SparseCodes codes) {
    trial.identical("counts", codes.counts().toArray());
    trial.identical("atoms", codes.atoms().toArray());
    trial.identical(codes.values());
  }
}
