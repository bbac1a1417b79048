package io.sparsolve.plot.internal;

/** A rectangle in figure units, measured from the top left. */
record Box(double left, double top, double width, double height) {
  double right() {
    return left + width;
  }

  double bottom() {
    return top + height;
  }

  double centreX() {
    return left + width / 2;
  }

  double centreY() {
    return top + height / 2;
  }

  Box inset(double fromLeft, double fromTop, double fromRight, double fromBottom) {
    return new Box(
        left + fromLeft,
        top + fromTop,
        width - fromLeft - fromRight,
        height - fromTop - fromBottom);
  }
}
