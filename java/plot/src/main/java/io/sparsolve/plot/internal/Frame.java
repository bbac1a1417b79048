package io.sparsolve.plot.internal;

import java.util.Map;

/** The rectangle between a pair of axes, which places data and draws ticks and labels. */
record Frame(Box area, Axis horizontal, Axis vertical) {
  private static final double SIZE = Canvas.LABEL_SIZE;

  /** Leaves room in a box for the labels. */
  static Frame within(Box box, Axis horizontal, Axis vertical) {
    double widest = 0;
    for (String label : vertical.ticks().values()) {
      widest = Math.max(widest, Canvas.widthOf(label, SIZE));
    }
    return new Frame(box.inset(widest + 36, 2, 22, 46), horizontal, vertical);
  }

  double x(double value) {
    return area.left() + area.width() * horizontal.share(value);
  }

  double y(double value) {
    return area.bottom() - area.height() * vertical.share(value);
  }

  void drawHorizontal(Canvas canvas, String label) {
    for (Map.Entry<Double, String> tick : horizontal.ticks().entrySet()) {
      double x = x(tick.getKey());
      canvas.polyline(Canvas.GRID, 1, false, x, area.top(), x, area.bottom() + 4);
      canvas.text(tick.getValue(), x, area.bottom() + 13, SIZE, Canvas.Anchor.MIDDLE);
    }
    canvas.text(label, area.centreX(), area.bottom() + 32, SIZE, Canvas.Anchor.MIDDLE);
  }

  void drawVertical(Canvas canvas, String label, Box box) {
    for (Map.Entry<Double, String> tick : vertical.ticks().entrySet()) {
      double y = y(tick.getKey());
      canvas.polyline(Canvas.GRID, 1, false, area.left() - 4, y, area.right(), y);
      canvas.text(tick.getValue(), area.left() - 7, y, SIZE, Canvas.Anchor.END);
    }
    canvas.text(label, box.left() + 14, area.centreY(), SIZE, Canvas.Anchor.UPWARD);
  }
}
