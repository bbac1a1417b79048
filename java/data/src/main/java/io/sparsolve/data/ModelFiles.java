package io.sparsolve.data;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import io.sparsolve.io.internal.input.Copies;
import io.sparsolve.io.internal.output.OutputFile;
import io.sparsolve.io.internal.table.TimeColumn;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Writes and reads a {@link LinearModel} as JSON. Readers skip the keys that they do not know. */
public final class ModelFiles {
  /** Raised only by a change that would make an older reader predict wrongly. */
  static final int VERSION = 1;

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

  private static void write(Writer writer, LinearModel model, Map<String, ?> training)
      throws IOException {
    try (JsonGenerator json = new JsonFactory().createGenerator(writer).useDefaultPrettyPrinter()) {
      json.writeStartObject();
      json.writeNumberField("format_version", VERSION);
      json.writeStringField("loss", model.loss().name().toLowerCase(Locale.ROOT));
      if (!model.targetName().isEmpty()) {
        json.writeStringField("target", model.targetName());
      }
      if (!model.classes().isEmpty()) {
        writeStrings(json, "classes", model.classes());
      }
      json.writeNumberField("intercept", model.intercept());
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
