package io.sparsolve.plot.internal;

import java.awt.image.BufferedImage;

/** An image, as large as its panel allows. */
public final class Picture extends Panel {
  /** Gives the brightness of a pixel's channel, from 0 to 1. Values outside are clipped. */
  @FunctionalInterface
  public interface Pixels {
    double at(int x, int y, int channel);
  }

  private final int width;
  private final int height;
  private final int channels;
  private final Pixels pixels;

  /** Shows a grey image of 1 channel, or a red, green and blue one of 3. */
  public Picture(String title, int width, int height, int channels, Pixels pixels) {
    super(title);
    this.width = width;
    this.height = height;
    this.channels = channels;
    this.pixels = pixels;
  }

  @Override
  void draw(Canvas canvas, Box box) {
    Box room = box.inset(8, 0, 8, 8);
    double zoom = Math.min(room.width() / width, room.height() / height);
    // A photograph is averaged down to about the pixels that will be seen.
    int block = Math.max(1, (int) (1 / (zoom * PngCanvas.SCALE)));
    BufferedImage image =
        new BufferedImage(
            Math.ceilDiv(width, block), Math.ceilDiv(height, block), BufferedImage.TYPE_INT_RGB);
    for (int y = 0; y < image.getHeight(); y++) {
      for (int x = 0; x < image.getWidth(); x++) {
        int colour = 0;
        for (int channel = 0; channel < 3; channel++) {
          colour = (colour << 8) | level(x * block, y * block, block, channels < 3 ? 0 : channel);
        }
        image.setRGB(x, y, colour);
      }
    }
    double shownWidth = zoom * width;
    canvas.image(
        image, new Box(room.centreX() - shownWidth / 2, room.top(), shownWidth, zoom * height));
  }

  private int level(int left, int top, int block, int channel) {
    double sum = 0;
    int count = 0;
    for (int y = top; y < Math.min(height, top + block); y++) {
      for (int x = left; x < Math.min(width, left + block); x++) {
        sum += pixels.at(x, y, channel);
        count++;
      }
    }
    return Math.clamp(Math.round(255 * sum / count), 0, 255);
  }
}
