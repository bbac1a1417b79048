package io.sparsolve.plot.internal;

import java.awt.image.BufferedImage;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** Values on an evenly spaced grid, as colours, with a scale beside them. */
public final class HeatMap extends Panel {
  /** From dark blue through green to yellow, rising in lightness. */
  private static final List<Integer> RAMP =
      List.of(0x30124e, 0x35548b, 0x23908c, 0x62c760, 0xf8e630);

  private static final int SCALE_STEPS = 64;

  private final String xLabel;
  private final String yLabel;
  private final double[] x;
  private final double[] y;
  private final double[][] values;
  private double low = Double.POSITIVE_INFINITY;
  private double high = Double.NEGATIVE_INFINITY;

  /** Shows {@code values[i][j]} at {@code y[i]} and {@code x[j]}, which rise evenly. */
  public HeatMap(
      String title, String xLabel, String yLabel, double[] x, double[] y, double[][] values) {
    super(title);
    this.xLabel = xLabel;
    this.yLabel = yLabel;
    this.x = x;
    this.y = y;
    this.values = values;
    for (double[] row : values) {
      for (double value : row) {
        if (Double.isFinite(value)) {
          low = Math.min(low, value);
          high = Math.max(high, value);
        }
      }
    }
  }

  /** Fixes the ends of the colour scale, so that panels can be compared. */
  public HeatMap range(double low, double high) {
    this.low = low;
    this.high = high;
    return this;
  }

  @Override
  void draw(Canvas canvas, Box box) {
    Axis scale =
        low < high ? new Axis(low, high, false) : Axis.covering(Arrays.asList(values), false);
    BufferedImage cells = new BufferedImage(x.length, y.length, BufferedImage.TYPE_INT_RGB);
    for (int i = 0; i < y.length; i++) {
      for (int j = 0; j < x.length; j++) {
        cells.setRGB(j, y.length - 1 - i, colour(scale.share(values[i][j])));
      }
    }
    Frame frame = Frame.within(box.inset(0, 0, 56, 0), cellAxis(x), cellAxis(y));
    frame.drawHorizontal(canvas, xLabel);
    frame.drawVertical(canvas, yLabel, box);
    canvas.image(cells, frame.area());
    canvas.outline(frame.area(), Canvas.INK);
    drawScale(
        canvas,
        scale,
        new Box(frame.area().right() + 10, frame.area().top(), 12, frame.area().height()));
  }

  private static void drawScale(Canvas canvas, Axis scale, Box bar) {
    BufferedImage ramp = new BufferedImage(1, SCALE_STEPS, BufferedImage.TYPE_INT_RGB);
    for (int i = 0; i < SCALE_STEPS; i++) {
      ramp.setRGB(0, i, colour(1 - (i + 0.5) / SCALE_STEPS));
    }
    canvas.image(ramp, bar);
    for (Map.Entry<Double, String> tick : scale.ticks().entrySet()) {
      double at = bar.bottom() - bar.height() * scale.share(tick.getKey());
      canvas.text(tick.getValue(), bar.right() + 4, at, Canvas.LABEL_SIZE, Canvas.Anchor.START);
    }
  }

  private static Axis cellAxis(double[] centres) {
    double last = centres[centres.length - 1];
    double half = centres.length == 1 ? 0.5 : (last - centres[0]) / (centres.length - 1) / 2;
    return new Axis(centres[0] - half, last + half, false);
  }

  private static int colour(double share) {
    if (Double.isNaN(share)) {
      return Canvas.PAPER;
    }
    double position = Math.clamp(share, 0, 1) * (RAMP.size() - 1);
    int below = Math.min((int) position, RAMP.size() - 2);
    int colour = 0;
    for (int shift = 0; shift < 24; shift += 8) {
      int from = (RAMP.get(below) >> shift) & 0xff;
      int to = (RAMP.get(below + 1) >> shift) & 0xff;
      colour |= (int) Math.round(from + (position - below) * (to - from)) << shift;
    }
    return colour;
  }
}
