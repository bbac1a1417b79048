package io.sparsolve.gossip.internal;

import java.util.ArrayList;
import java.util.List;

/** The figures behind ε₁ and ε₂ (equation 28) at each step that was checked. */
final class ErrorTrace {
  private record Point(long step, double objective, double disagreement) {}

  private final List<Point> points = new ArrayList<>();

  void add(long step, double objective, double disagreement) {
    points.add(new Point(step, objective, disagreement));
  }

  long[] steps() {
    return points.stream().mapToLong(Point::step).toArray();
  }

  double[] suboptimality(double optimum) {
    return points.stream().mapToDouble(point -> point.objective() - optimum).toArray();
  }

  double[] disagreement() {
    return points.stream().mapToDouble(Point::disagreement).toArray();
  }
}
