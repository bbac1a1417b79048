package io.sparsolve.plot.internal;

import java.awt.image.BufferedImage;

/** The marks that panels are made of. Colours are 0xRRGGBB. */
interface Canvas {
  int INK = 0x222222;
  int GRID = 0xe4e4e4;
  int PAPER = 0xffffff;
  double LABEL_SIZE = 12;
  double TITLE_SIZE = 14;

  /** Which part of a text lies at its position. {@code UPWARD} is centred and turned. */
  enum Anchor {
    START,
    MIDDLE,
    END,
    UPWARD
  }

  /** Joins points given as x, y, x, y and so on. */
  void polyline(int colour, double width, boolean dashed, double... points);

  void fill(Box box, int colour);

  void circle(double x, double y, double radius, int colour, boolean filled);

  /** Draws one line of text, centred vertically on y. */
  void text(String text, double x, double y, double size, Anchor anchor);

  void image(BufferedImage image, Box box);

  /** Returns the finished file. */
  byte[] encode();

  default void outline(Box box, int colour) {
    double l = box.left();
    double t = box.top();
    double r = box.right();
    double b = box.bottom();
    polyline(colour, 1, false, l, t, r, t, r, b, l, b, l, t);
  }

  /** Estimates the width of a text generously, since an SVG's font is chosen by its viewer. */
  static double widthOf(String text, double size) {
    return 0.6 * size * text.length();
  }

  /** Shortens a text to fit a width. */
  static String fitted(String text, double size, double width) {
    int room = Math.max(2, (int) (width / (0.56 * size)));
    return text.codePointCount(0, text.length()) <= room
        ? text
        : text.substring(0, text.offsetByCodePoints(0, room - 1)) + "…";
  }
}
