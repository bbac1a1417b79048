package io.sparsolve.spark.internal;

import io.sparsolve.io.internal.input.Inputs;
import io.sparsolve.spark.SparkSample;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.BooleanType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.UserDefinedType;
import org.jspecify.annotations.Nullable;

/** The rows of a DataFrame as samples. Only this class needs Spark SQL. */
public final class Frames {
  private Frames() {}

  public static JavaRDD<SparkSample> samples(
      Dataset<Row> frame, List<String> features, @Nullable String label) {
    List<Column> selected = new ArrayList<>();
    selected.add(
        label == null ? functions.lit(Double.NaN) : column(frame, label, /* scalar= */ true));
    features.forEach(name -> selected.add(column(frame, name, /* scalar= */ false)));
    Dataset<Row> chosen = frame.select(selected.toArray(Column[]::new));
    ArrayList<String> names = new ArrayList<>(features);
    names.addFirst(label == null ? "" : label);
    return chosen.javaRDD().map(row -> sample(row, names));
  }

  private static Column column(Dataset<Row> frame, String name, boolean scalar) {
    if (!List.of(frame.columns()).contains(name)) {
      throw Inputs.invalid(
          "the DataFrame",
          "there is no column "
              + Inputs.quote(name)
              + "; the columns are "
              + Inputs.quoteAll(List.of(frame.columns())));
    }
    DataType type = frame.schema().apply(name).dataType();
    Column column = functions.col("`" + name.replace("`", "``") + "`");
    if (type instanceof NumericType || type instanceof BooleanType) {
      return column.cast("double");
    } else if (!scalar
        && type instanceof ArrayType array
        && array.elementType() instanceof NumericType) {
      return column.cast("array<double>");
    } else if (!scalar && type instanceof UserDefinedType<?> && type.typeName().equals("vector")) {
      // Unwrapped, MLlib's vectors need none of MLlib's classes.
      return functions.unwrap_udt(column);
    }
    throw Inputs.invalid(
        "the DataFrame",
        "column "
            + Inputs.quote(name)
            + " is of the type "
            + type.simpleString()
            + "; numbers are needed");
  }

  private static SparkSample sample(Row row, List<String> names) {
    IntStream.Builder indices = IntStream.builder();
    DoubleStream.Builder values = DoubleStream.builder();
    boolean sparse = false;
    int width = 0;
    for (int j = 1; j < row.size(); j++) {
      Object cell = present(row.get(j), names.get(j));
      // An unwrapped vector is its kind, of which 0 is sparse, its size, its indices and its
      // values.
      Row vector = cell instanceof Row parts ? parts : null;
      List<?> entries =
          vector != null
              ? vector.getList(3)
              : cell instanceof Double ? List.of(cell) : row.getList(j);
      List<Integer> places = vector != null && vector.getByte(0) == 0 ? vector.getList(2) : null;
      for (int k = 0; k < entries.size(); k++) {
        indices.add(width + (places == null ? k : places.get(k)));
        values.add((Double) present(entries.get(k), names.get(j)));
      }
      sparse |= places != null;
      width += vector != null && places != null ? vector.getInt(1) : entries.size();
    }
    double label = (Double) present(row.get(0), names.getFirst());
    return sparse
        ? SparkSample.sparse(label, width, indices.build().toArray(), values.build().toArray())
        : SparkSample.dense(label, values.build().toArray());
  }

  private static Object present(@Nullable Object value, String name) {
    if (value == null) {
      throw Inputs.invalid(
          "the DataFrame",
          "column " + Inputs.quote(name) + " has a null; leave such rows out with na().drop()");
    }
    return value;
  }
}
