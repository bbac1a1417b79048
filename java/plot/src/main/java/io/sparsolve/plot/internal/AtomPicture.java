package io.sparsolve.plot.internal;

import io.sparsolve.HostMatrix;

/** Draws a dictionary. Each atom is scaled to its own largest entry, with 0 as middle grey. */
public final class AtomPicture {
  private AtomPicture() {}

  /** Draws atoms that could be square patches as tiles, and any others as the columns they are. */
  public static Picture of(HostMatrix dictionary) {
    int rows = dictionary.rows();
    int atoms = dictionary.columns();
    double[] ranges = new double[atoms];
    for (int j = 0; j < atoms; j++) {
      for (int i = 0; i < rows; i++) {
        ranges[j] = Math.max(ranges[j], 2 * Math.abs(dictionary.get(i, j)));
      }
    }
    String title = atoms + " atoms";
    for (int channels : new int[] {1, 3}) {
      int size = (int) Math.round(Math.sqrt((double) rows / channels));
      if (size > 2 && size * size * channels == rows) {
        return tiles(title, dictionary, ranges, size, channels);
      }
    }
    return new Picture(
        title + ", as columns",
        atoms,
        rows,
        1,
        (x, y, _) -> 0.5 + dictionary.get(y, x) / ranges[x]);
  }

  private static Picture tiles(
      String title, HostMatrix dictionary, double[] ranges, int size, int channels) {
    int across = (int) Math.ceil(Math.sqrt(ranges.length));
    int pitch = size + 1;
    return new Picture(
        title,
        across * pitch - 1,
        Math.ceilDiv(ranges.length, across) * pitch - 1,
        channels,
        (x, y, channel) -> {
          int atom = y / pitch * across + x / pitch;
          if (x % pitch == size || y % pitch == size || atom >= ranges.length) {
            return 1;
          }
          int row = (y % pitch * size + x % pitch) * channels + channel;
          return 0.5 + dictionary.get(row, atom) / ranges[atom];
        });
  }
}
