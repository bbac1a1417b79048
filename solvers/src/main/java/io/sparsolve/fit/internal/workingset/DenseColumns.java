package io.sparsolve.fit.internal.workingset;

import io.sparsolve.fit.internal.objective.Curvature;
import io.sparsolve.fit.internal.objective.Design;
import io.sparsolve.internal.engine.Block;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A working set that stays on the backend. The host sees only inner products of its columns: all of
 * them while that is affordable, and otherwise those within each strip.
 */
final class DenseColumns implements WorkingColumns {
  /** A Hessian that stays valid is worth more columns than one that every Newton step replaces. */
  private static final int MOST_WITH_FIXED_GRAM = 3072;

  private static final int MOST_WITH_CHANGING_GRAM = 768;

  private final ColumnPanel panel;
  private final GramQuadratic gram = new GramQuadratic();
  private final int mostWithGram;
  private final Block moved;
  private final Block scratch;
  private @Nullable Quadratic current;

  DenseColumns(Design design, boolean fixedWeights, boolean alwaysGram) {
    panel = new ColumnPanel(design);
    mostWithGram =
        alwaysGram
            ? Integer.MAX_VALUE
            : fixedWeights ? MOST_WITH_FIXED_GRAM : MOST_WITH_CHANGING_GRAM;
    moved = panel.newRowVector();
    scratch = panel.newRowVector();
  }

  @Override
  public void keep(int[] kept) {
    if (gram.size() == panel.size()) {
      gram.keep(kept);
    } else {
      gram.clear();
    }
    panel.keep(kept);
    current = null;
  }

  @Override
  public void add(int[] features) {
    panel.add(features);
    current = null;
  }

  @Override
  public double[] products(double[] u) {
    return panel.products(u);
  }

  @Override
  public double[] gradient(double[] r) {
    return panel.gradient(r);
  }

  @Override
  public List<double[]> times(List<double[]> inputs, boolean transposed) {
    return panel.times(inputs, transposed);
  }

  @Override
  public double offset(int slot) {
    return panel.offset(slot);
  }

  @Override
  public void weigh(Curvature curvature, int ofClass) {
    panel.weigh(curvature.diagonal(ofClass));
    gram.clear();
    current = null;
  }

  @Override
  public Quadratic quadratic() {
    if (current == null) {
      current =
          panel.size() > mostWithGram ? new StripQuadratic(panel, moved, scratch) : completeGram();
    }
    return current;
  }

  @Override
  public long sweepCost() {
    return panel.size() * (panel.size() > mostWithGram ? 2L * moved.rows() : panel.size());
  }

  @Override
  public void close() {
    panel.close();
  }

  private Quadratic completeGram() {

    gram.reserve(panel.size());
    while (gram.size() < panel.size()) {
      int count = Math.min(ColumnPanel.STRIP, panel.size() - gram.size());
      gram.extend(count, panel.hessian(0, gram.size(), count));
    }
    return gram;
  }
}
