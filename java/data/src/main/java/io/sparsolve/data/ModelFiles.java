package io.sparsolve.data;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import io.sparsolve.fit.Loss;
import io.sparsolve.fit.PathResult;
import io.sparsolve.io.internal.input.Copies;
import io.sparsolve.io.internal.output.OutputFile;
import io.sparsolve.io.internal.table.CsvWriter;
import io.sparsolve.io.internal.table.TimeColumn;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;

/** Writes and reads a {@link LinearModel} as JSON. Readers skip the keys that they do not know. */
public final class ModelFiles {
  /** Raised only by a change that would make an older reader predict wrongly. */
  static final int VERSION = 2;

  private static final int ALWAYS_LISTED = 1000;

  private ModelFiles() {}

  /** Reads a model, or raises {@link io.sparsolve.InvalidInputException} with the cause. */
  public static LinearModel read(Path file) {
    return Copies.during(() -> ModelReader.read(file));
  }

  /** Writes a model. The file appears whole or not at all. */
  public static void write(Path file, LinearModel model) {
    write(file, model, Map.of());
  }

  /** Writes a model with numbers, flags and words about its training, for people to read. */
  public static void write(Path file, LinearModel model, Map<String, ?> training) {
    OutputFile.prepare(file, List.of()).writeText(writer -> write(writer, model, training));
  }

  /**
   * Writes a path as a table, with a row for each weight. After the weight come the intercepts, and
   * the coefficients that are anywhere not zero or are among the first thousand.
   */
  public static void writePath(Path file, Dataset data, PathResult path) {
    double[] weights = path.weights();
    List<String> names = data.model(path).coefficientNames();
    BitSet listed = new BitSet();
    listed.set(0, Math.min(names.size(), ALWAYS_LISTED));
    for (int k = 0; k < weights.length; k++) {
      double[] w = path.coefficientsAt(k);
      IntStream.range(0, w.length).filter(j -> w[j] != 0).forEach(listed::set);
    }
    List<String> header = new ArrayList<>(List.of("(weight)"));
    header.addAll(
        path.intercepts().length == 1
            ? List.of("(intercept)")
            : data.classes().stream().map(label -> label + ":(intercept)").toList());
    listed.stream().mapToObj(names::get).forEach(header::add);
    CsvWriter.write(
        OutputFile.prepare(file, List.of()),
        header,
        csv -> {
          for (int k = 0; k < weights.length; k++) {
            csv.number(weights[k]);
            for (double b : path.interceptsAt(k)) {
              csv.number(b);
            }
            double[] w = path.coefficientsAt(k);
            for (int j : listed.stream().toArray()) {
              csv.number(w[j]);
            }
            csv.endRow();
          }
        });
  }

  private static void write(Writer writer, LinearModel model, Map<String, ?> training)
      throws IOException {
    try (JsonGenerator json = new JsonFactory().createGenerator(writer).useDefaultPrettyPrinter()) {
      json.writeStartObject();
      // A model that version 1 can hold is written as such, so that older readers still open it.
      boolean plain =
          (model.loss() == Loss.SQUARED || model.loss() == Loss.LOGISTIC)
              && model.offsetName().isEmpty();
      json.writeNumberField("format_version", plain ? 1 : VERSION);
      json.writeStringField("loss", model.loss().name().toLowerCase(Locale.ROOT));
      if (!model.targetName().isEmpty()) {
        json.writeStringField("target", model.targetName());
      }
      if (!model.classes().isEmpty()) {
        writeStrings(json, "classes", model.classes());
      }
      if (!model.offsetName().isEmpty()) {
        json.writeStringField("offset", model.offsetName());
      }
      if (model.loss() == Loss.MULTINOMIAL) {
        json.writeFieldName("intercepts");
        json.writeArray(model.intercepts(), 0, model.classes().size());
      } else {
        json.writeNumberField("intercept", model.intercept());
      }
      json.writeFieldName("coefficients");
      double[] w = model.coefficients();
      json.writeArray(w, 0, w.length);
      writeSchema(json, model.schema());
      json.writeObjectFieldStart("training");
      for (Map.Entry<String, ?> fact : training.entrySet()) {
        Object value = fact.getValue();
        if (value instanceof Number || value instanceof Boolean) {
          json.writeObjectField(fact.getKey(), value);
        } else {
          json.writeStringField(fact.getKey(), String.valueOf(value).toLowerCase(Locale.ROOT));
        }
      }
      json.writeEndObject();
      json.writeEndObject();
      json.writeRaw('\n');
    }
  }

  private static void writeSchema(JsonGenerator json, Schema schema) throws IOException {
    if (!schema.columns().isEmpty()) {
      writeStrings(json, "features", schema.featureNames());
      json.writeArrayFieldStart("columns");
      for (InputColumn column : schema.columns()) {
        json.writeStartObject();
        json.writeStringField("name", column.name());
        if (column.isCategorical()) {
          writeStrings(json, "levels", column.levels());
          json.writeBooleanField("baseline", column.baseline());
        } else if (column.dates() != null) {
          json.writeStringField("dates", TimeColumn.label(column.dates()));
        }
        json.writeEndObject();
      }
      json.writeEndArray();
    }
    json.writeBooleanField("named", schema.named());
    json.writeNumberField("source_columns", schema.sourceWidth());
    json.writeBooleanField("zero_based", schema.zeroBased());
    json.writeBooleanField("libsvm", schema.base() != Schema.NO_BASE);
  }

  private static void writeStrings(JsonGenerator json, String key, List<String> values)
      throws IOException {
    json.writeFieldName(key);
    json.writeArray(values.toArray(String[]::new), 0, values.size());
  }
}
