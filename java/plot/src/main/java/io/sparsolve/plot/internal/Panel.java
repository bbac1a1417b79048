package io.sparsolve.plot.internal;

/** One cell of a {@link Figure}. */
public abstract sealed class Panel permits Chart, Bars, HeatMap, Picture {
  private final String title;

  Panel(String title) {
    this.title = title;
  }

  final String title() {
    return title;
  }

  /** Draws everything but the title. */
  abstract void draw(Canvas canvas, Box box);
}
