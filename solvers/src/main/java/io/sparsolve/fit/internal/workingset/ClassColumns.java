package io.sparsolve.fit.internal.workingset;

import io.sparsolve.fit.internal.objective.Curvature;
import io.sparsolve.fit.internal.objective.Design;
import io.sparsolve.fit.internal.objective.Vectors;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The working set of a multinomial model: one set of columns for each class. Steps within a class
 * use that class's own quadratic, and passing to another class takes a product with each of the
 * two. The iterates are exactly those of coordinate descent on the whole Hessian.
 */
final class ClassColumns implements WorkingColumns, Quadratic {
  private final List<WorkingColumns> classes;
  private final int rows;
  private final int features;

  /** The slots of each class's columns, in their order there. */
  private final int[][] slots;

  private final Quadratic[] quadratics;

  /** Each class's moves that {@link #moved} does not hold yet. */
  private final double[][] pending;

  private int[] classOf = {};
  private int[] positionOf = {};
  private int[] order = {};
  private double[] gradient = {};
  private double[] moved = {};
  private final BitSet unflushed = new BitSet();

  /** The classes whose own quadratics have the right slopes. */
  private final BitSet current = new BitSet();

  private @Nullable Curvature curvature;

  ClassColumns(Design design, List<WorkingColumns> classes) {
    this.classes = classes;
    rows = design.rows();
    features = design.columns();
    slots = new int[classes.size()][0];
    quadratics = new Quadratic[classes.size()];
    pending = new double[classes.size()][0];
  }

  @Override
  public void keep(int[] kept) {
    int[] newSlot = new int[classOf.length];
    Arrays.fill(newSlot, -1);
    for (int k = 0; k < kept.length; k++) {
      newSlot[kept[k]] = k;
    }
    for (int c = 0; c < slots.length; c++) {
      int[] own = slots[c];
      int[] positions = WorkingSet.survivors(own.length, at -> newSlot[own[at]] < 0);
      classes.get(c).keep(positions);
      slots[c] = Arrays.stream(positions).map(at -> newSlot[own[at]]).toArray();
    }
    index();
  }

  @Override
  public void add(int[] unknowns) {
    int size = classOf.length;
    for (int c = 0; c < slots.length; c++) {
      int own = c;
      int[] added =
          IntStream.range(0, unknowns.length).filter(k -> unknowns[k] / features == own).toArray();
      if (added.length > 0) {
        classes.get(c).add(Arrays.stream(added).map(k -> unknowns[k] % features).toArray());
        slots[c] =
            IntStream.concat(Arrays.stream(slots[c]), Arrays.stream(added).map(k -> size + k))
                .toArray();
      }
    }
    index();
  }

  @Override
  public double[] products(double[] u) {
    double[] products = new double[rows * slots.length];
    for (int c = 0; c < slots.length; c++) {
      addProducts(c, Vectors.pick(u, slots[c]), products);
    }
    return products;
  }

  @Override
  public double[] gradient(double[] r) {
    double[] sums = new double[classOf.length];
    for (int c = 0; c < slots.length; c++) {
      double[] own =
          slots[c].length == 0 ? new double[0] : classes.get(c).gradient(Vectors.part(r, c, rows));
      for (int at = 0; at < own.length; at++) {
        sums[slots[c][at]] = own[at];
      }
    }
    return sums;
  }

  @Override
  public double offset(int slot) {
    return classes.get(classOf[slot]).offset(positionOf[slot]);
  }

  @Override
  public void weigh(Curvature curvature, int ofClass) {
    this.curvature = curvature;
    for (int c = 0; c < slots.length; c++) {
      classes.get(c).weigh(curvature, c);
    }
  }

  @Override
  public Quadratic quadratic() {
    Arrays.setAll(quadratics, c -> classes.get(c).quadratic());
    return this;
  }

  @Override
  public void start(double[] gradient) {
    this.gradient = gradient;
    moved = new double[rows * slots.length];
    Arrays.setAll(pending, c -> new double[slots[c].length]);
    unflushed.clear();
    for (int c = 0; c < slots.length; c++) {
      quadratics[c].start(Vectors.pick(gradient, slots[c]));
    }
    current.set(0, slots.length);
  }

  @Override
  public double diagonal(int k) {
    return quadratics[classOf[k]].diagonal(positionOf[k]);
  }

  @Override
  public double slope(int k) {
    if (!current.get(classOf[k])) {
      refresh(classOf[k]);
    }
    return quadratics[classOf[k]].slope(positionOf[k]);
  }

  @Override
  public void move(int k, double delta) {
    int c = classOf[k];
    boolean wasCurrent = current.get(c);
    if (wasCurrent) {
      quadratics[c].move(positionOf[k], delta);
    }
    pending[c][positionOf[k]] += delta;
    unflushed.set(c);
    current.clear();
    current.set(c, wasCurrent);
  }

  @Override
  public void multiply(double[] v, int[] listed, int count, double[] out) {
    double[] image = gradient(Objects.requireNonNull(curvature).times(products(v)));
    System.arraycopy(image, 0, out, 0, image.length);
  }

  @Override
  public int slotAt(int position) {
    return order[position];
  }

  @Override
  public long sweepCost() {
    return 2L * rows * classOf.length + classes.stream().mapToLong(WorkingColumns::sweepCost).sum();
  }

  @Override
  public void close() {
    classes.forEach(WorkingColumns::close);
  }

  private void refresh(int c) {
    for (int other = unflushed.nextSetBit(0); other >= 0; other = unflushed.nextSetBit(other + 1)) {
      addProducts(other, pending[other], moved);
      Arrays.fill(pending[other], 0);
    }
    unflushed.clear();
    double[] slopes = classes.get(c).gradient(Objects.requireNonNull(curvature).times(moved, c));
    Vectors.add(1, Vectors.pick(gradient, slots[c]), slopes, slopes.length);
    quadratics[c].start(slopes);
    current.set(c);
  }

  private void addProducts(int c, double[] own, double[] products) {
    if (Vectors.nonzeros(own) > 0) {
      double[] part = classes.get(c).products(own);
      for (int i = 0; i < rows; i++) {
        products[c * rows + i] += part[i];
      }
    }
  }

  private void index() {
    order = Arrays.stream(slots).flatMapToInt(Arrays::stream).toArray();
    classOf = new int[order.length];
    positionOf = new int[order.length];
    for (int c = 0; c < slots.length; c++) {
      for (int at = 0; at < slots[c].length; at++) {
        classOf[slots[c][at]] = c;
        positionOf[slots[c][at]] = at;
      }
    }
  }
}
