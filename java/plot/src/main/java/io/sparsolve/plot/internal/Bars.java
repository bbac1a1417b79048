package io.sparsolve.plot.internal;

import io.sparsolve.io.internal.output.Decimals;
import java.util.ArrayList;
import java.util.List;

/** Named horizontal bars, from top to bottom, each with its value beside it. */
public final class Bars extends Panel {
  private record Bar(String name, double value, boolean highlighted) {}

  private final String label;
  private final List<Bar> bars = new ArrayList<>();
  private boolean logarithmic;

  public Bars(String title, String label) {
    super(title);
    this.label = label;
  }

  public Bars logarithmic() {
    logarithmic = true;
    return this;
  }

  public Bars bar(String name, double value) {
    return bar(name, value, true);
  }

  /** Adds a bar, which is grey unless it is highlighted. */
  public Bars bar(String name, double value, boolean highlighted) {
    bars.add(new Bar(name, value, highlighted));
    return this;
  }

  @Override
  void draw(Canvas canvas, Box box) {
    double size = Canvas.LABEL_SIZE;
    double nameWidth = 0;
    List<double[]> extent = new ArrayList<>();
    for (Bar bar : bars) {
      nameWidth = Math.max(nameWidth, Canvas.widthOf(bar.name(), size));
      extent.add(new double[] {bar.value(), logarithmic ? bar.value() / 2 : 0});
    }
    nameWidth = Math.min(nameWidth, 0.45 * box.width());
    Axis axis = Axis.covering(extent, logarithmic);
    Frame frame = new Frame(box.inset(nameWidth + 16, 2, 70, 46), axis, axis);
    Box area = frame.area();
    frame.drawHorizontal(canvas, label);
    double base = logarithmic ? area.left() : frame.x(0);
    double pitch = area.height() / Math.max(1, bars.size());
    double thickness = Math.min(0.7 * pitch, 26);
    for (int i = 0; i < bars.size(); i++) {
      Bar bar = bars.get(i);
      double y = area.top() + (i + 0.5) * pitch;
      double end = axis.shows(bar.value()) ? frame.x(bar.value()) : base;
      canvas.fill(
          new Box(Math.min(base, end), y - thickness / 2, Math.abs(end - base), thickness),
          bar.highlighted() ? Chart.PALETTE.getFirst() : 0xaaaaaa);
      String name = Canvas.fitted(bar.name(), size, nameWidth);
      canvas.text(name, area.left() - 7, y, size, Canvas.Anchor.END);
      canvas.text(Decimals.rounded(bar.value(), 3), area.right() + 6, y, size, Canvas.Anchor.START);
    }
    canvas.outline(area, Canvas.INK);
  }
}
