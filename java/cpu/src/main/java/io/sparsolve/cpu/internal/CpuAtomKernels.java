package io.sparsolve.cpu.internal;

import io.sparsolve.cpu.internal.simd.Loops;
import io.sparsolve.host.internal.HostCodes;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Shapes;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.AtomKernels;
import io.sparsolve.internal.kernel.CodeKernels;
import io.sparsolve.internal.kernel.SparseCodes;

final class CpuAtomKernels implements AtomKernels {
  /** Atom j is in slot {@code slots[k]} of {@code signals[k]}, for k from {@code starts[j]}. */
  private static final class Users {
    final int[] starts;
    final int[] signals;
    final int[] slots;

    Users(HostCodes w, int signalCount, int atoms) {
      starts = new int[atoms + 1];
      for (int signal = 0; signal < signalCount; signal++) {
        for (int slot = 0; slot < w.count(signal); slot++) {
          starts[w.atom(slot, signal) + 1]++;
        }
      }
      for (int atom = 0; atom < atoms; atom++) {
        starts[atom + 1] += starts[atom];
      }
      signals = new int[starts[atoms]];
      slots = new int[starts[atoms]];
      int[] next = starts.clone();
      for (int signal = 0; signal < signalCount; signal++) {
        for (int slot = 0; slot < w.count(signal); slot++) {
          int at = next[w.atom(slot, signal)]++;
          signals[at] = signal;
          slots[at] = slot;
        }
      }
    }
  }

  private final CpuEngine engine;
  private final Workers workers;
  private final Loops loops;

  CpuAtomKernels(CpuEngine engine) {
    this.engine = engine;
    workers = engine.workers();
    loops = engine.loops();
  }

  @Override
  public void moments(Block signals, SparseCodes codes, Block gram, Block cross) {
    AtomKernels.requireMoments(signals.rows(), gram, cross);
    Shapes.require(signals, cross.rows(), codes.signals());
    HostCodes w = HostCodes.of(codes);
    Panel y = Panel.of(signals);
    Panel a = Panel.of(gram);
    Panel b = Panel.of(cross);
    int parts = Math.clamp(signals.size() / Workers.GRAIN, 1, workers.count());
    // Each thread reads every code and owns some atoms, so no sum depends on the thread count.
    workers.run(
        parts,
        part -> {
          int first = (int) ((long) a.columns() * part / parts);
          int end = (int) (a.columns() * (part + 1L) / parts);
          for (int atom = first; atom < end; atom++) {
            a.clear(0, atom, a.rows());
            b.clear(0, atom, b.rows());
          }
          for (int j = 0; j < y.columns(); j++) {
            addSignal(w, j, y, first, end, a, b);
          }
        });
  }

  private void addSignal(HostCodes w, int j, Panel y, int first, int end, Panel a, Panel b) {
    int count = w.count(j);
    for (int slot = 0; slot < count; slot++) {
      int atom = w.atom(slot, j);
      if (atom >= first && atom < end) {
        double value = w.value(slot, j);
        add(value, y.at(0, j), b.at(0, atom), b.rows());
        for (int other = 0; other < count; other++) {
          int row = w.atom(other, j);
          a.set(row, atom, a.get(row, atom) + value * w.value(other, j));
        }
      }
    }
  }

  @Override
  public void sweep(Block gram, Block cross, double damping, Block dictionary) {
    AtomKernels.requireMoments(dictionary.rows(), gram, cross);
    Shapes.same(cross, dictionary);
    Panel a = Panel.of(gram);
    Panel b = Panel.of(cross);
    Panel d = Panel.of(dictionary);
    try (Workspace scratch = engine.call()) {
      Panel direction = Panel.of(scratch.block(d.rows(), 1));
      long sum = direction.address();
      for (int j = 0; j < d.columns(); j++) {
        loops.combine((damping - 1) * a.get(j, j), d.at(0, j), 1, b.at(0, j), sum, d.rows());
        for (int k = 0; k < d.columns(); k++) {
          if (k != j && a.get(k, j) != 0) {
            add(-a.get(k, j), d.at(0, k), sum, d.rows());
          }
        }
        pointAlong(direction, d, j);
      }
    }
  }

  @Override
  public void refit(int powerSteps, Block dictionary, SparseCodes codes, Block residuals) {
    CodeKernels.requireProduct(dictionary, codes, residuals);
    HostCodes w = HostCodes.of(codes);
    Panel d = Panel.of(dictionary);
    Panel r = Panel.of(residuals);
    Users users = new Users(w, codes.signals(), d.columns());
    try (Workspace scratch = engine.call()) {
      Panel direction = Panel.of(scratch.block(d.rows(), 1));
      for (int j = 0; j < d.columns(); j++) {
        addAtom(1, d, j, w, users, r);
        for (int step = 0; step < powerSteps; step++) {
          powerStep(d, j, w, users, r, direction);
        }
        addAtom(-1, d, j, w, users, r);
      }
    }
  }

  private void addAtom(double sign, Panel d, int atom, HostCodes w, Users users, Panel r) {
    for (int k = users.starts[atom]; k < users.starts[atom + 1]; k++) {
      int signal = users.signals[k];
      add(sign * w.value(users.slots[k], signal), d.at(0, atom), r.at(0, signal), d.rows());
    }
  }

  private void powerStep(Panel d, int atom, HostCodes w, Users users, Panel r, Panel direction) {
    direction.clear(0, 0, d.rows());
    for (int k = users.starts[atom]; k < users.starts[atom + 1]; k++) {
      int signal = users.signals[k];
      add(w.value(users.slots[k], signal), r.at(0, signal), direction.address(), d.rows());
    }
    pointAlong(direction, d, atom);
    for (int k = users.starts[atom]; k < users.starts[atom + 1]; k++) {
      int signal = users.signals[k];
      w.set(users.slots[k], signal, atom, loops.dot(r.at(0, signal), d.at(0, atom), d.rows()));
    }
  }

  private void add(double weight, long x, long sum, int length) {
    loops.combine(weight, x, 1, sum, sum, length);
  }

  /** The direction is of the order of the data's square, so it is scaled before it is squared. */
  private static void pointAlong(Panel direction, Panel dictionary, int atom) {
    double largest = 0;
    for (int i = 0; i < direction.rows(); i++) {
      largest = Math.max(largest, Math.abs(direction.get(i, 0)));
    }
    if (largest == 0) {
      return;
    }
    double squares = 0;
    for (int i = 0; i < direction.rows(); i++) {
      double scaled = direction.get(i, 0) / largest;
      squares += scaled * scaled;
    }
    double norm = largest * Math.sqrt(squares);
    for (int i = 0; i < direction.rows(); i++) {
      dictionary.set(i, atom, direction.get(i, 0) / norm);
    }
  }
}
