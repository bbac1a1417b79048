package io.sparsolve.data;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import io.sparsolve.fit.Loss;
import io.sparsolve.io.ReadOptions.DateOrder;
import io.sparsolve.io.internal.input.Inputs;
import java.io.CharConversionException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** Parses a model file, and refuses one that contradicts itself. */
final class ModelReader {
  private interface Element<T> {
    T read() throws IOException;
  }

  private final Path file;
  private final JsonParser json;
  private int version = -1;
  private Loss loss = Loss.SQUARED;
  private String target = "";
  private List<String> classes = List.of();
  private double[] intercepts = {};
  private String offset = "";
  private double @Nullable [] coefficients;
  private List<InputColumn> columns = List.of();
  private boolean named;
  private int sourceWidth = -1;
  private boolean zeroBased;
  private boolean libsvm;

  private ModelReader(Path file, JsonParser json) {
    this.file = file;
    this.json = json;
  }

  static LinearModel read(Path file) {

    JsonFactory factory =
        JsonFactory.builder().enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION).build();
    try (InputStream bytes = Inputs.open(file);
        JsonParser json = factory.createParser(bytes)) {
      return new ModelReader(file, json).model();
    } catch (JsonProcessingException e) {
      String place = e.getLocation() == null ? "" : " at line " + e.getLocation().getLineNr();
      throw Inputs.invalid(file, "not a model file: the JSON is damaged or cut short" + place);
    } catch (CharConversionException e) {
      throw Inputs.invalid(file, "not a model file: it is not JSON");
    } catch (IOException e) {
      throw Inputs.failure(file, e);
    }
  }

  private LinearModel model() throws IOException {
    if (json.nextToken() != JsonToken.START_OBJECT) {
      throw Inputs.invalid(file, "not a model file: it is not a JSON object");
    }
    for (String key = json.nextFieldName(); key != null; key = json.nextFieldName()) {
      json.nextToken();
      field(key);
    }
    if (json.nextToken() != null) {
      throw Inputs.invalid(file, "not a model file: something follows the JSON object");
    }
    if (version < 0 || coefficients == null || intercepts.length == 0) {
      throw Inputs.invalid(
          file, "not a model file: it needs format_version, coefficients and intercept");
    }
    int width = sourceWidth < 0 ? coefficients.length / intercepts.length : sourceWidth;
    Schema schema =
        new Schema(
            columns,
            named && !columns.isEmpty(),
            width,
            zeroBased ? 0 : libsvm ? 1 : Schema.NO_BASE);
    if ((long) schema.features() * intercepts.length != coefficients.length) {
      throw Inputs.invalid(
          file, coefficients.length + " coefficients for " + schema.features() + " features");
    }
    if (loss == Loss.MULTINOMIAL
        ? classes.size() != intercepts.length || classes.size() < 2
        : intercepts.length > 1) {
      throw Inputs.invalid(
          file,
          "a multinomial model has an intercept for each of its classes, and any other has one");
    }
    if (loss != Loss.MULTINOMIAL && classes.size() != (loss == Loss.LOGISTIC ? 2 : 0)) {
      throw Inputs.invalid(file, "a logistic model has two classes, and a squared one has none");
    }
    return new LinearModel(schema, loss, target, classes, coefficients, intercepts, offset);
  }

  private void field(String key) throws IOException {
    switch (key) {
      case "format_version" -> version = version();
      case "loss" -> loss = loss(text());
      case "target" -> target = text();
      case "classes" -> classes = list(this::text);
      case "intercept" -> intercepts = new double[] {number()};
      case "intercepts" -> intercepts = numbers();
      case "offset" -> offset = text();
      case "coefficients" -> coefficients = numbers();
      case "columns" -> columns = list(this::column);
      case "named" -> named = flag();
      case "source_columns" -> sourceWidth = count();
      case "zero_based" -> zeroBased = flag();
      case "libsvm" -> libsvm = flag();
      default -> json.skipChildren();
    }
  }

  private Loss loss(String name) {
    return Arrays.stream(Loss.values())
        .filter(known -> known.name().toLowerCase(Locale.ROOT).equals(name))
        .findFirst()
        .orElseThrow(() -> Inputs.invalid(file, "unknown loss " + Inputs.quote(name)));
  }

  private int version() throws IOException {
    int found = count();
    if (found < 1 || found > ModelFiles.VERSION) {
      throw Inputs.invalid(
          file,
          "the model has format_version "
              + found
              + ", and this Sparsolve reads versions 1 to "
              + ModelFiles.VERSION);
    }
    return found;
  }

  private InputColumn column() throws IOException {
    expect(json.currentToken() == JsonToken.START_OBJECT, "a column");
    String name = null;
    List<String> levels = List.of();
    boolean baseline = false;
    DateOrder dates = null;
    for (String key = json.nextFieldName(); key != null; key = json.nextFieldName()) {
      json.nextToken();
      switch (key) {
        case "name" -> name = text();
        case "levels" -> levels = list(this::text);
        case "baseline" -> baseline = flag();
        case "dates" -> dates = dateOrder(text());
        default -> json.skipChildren();
      }
    }
    expect(
        name != null && Set.copyOf(levels).size() == levels.size(), "a name and distinct levels");
    return new InputColumn(Objects.requireNonNull(name), levels, baseline, dates);
  }

  private DateOrder dateOrder(String label) {
    expect(label.matches("ymd|dmy|mdy"), "ymd, dmy or mdy");
    return DateOrder.valueOf(label.toUpperCase(Locale.ROOT));
  }

  private <T> List<T> list(Element<T> element) throws IOException {
    expect(json.currentToken() == JsonToken.START_ARRAY, "a list");
    List<T> values = new ArrayList<>();
    while (json.nextToken() != JsonToken.END_ARRAY) {
      values.add(element.read());
    }
    return values;
  }

  private double[] numbers() throws IOException {
    expect(json.currentToken() == JsonToken.START_ARRAY, "a list of numbers");
    DoubleStream.Builder values = DoubleStream.builder();
    while (json.nextToken() != JsonToken.END_ARRAY) {
      values.add(number());
    }
    return values.build().toArray();
  }

  private double number() throws IOException {
    expect(
        json.currentToken().isNumeric() && Double.isFinite(json.getDoubleValue()),
        "a finite number");
    return json.getDoubleValue();
  }

  private int count() throws IOException {
    expect(
        json.currentToken() == JsonToken.VALUE_NUMBER_INT && json.getIntValue() >= 0,
        "a whole number");
    return json.getIntValue();
  }

  private String text() throws IOException {
    expect(json.currentToken() == JsonToken.VALUE_STRING, "a string");
    return json.getText();
  }

  private boolean flag() throws IOException {
    expect(json.currentToken().isBoolean(), "true or false");
    return json.getBooleanValue();
  }

  private void expect(boolean found, String what) {
    if (!found) {
      throw Inputs.invalid(
          file, "line " + json.currentTokenLocation().getLineNr() + ": expected " + what);
    }
  }
}
