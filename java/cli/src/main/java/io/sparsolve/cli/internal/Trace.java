package io.sparsolve.cli.internal;

import io.sparsolve.Progress;
import io.sparsolve.plot.internal.Chart;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** The measures of every step of a run. Stages may measure different things. */
public final class Trace {
  /** A stretch of steps by one method, with its numbers packed step after step. */
  public static final class Stage {
    private static final int LEADING_COLUMNS = 2;

    private final String method;
    private final List<String> measures;
    private final int width;
    private double[] numbers = new double[0];
    private int steps;

    private Stage(Progress first) {
      method = first.method();
      measures = List.copyOf(first.measures().keySet());
      width = LEADING_COLUMNS + measures.size();
    }

    public String method() {
      return method;
    }

    /** Returns the names of the measures. The first is the one that the method stops on. */
    public List<String> measures() {
      return measures;
    }

    public double[] iterations() {
      return column(0);
    }

    public double[] seconds() {
      return column(1);
    }

    /** Returns a measure at each step, or NaNs if this stage has no such measure. */
    public double[] values(String measure) {
      if (!measures.contains(measure)) {
        double[] absent = new double[steps];
        Arrays.fill(absent, Double.NaN);
        return absent;
      }
      return column(LEADING_COLUMNS + measures.indexOf(measure));
    }

    private boolean continuesWith(Progress step) {
      return method.equals(step.method())
          && measures.size() == step.measures().size()
          && step.measures().keySet().containsAll(measures);
    }

    private void add(Progress step) {
      int at = steps++ * width;
      if (at == numbers.length) {
        numbers = Arrays.copyOf(numbers, Math.max(width, Math.multiplyExact(2, at)));
      }
      numbers[at++] = (double) step.iteration();
      numbers[at++] = step.seconds();
      for (String measure : measures) {
        numbers[at++] = step.measures().getOrDefault(measure, Double.NaN);
      }
    }

    private double[] column(int column) {
      double[] values = new double[steps];
      Arrays.setAll(values, step -> numbers[step * width + column]);
      return values;
    }
  }

  private final List<Stage> stages = new ArrayList<>();

  /** Records a step. This is a listener for {@code Settings}. */
  public synchronized void add(Progress step) {
    if (stages.isEmpty() || !stages.getLast().continuesWith(step)) {
      stages.add(new Stage(step));
    }
    stages.getLast().add(step);
  }

  public synchronized List<Stage> stages() {
    return List.copyOf(stages);
  }

  /** Returns a chart of what each stage stops on, against the step, on a logarithmic scale. */
  public Chart convergence() {
    Chart chart = new Chart("Convergence", "step", "stopping measure").logY();
    for (Stage stage : stages()) {
      if (!stage.measures.isEmpty()) {
        String measure = stage.measures.getFirst();
        chart.line(stage.method + ": " + measure, stage.iterations(), stage.values(measure));
      }
    }
    return chart;
  }

  /** Writes a row for each step. A measure that a stage lacks is left empty. */
  void writeCsv(Writer out) throws IOException {
    Set<String> measures = new LinkedHashSet<>();
    for (Stage stage : stages()) {
      measures.addAll(stage.measures);
    }
    out.write("iteration,seconds,method");
    for (String measure : measures) {
      out.write("," + quoted(measure));
    }
    out.write('\n');
    for (Stage stage : stages()) {
      for (int at = 0; at < stage.steps * stage.width; at += stage.width) {
        out.write((long) stage.numbers[at] + "," + (float) stage.numbers[at + 1]);
        out.write("," + quoted(stage.method));
        for (String measure : measures) {
          int column = stage.measures.indexOf(measure);
          out.write(column < 0 ? "," : "," + stage.numbers[at + Stage.LEADING_COLUMNS + column]);
        }
        out.write('\n');
      }
    }
  }

  private static String quoted(String name) {
    return name.contains(",") ? '"' + name + '"' : name;
  }
}
