package io.sparsolve.plot.internal;

import io.sparsolve.BackendException;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.geom.AffineTransform;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import javax.imageio.ImageIO;
import javax.imageio.stream.MemoryCacheImageOutputStream;

/** Draws with Java 2D, at twice the figure's nominal size for dense screens. */
final class PngCanvas implements Canvas {
  static final int SCALE = 2;

  private final BufferedImage pixels;
  private final Graphics2D graphics;

  PngCanvas(int width, int height) {
    pixels = new BufferedImage(SCALE * width, SCALE * height, BufferedImage.TYPE_INT_RGB);
    graphics = pixels.createGraphics();
    graphics.scale(SCALE, SCALE);
    graphics.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
    graphics.setRenderingHint(
        RenderingHints.KEY_FRACTIONALMETRICS, RenderingHints.VALUE_FRACTIONALMETRICS_ON);
    graphics.setRenderingHint(RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
  }

  /** Throws unless this machine can draw text, which servers and containers often cannot. */
  static void requireFonts(Path file) {
    try {
      new PngCanvas(1, 1).text("0", 0, 0, LABEL_SIZE, Anchor.MIDDLE);
    } catch (RuntimeException | LinkageError | InternalError | java.awt.AWTError e) {
      throw new BackendException(
          file
              + ": a PNG plot needs fonts, and Java found none; install fontconfig and a font"
              + " such as DejaVu Sans, or plot to an .svg file",
          e);
    }
  }

  static byte[] png(BufferedImage image) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (MemoryCacheImageOutputStream stream = new MemoryCacheImageOutputStream(bytes)) {
      ImageIO.write(image, "png", stream);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  @Override
  public void polyline(int colour, double width, boolean dashed, double... points) {
    Path2D path = new Path2D.Double();
    path.moveTo(points[0], points[1]);
    for (int i = 2; i < points.length; i += 2) {
      path.lineTo(points[i], points[i + 1]);
    }
    float[] dashes = dashed ? new float[] {6, 4} : null;
    graphics.setColor(new Color(colour));
    graphics.setStroke(
        new BasicStroke((float) width, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, dashes, 0));
    graphics.draw(path);
  }

  @Override
  public void fill(Box box, int colour) {
    graphics.setColor(new Color(colour));
    graphics.fill(new Rectangle2D.Double(box.left(), box.top(), box.width(), box.height()));
  }

  @Override
  public void circle(double x, double y, double radius, int colour, boolean filled) {
    Ellipse2D circle = new Ellipse2D.Double(x - radius, y - radius, 2 * radius, 2 * radius);
    graphics.setColor(new Color(colour));
    if (filled) {
      graphics.fill(circle);
    } else {
      graphics.setStroke(new BasicStroke(1));
      graphics.draw(circle);
    }
  }

  @Override
  public void text(String text, double x, double y, double size, Anchor anchor) {
    Font font = new Font(Font.SANS_SERIF, Font.PLAIN, (int) size);
    double width = font.getStringBounds(text, graphics.getFontRenderContext()).getWidth();
    double shift =
        switch (anchor) {
          case START -> 0;
          case MIDDLE, UPWARD -> width / 2;
          case END -> width;
        };
    AffineTransform before = graphics.getTransform();
    graphics.translate(x, y);
    if (anchor == Anchor.UPWARD) {
      graphics.rotate(-Math.PI / 2);
    }
    graphics.setFont(font);
    graphics.setColor(new Color(INK));
    graphics.drawString(text, (float) -shift, (float) (0.35 * size));
    graphics.setTransform(before);
  }

  @Override
  public void image(BufferedImage image, Box box) {
    AffineTransform placement = AffineTransform.getTranslateInstance(box.left(), box.top());
    placement.scale(box.width() / image.getWidth(), box.height() / image.getHeight());
    // Enlarged pixels stay square, so that atoms and the cells of a heat map can be told apart.
    graphics.setRenderingHint(
        RenderingHints.KEY_INTERPOLATION,
        SCALE * box.width() >= 2 * image.getWidth()
            ? RenderingHints.VALUE_INTERPOLATION_NEAREST_NEIGHBOR
            : RenderingHints.VALUE_INTERPOLATION_BILINEAR);
    graphics.drawImage(image, placement, null);
  }

  @Override
  public byte[] encode() {
    graphics.dispose();
    return png(pixels);
  }
}
