package io.sparsolve.cli.internal.predict;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.sparsolve.cli.internal.ExitCodes;
import io.sparsolve.cli.internal.Report;
import io.sparsolve.cli.internal.Subcommand;
import io.sparsolve.cli.internal.Terminal;
import io.sparsolve.cli.internal.TextOptions;
import io.sparsolve.data.LinearModel;
import io.sparsolve.data.ModelFiles;
import io.sparsolve.data.Predictions;
import io.sparsolve.data.TableOptions;
import io.sparsolve.io.internal.format.MatrixOutput;
import io.sparsolve.io.internal.format.MatrixSource;
import io.sparsolve.io.internal.input.Inputs;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code sparsolve predict}. */
@Command(description = "Apply a model from fit or gossip to new data.")
public final class PredictCommand implements Subcommand {
  @Parameters(index = "0", paramLabel = "MODEL.json", description = "The model.")
  private Path modelFile = Path.of("");

  @Parameters(
      index = "1",
      paramLabel = "DATA",
      description = "A table, whose columns are matched by name; a LIBSVM file; or a matrix.")
  private String data = "";

  @Option(
      names = {"-o", "--output"},
      paramLabel = "OUT",
      description = "Where to write one prediction a row (default: standard output).")
  private @Nullable Path output;

  @Option(
      names = "--probabilities",
      description =
          "Add the probability of the second class, or of each of several. A binary file gets only that.")
  private boolean probabilities;

  @Option(
      names = "--drop-missing",
      description = "Give no prediction for rows with missing values, which are otherwise refused.")
  private boolean dropMissing;

  @Option(names = "--json", description = "Print the report as one JSON object.")
  private boolean json;

  @Option(
      names = {"-q", "--quiet"},
      description = "Print no text report.")
  private boolean quiet;

  @Mixin private TextOptions text = new TextOptions();

  @Override
  public int run(Terminal terminal) throws IOException {
    if (output != null) {
      var _ = MatrixOutput.prepare(output, List.of(modelFile, MatrixSource.parse(data).path()));
    }
    LinearModel model = ModelFiles.read(modelFile);
    if (probabilities && model.classes().isEmpty()) {
      throw Inputs.invalid(
          modelFile, "--probabilities needs a logistic model, or a multinomial one");
    }
    TableOptions options =
        TableOptions.defaults()
            .withText(text.readOptions())
            .withDropMissing(dropMissing)
            .withWarnings(terminal::warn);
    Predictions predictions = model.predict(data, options);
    if (output == null && !json) {
      Writer out = new BufferedWriter(new OutputStreamWriter(terminal.out(), UTF_8));
      predictions.writeCsv(out, probabilities);
      out.flush();
      return ExitCodes.SUCCESS;
    }
    Report report = new Report().put("rows", predictions.rows());
    if (!model.classes().isEmpty()) {
      report.put("classes", model.classes(), String.join(", ", model.classes()));
    }
    predictions.quality().ifPresent(quality -> report(quality, report, terminal));
    if (output != null) {
      predictions.write(output, probabilities);
    } else {
      report.putJson(
          "predictions", model.classes().isEmpty() ? predictions.values() : predictions.labels());
      if (probabilities) {
        double[][] columns = predictions.probabilityColumns();
        report.putJson("probabilities", columns.length == 1 ? columns[0] : List.of(columns));
      }
    }
    if (json || !quiet) {
      report.print(terminal.out(), json);
    }
    return ExitCodes.SUCCESS;
  }

  private static void report(Predictions.Quality quality, Report report, Terminal terminal) {
    if (quality.unknownRows() > 0) {
      terminal.warn(
          quality.unknownRows()
              + " rows have a target that the model could not predict, and were not scored");
    }
    if (quality.rows() > 0) {
      report.put("scored_rows", quality.rows()).put(quality.measure(), quality.value());
    }
  }
}
