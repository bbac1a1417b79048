package io.sparsolve.plot.internal;

import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;

/** One set of points in a {@link Chart}, and how it is drawn. */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and too long to box.
record Series(Style style, int colour, double[] x, double[] y) {
  enum Style {
    LINE,
    DASHED,
    STEMS,
    DOTS,
    RINGS
  }

  private static final int FEW_POINTS = 30;
  private static final double LINE_WIDTH = 1.6;

  /** Points closer than this look the same, so a long series draws only one of them. */
  private static final double RESOLUTION = 0.5;

  void draw(Canvas canvas, Frame frame) {
    if (isLine()) {
      drawLine(canvas, frame);
    }
    if (!isLine() || (style == Style.LINE && x.length <= FEW_POINTS)) {
      drawMarks(canvas, frame);
    }
  }

  /** Draws the series's look, for the legend. */
  void drawSample(Canvas canvas, double atX, double atY) {
    if (isLine()) {
      canvas.polyline(colour, LINE_WIDTH, style == Style.DASHED, atX - 9, atY, atX + 9, atY);
    } else {
      drawMark(canvas, atX, atY);
    }
  }

  private void drawLine(Canvas canvas, Frame frame) {
    double[] points = new double[2 * x.length];
    int count = 0;
    for (int i = 0; i <= x.length; i++) {
      if (i == x.length || !isShown(frame, i)) {
        if (count > 2) {
          canvas.polyline(colour, LINE_WIDTH, style == Style.DASHED, Arrays.copyOf(points, count));
        }
        count = 0;
        continue;
      }
      double px = frame.x(x[i]);
      double py = frame.y(y[i]);
      if (count == 0 || Math.hypot(px - points[count - 2], py - points[count - 1]) >= RESOLUTION) {
        points[count++] = px;
        points[count++] = py;
      }
    }
  }

  private void drawMarks(Canvas canvas, Frame frame) {
    double base = frame.vertical().shows(0) ? frame.y(0) : frame.area().bottom();
    Set<Long> taken = new HashSet<>();
    for (int i = 0; i < x.length; i++) {
      double px = frame.x(x[i]);
      double py = frame.y(y[i]);
      if (isShown(frame, i)
          && taken.add((Math.round(px / RESOLUTION) << 32) + Math.round(py / RESOLUTION))) {
        if (style == Style.STEMS) {
          canvas.polyline(colour, 0.8, false, px, base, px, py);
        }
        drawMark(canvas, px, py);
      }
    }
  }

  private void drawMark(Canvas canvas, double atX, double atY) {
    double radius = x.length > 10 * FEW_POINTS ? 1.5 : 2.4;
    boolean ring = style == Style.RINGS;
    canvas.circle(atX, atY, ring ? 1.9 * radius : radius, colour, !ring);
  }

  private boolean isLine() {
    return style == Style.LINE || style == Style.DASHED;
  }

  private boolean isShown(Frame frame, int i) {
    return frame.horizontal().shows(x[i]) && frame.vertical().shows(y[i]);
  }
}
