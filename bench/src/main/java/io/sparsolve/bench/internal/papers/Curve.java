package io.sparsolve.bench.internal.papers;

import io.sparsolve.plot.internal.Chart;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Values against steps, as they come. */
final class Curve {
  private final List<Double> values = new ArrayList<>();

  void add(double value) {
    values.add(value);
  }

  int steps() {
    return values.size();
  }

  double last() {
    return values.getLast();
  }

  double mean() {
    return values.stream().mapToDouble(Double::doubleValue).average().orElseThrow();
  }

  void drawOn(Chart chart, String name) {
    chart.line(
        name,
        IntStream.rangeClosed(1, steps()).asDoubleStream().toArray(),
        values.stream().mapToDouble(Double::doubleValue).toArray());
  }
}
