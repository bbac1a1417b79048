package io.sparsolve.spark;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** One row of a {@link SparkMatrix}, with its label or NaN for none. Arrays are not copied. */
public final class SparkSample implements Serializable {
  private static final long serialVersionUID = 1;

  private final double label;
  private final int columns;
  private final int @Nullable [] indices;
  private final double[] values;

  private SparkSample(double label, int columns, int @Nullable [] indices, double[] values) {
    this.label = label;
    this.columns = columns;
    this.indices = indices;
    this.values = values;
  }

  /** Returns a row with a value for every column. */
  public static SparkSample dense(double label, double[] values) {
    return new SparkSample(label, values.length, null, values);
  }

  /** Returns a row of so many columns that is zero but at the indices, which count from 0. */
  public static SparkSample sparse(double label, int columns, int[] indices, double[] values) {
    return new SparkSample(label, columns, indices, values);
  }

  /** Returns the label, or NaN. */
  public double label() {
    return label;
  }

  /** Returns the length of the row. */
  public int columns() {
    return columns;
  }

  /** Returns the columns of the values, or null for a dense row. */
  public int @Nullable [] indices() {
    return indices;
  }

  /** Returns the stored values. */
  public double[] values() {
    return values;
  }
}
