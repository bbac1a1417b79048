package io.sparsolve.cpu.internal.simd;

import io.sparsolve.Precision;
import io.sparsolve.host.internal.Memory;

/** The butterflies of one FFT pass in plain loops. Subclasses take whole vectors of them. */
public class Butterflies {
  /**
   * A pass over one column: the addresses of the real and imaginary parts of its input, its output
   * and the roots of unity. Exchanging the parts of both input and output inverts the transform.
   * The column interleaves 2^shift transforms, whose roots are those of one of them.
   */
  public record Pass(
      int length,
      int radix,
      int stride,
      long real,
      long imaginary,
      long outReal,
      long outImaginary,
      long cos,
      long sin,
      int shift) {}

  /** Columns that a transposition reads together: no more than a set of the cache holds. */
  private static final int SQUARE = 8;

  private final boolean single;

  Butterflies(boolean single) {
    this.single = single;
  }

  public static Butterflies create(Precision precision, boolean vectorised) {
    if (!vectorised) {
      return new Butterflies(precision == Precision.F32);
    }
    return precision == Precision.F64 ? DoubleButterflies.create() : FloatButterflies.create();
  }

  /** Does the butterflies for each p and q from the first up to the end. */
  public void run(Pass pass, int firstP, int endP, int firstQ, int endQ) {
    if (pass.radix == 4) {
      radix4(pass, firstP, endP, firstQ, endQ);
      return;
    }
    for (int p = firstP; p < endP; p++) {
      for (int q = firstQ; q < endQ; q++) {
        anyRadix(pass, (long) p * pass.stride, q);
      }
    }
  }

  /** Copies entries that lie the given numbers of entries apart. */
  public final void copy(long from, long fromGap, long to, long toGap, int count) {
    for (int i = 0; i < count; i++) {
      set(to, i * toGap, get(from, i * fromGap));
    }
  }

  /** Copies {@code count} runs of entries, times a factor. Each run starts a gap after the last. */
  public void copyRuns(
      double scale, long from, long fromGap, long to, long toGap, int length, int count) {
    for (int j = 0; j < count; j++) {
      for (int i = 0; i < length; i++) {
        set(to, j * toGap + i, scale * get(from, j * fromGap + i));
      }
    }
  }

  /** Copies a column-major matrix of the given shape to its transpose. */
  public void transpose(long from, long fromStride, long to, long toStride, int rows, int columns) {
    long size = single ? Float.BYTES : Double.BYTES;
    for (int left = 0; left < columns; left += SQUARE) {
      int count = Math.min(SQUARE, columns - left);
      for (int i = 0; i < rows; i++) {
        copy(
            from + (left * fromStride + i) * size,
            fromStride,
            to + (i * toStride + left) * size,
            1,
            count);
      }
    }
  }

  private void radix4(Pass pass, int firstP, int endP, int firstQ, int endQ) {
    long gap = pass.length / 4;
    long s = pass.stride;
    for (long base = firstP * s; base < endP * s; base += s) {
      for (int q = firstQ; q < endQ; q++) {
        long in = base + q;
        long out = 4 * base + q;
        double ar = get(pass.real, in), ai = get(pass.imaginary, in);
        double br = get(pass.real, in + gap), bi = get(pass.imaginary, in + gap);
        double cr = get(pass.real, in + 2 * gap), ci = get(pass.imaginary, in + 2 * gap);
        double dr = get(pass.real, in + 3 * gap), di = get(pass.imaginary, in + 3 * gap);
        set(pass.outReal, out, (ar + cr) + (br + dr));
        set(pass.outImaginary, out, (ai + ci) + (bi + di));
        turn(pass, (ar - cr) + (bi - di), (ai - ci) - (br - dr), base, out + s);
        turn(pass, (ar + cr) - (br + dr), (ai + ci) - (bi + di), 2 * base, out + 2 * s);
        turn(pass, (ar - cr) - (bi - di), (ai - ci) + (br - dr), 3 * base, out + 3 * s);
      }
    }
  }

  private void anyRadix(Pass pass, long base, int q) {
    long gap = pass.length / pass.radix;
    for (int k = 0; k < pass.radix; k++) {
      double real = 0;
      double imaginary = 0;
      long power = 0;
      for (int j = 0; j < pass.radix; j++) {
        double a = get(pass.real, base + q + j * gap), b = get(pass.imaginary, base + q + j * gap);
        double cos = get(pass.cos, power >> pass.shift), sin = get(pass.sin, power >> pass.shift);
        real += a * cos - b * sin;
        imaginary += a * sin + b * cos;
        power += k * gap;
        power -= power >= pass.length ? pass.length : 0;
      }
      turn(pass, real, imaginary, k * base, pass.radix * base + q + (long) k * pass.stride);
    }
  }

  /** Stores a number times a power of the root. */
  private void turn(Pass pass, double real, double imaginary, long power, long out) {
    double cos = get(pass.cos, power >> pass.shift), sin = get(pass.sin, power >> pass.shift);
    set(pass.outReal, out, real * cos - imaginary * sin);
    set(pass.outImaginary, out, real * sin + imaginary * cos);
  }

  private double get(long address, long index) {
    return single
        ? Memory.get(true, Addresses.bounded(address + index * Float.BYTES), 0)
        : Memory.get(false, Addresses.bounded(address + index * Double.BYTES), 0);
  }

  private void set(long address, long index, double value) {
    if (single) {
      Memory.set(true, Addresses.bounded(address + index * Float.BYTES), 0, value);
    } else {
      Memory.set(false, Addresses.bounded(address + index * Double.BYTES), 0, value);
    }
  }
}
