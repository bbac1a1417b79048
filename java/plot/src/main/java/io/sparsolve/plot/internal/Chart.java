package io.sparsolve.plot.internal;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Series against two axes. Series of one name share a colour and a line of the legend; an empty
 * name stays out of it. Points that an axis cannot show, such as NaN, are left out.
 */
public final class Chart extends Panel {
  /** Colours that stay distinct under the common kinds of colour blindness. */
  static final List<Integer> PALETTE =
      List.of(0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, 0x555555, 0x882255);

  private static final int LONGEST_LEGEND = 12;
  private static final double LEGEND_ROW = 16;

  private final String xLabel;
  private final String yLabel;
  private final List<Series> series = new ArrayList<>();
  private final Map<String, Series> legend = new LinkedHashMap<>();
  private int coloursUsed;
  private boolean logX;
  private boolean logY;

  public Chart(String title, String xLabel, String yLabel) {
    super(title);
    this.xLabel = xLabel;
    this.yLabel = yLabel;
  }

  public Chart logX() {
    logX = true;
    return this;
  }

  public Chart logY() {
    logY = true;
    return this;
  }

  /** Adds a line, whose points are marked if they are few. */
  public Chart line(String name, double[] x, double[] y) {
    return add(name, Series.Style.LINE, x, y);
  }

  public Chart dashed(String name, double[] x, double[] y) {
    return add(name, Series.Style.DASHED, x, y);
  }

  /** Adds a dot at each point, on a stalk from y = 0. */
  public Chart stems(String name, double[] x, double[] y) {
    return add(name, Series.Style.STEMS, x, y);
  }

  public Chart scatter(String name, double[] x, double[] y) {
    return add(name, Series.Style.DOTS, x, y);
  }

  /** Adds hollow circles, which leave another series at the same points visible. */
  public Chart rings(String name, double[] x, double[] y) {
    return add(name, Series.Style.RINGS, x, y);
  }

  private Chart add(String name, Series.Style style, double[] x, double[] y) {
    if (x.length != y.length) {
      throw new IllegalArgumentException(name + " has " + x.length + " x and " + y.length + " y");
    }
    Series namesake = legend.get(name);
    int colour = namesake != null ? namesake.colour() : PALETTE.get(coloursUsed++ % PALETTE.size());
    Series added = new Series(style, colour, x, y);
    series.add(added);
    if (!name.isEmpty()) {
      legend.putIfAbsent(name, added);
    }
    return this;
  }

  @Override
  void draw(Canvas canvas, Box box) {
    List<double[]> xs = new ArrayList<>();
    List<double[]> ys = new ArrayList<>();
    for (Series one : series) {
      xs.add(one.x());
      ys.add(one.y());
      if (one.style() == Series.Style.STEMS) {
        ys.add(new double[] {0});
      }
    }
    List<String> names = legend.keySet().stream().limit(LONGEST_LEGEND).toList();
    double entryWidth = 0;
    for (String name : names) {
      entryWidth = Math.max(entryWidth, 36 + Canvas.widthOf(name, Canvas.LABEL_SIZE));
    }
    // The legend lies below the axes, where it hides no data.
    double room = box.width() - 40;
    entryWidth = Math.clamp(entryWidth, 1, room);
    int across = Math.clamp((long) (room / entryWidth), 1, Math.max(1, names.size()));
    double legendHeight = LEGEND_ROW * Math.ceilDiv(names.size(), across);
    Frame frame =
        Frame.within(
            box.inset(0, 0, 0, legendHeight), Axis.covering(xs, logX), Axis.covering(ys, logY));
    frame.drawHorizontal(canvas, xLabel);
    frame.drawVertical(canvas, yLabel, box);
    for (Series one : series) {
      one.draw(canvas, frame);
    }
    canvas.outline(frame.area(), Canvas.INK);
    for (int i = 0; i < names.size(); i++) {
      int row = i / across;
      double x = box.centreX() + 16 + (i % across - across / 2.0) * entryWidth;
      double y = box.bottom() - legendHeight + row * LEGEND_ROW + 4;
      Objects.requireNonNull(legend.get(names.get(i))).drawSample(canvas, x + 10, y);
      String name = Canvas.fitted(names.get(i), Canvas.LABEL_SIZE, entryWidth - 30);
      canvas.text(name, x + 25, y, Canvas.LABEL_SIZE, Canvas.Anchor.START);
    }
  }
}
