package io.sparsolve.recovery;

import java.util.Locale;

/** Where a signal is sparse, if not entry by entry. */
public enum Basis {
  /** In the orthonormal cosine transform. */
  DCT,
  /** In Haar wavelets. */
  HAAR,
  /** In Daubechies's wavelets with four vanishing moments. */
  DB4,
  /** In the differences of neighbours. This is total variation. */
  GRADIENT;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
