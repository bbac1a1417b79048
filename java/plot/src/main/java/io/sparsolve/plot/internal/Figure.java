package io.sparsolve.plot.internal;

import io.sparsolve.InvalidInputException;
import io.sparsolve.io.internal.output.OutputFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** A grid of panels, which is written as PNG or SVG. */
public final class Figure {
  private static final int TITLE_HEIGHT = 32;

  private final List<Panel> panels = new ArrayList<>();
  private int columns = 2;
  private int panelWidth = 520;
  private int panelHeight = 380;

  public static Figure of(Panel... panels) {
    Figure figure = new Figure();
    figure.panels.addAll(List.of(panels));
    return figure;
  }

  public Figure add(Panel panel) {
    panels.add(panel);
    return this;
  }

  /** Sets the most panels in a row. The default is 2. */
  public Figure columns(int columns) {
    this.columns = columns;
    return this;
  }

  /** Sets the size of each panel. The default is 520 by 380. */
  public Figure panelSize(int width, int height) {
    panelWidth = width;
    panelHeight = height;
    return this;
  }

  /** Throws unless a figure can be drawn in the format that the file's name asks for. */
  public static void checkFormat(Path file) {
    if (!isSvg(file)) {
      PngCanvas.requireFonts(file);
    }
  }

  /** Writes the figure atomically, in the format that the extension names. */
  public void write(OutputFile output) {
    Path file = output.path();
    checkFormat(file);
    int across = Math.clamp(panels.size(), 1, columns);
    int width = across * panelWidth;
    int height = Math.max(1, Math.ceilDiv(panels.size(), across)) * panelHeight;
    Canvas canvas = isSvg(file) ? new SvgCanvas(width, height) : new PngCanvas(width, height);
    canvas.fill(new Box(0, 0, width, height), Canvas.PAPER);
    for (int i = 0; i < panels.size(); i++) {
      int row = i / across;
      Box cell = new Box(i % across * panelWidth, row * panelHeight, panelWidth, panelHeight);
      String title = Canvas.fitted(panels.get(i).title(), Canvas.TITLE_SIZE, panelWidth);
      canvas.text(title, cell.centreX(), cell.top() + 18, Canvas.TITLE_SIZE, Canvas.Anchor.MIDDLE);
      panels.get(i).draw(canvas, cell.inset(0, TITLE_HEIGHT, 0, 0));
    }
    byte[] bytes = canvas.encode();
    output.write(out -> out.write(bytes));
  }

  private static boolean isSvg(Path file) {
    String name = file.toString().toLowerCase(Locale.ROOT);
    if (!name.endsWith(".svg") && !name.endsWith(".png")) {
      throw new InvalidInputException(file + ": the name of a plot must end in .png or .svg");
    }
    return name.endsWith(".svg");
  }
}
