package io.sparsolve.cpu.internal.simd;

import static io.sparsolve.cpu.internal.simd.Addresses.bounded;
import static io.sparsolve.host.internal.Memory.ALL;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromMemorySegment;

import java.lang.foreign.ValueLayout;
import java.nio.ByteOrder;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** {@link Butterflies} on the Vector API, in double precision. The lanes are neighbours in q. */
final class DoubleButterflies extends Butterflies {
  private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
  private static final ByteOrder ORDER = ByteOrder.nativeOrder();
  private static final int LANES = SPECIES.length();
  private static final long SIZE = Double.BYTES;
  private static final long STEP = LANES * SIZE;

  private DoubleButterflies() {
    super(/* single= */ false);
  }

  static Butterflies create() {
    return new DoubleButterflies();
  }

  @Override
  public void run(Pass pass, int firstP, int endP, int firstQ, int endQ) {
    int whole = firstQ + SPECIES.loopBound(endQ - firstQ);
    for (int p = firstP; whole > firstQ && p < endP; p++) {
      long base = p * SIZE * pass.stride();
      if (pass.radix() == 4) {
        radix4(pass, base, firstQ * SIZE, whole * SIZE);
      } else if (pass.radix() == 2) {
        radix2(pass, base, firstQ * SIZE, whole * SIZE);
      } else {
        anyRadix(pass, base, firstQ * SIZE, whole * SIZE);
      }
    }
    if (whole < endQ) {
      super.run(pass, firstP, endP, whole, endQ);
    }
  }

  @Override
  public void copyRuns(
      double scale, long from, long fromGap, long to, long toGap, int length, int count) {
    int whole = SPECIES.loopBound(length);
    DoubleVector factor = broadcast(SPECIES, scale);
    for (int j = 0; j < count; j++) {
      long source = from + j * fromGap * SIZE, target = to + j * toGap * SIZE;
      for (long i = 0; i < whole * SIZE; i += STEP) {
        fromMemorySegment(SPECIES, ALL, bounded(source + i), ORDER)
            .mul(factor)
            .intoMemorySegment(ALL, bounded(target + i), ORDER);
      }
    }
    super.copyRuns(
        scale, from + whole * SIZE, fromGap, to + whole * SIZE, toGap, length - whole, count);
  }

  private static void radix2(Pass pass, long base, long first, long end) {
    long gap = pass.length() / 2 * SIZE;
    long s = pass.stride() * SIZE;
    long re = pass.real() + base, im = pass.imaginary() + base;
    long outRe = pass.outReal() + 2 * base, outIm = pass.outImaginary() + 2 * base;
    DoubleVector cos = broadcast(SPECIES, entry(pass.cos() + (base >> pass.shift()))),
        sin = broadcast(SPECIES, entry(pass.sin() + (base >> pass.shift())));
    for (long q = first; q < end; q += STEP) {
      DoubleVector ar = fromMemorySegment(SPECIES, ALL, bounded(re + q), ORDER),
          ai = fromMemorySegment(SPECIES, ALL, bounded(im + q), ORDER);
      DoubleVector br = fromMemorySegment(SPECIES, ALL, bounded(re + q + gap), ORDER),
          bi = fromMemorySegment(SPECIES, ALL, bounded(im + q + gap), ORDER);
      ar.add(br).intoMemorySegment(ALL, bounded(outRe + q), ORDER);
      ai.add(bi).intoMemorySegment(ALL, bounded(outIm + q), ORDER);
      DoubleVector r = ar.sub(br), i = ai.sub(bi);
      r.mul(cos).sub(i.mul(sin)).intoMemorySegment(ALL, bounded(outRe + q + s), ORDER);
      r.fma(sin, i.mul(cos)).intoMemorySegment(ALL, bounded(outIm + q + s), ORDER);
    }
  }

  // Two small loops, because the compiler keeps vectors in registers only while it inlines.
  private static void radix4(Pass pass, long base, long first, long end) {
    long gap = pass.length() / 4 * SIZE;
    long s = pass.stride() * SIZE;
    long re = pass.real() + base, im = pass.imaginary() + base;
    long outRe = pass.outReal() + 4 * base, outIm = pass.outImaginary() + 4 * base;
    DoubleVector cos2 = broadcast(SPECIES, entry(pass.cos() + ((2 * base) >> pass.shift()))),
        sin2 = broadcast(SPECIES, entry(pass.sin() + ((2 * base) >> pass.shift())));
    for (long q = first; q < end; q += STEP) {
      DoubleVector ar =
          fromMemorySegment(SPECIES, ALL, bounded(re + q), ORDER)
              .add(fromMemorySegment(SPECIES, ALL, bounded(re + q + 2 * gap), ORDER));
      DoubleVector ai =
          fromMemorySegment(SPECIES, ALL, bounded(im + q), ORDER)
              .add(fromMemorySegment(SPECIES, ALL, bounded(im + q + 2 * gap), ORDER));
      DoubleVector br =
          fromMemorySegment(SPECIES, ALL, bounded(re + q + gap), ORDER)
              .add(fromMemorySegment(SPECIES, ALL, bounded(re + q + 3 * gap), ORDER));
      DoubleVector bi =
          fromMemorySegment(SPECIES, ALL, bounded(im + q + gap), ORDER)
              .add(fromMemorySegment(SPECIES, ALL, bounded(im + q + 3 * gap), ORDER));
      ar.add(br).intoMemorySegment(ALL, bounded(outRe + q), ORDER);
      ai.add(bi).intoMemorySegment(ALL, bounded(outIm + q), ORDER);
      DoubleVector r = ar.sub(br), i = ai.sub(bi);
      r.mul(cos2).sub(i.mul(sin2)).intoMemorySegment(ALL, bounded(outRe + q + 2 * s), ORDER);
      r.fma(sin2, i.mul(cos2)).intoMemorySegment(ALL, bounded(outIm + q + 2 * s), ORDER);
    }
    oddOutputs(pass, base, first, end);
  }

  private static void oddOutputs(Pass pass, long base, long first, long end) {
    long gap = pass.length() / 4 * SIZE;
    long s = pass.stride() * SIZE;
    long re = pass.real() + base, im = pass.imaginary() + base;
    long outRe = pass.outReal() + 4 * base, outIm = pass.outImaginary() + 4 * base;
    DoubleVector cos1 = broadcast(SPECIES, entry(pass.cos() + (base >> pass.shift()))),
        sin1 = broadcast(SPECIES, entry(pass.sin() + (base >> pass.shift())));
    DoubleVector cos3 = broadcast(SPECIES, entry(pass.cos() + ((3 * base) >> pass.shift()))),
        sin3 = broadcast(SPECIES, entry(pass.sin() + ((3 * base) >> pass.shift())));
    for (long q = first; q < end; q += STEP) {
      DoubleVector ar =
          fromMemorySegment(SPECIES, ALL, bounded(re + q), ORDER)
              .sub(fromMemorySegment(SPECIES, ALL, bounded(re + q + 2 * gap), ORDER));
      DoubleVector ai =
          fromMemorySegment(SPECIES, ALL, bounded(im + q), ORDER)
              .sub(fromMemorySegment(SPECIES, ALL, bounded(im + q + 2 * gap), ORDER));
      DoubleVector br =
          fromMemorySegment(SPECIES, ALL, bounded(re + q + gap), ORDER)
              .sub(fromMemorySegment(SPECIES, ALL, bounded(re + q + 3 * gap), ORDER));
      DoubleVector bi =
          fromMemorySegment(SPECIES, ALL, bounded(im + q + gap), ORDER)
              .sub(fromMemorySegment(SPECIES, ALL, bounded(im + q + 3 * gap), ORDER));
      DoubleVector r1 = ar.add(bi), i1 = ai.sub(br), r3 = ar.sub(bi), i3 = ai.add(br);
      r1.mul(cos1).sub(i1.mul(sin1)).intoMemorySegment(ALL, bounded(outRe + q + s), ORDER);
      r1.fma(sin1, i1.mul(cos1)).intoMemorySegment(ALL, bounded(outIm + q + s), ORDER);
      r3.mul(cos3).sub(i3.mul(sin3)).intoMemorySegment(ALL, bounded(outRe + q + 3 * s), ORDER);
      r3.fma(sin3, i3.mul(cos3)).intoMemorySegment(ALL, bounded(outIm + q + 3 * s), ORDER);
    }
  }

  private static void anyRadix(Pass pass, long base, long first, long end) {
    int radix = pass.radix();
    long turn = pass.length() * SIZE;
    long gap = turn / radix;
    for (int k = 0; k < radix; k++) {
      DoubleVector cosK = broadcast(SPECIES, entry(pass.cos() + ((k * base) >> pass.shift()))),
          sinK = broadcast(SPECIES, entry(pass.sin() + ((k * base) >> pass.shift())));
      long out = radix * base + k * SIZE * pass.stride();
      for (long q = first; q < end; q += STEP) {
        DoubleVector r = fromMemorySegment(SPECIES, ALL, bounded(pass.real() + base + q), ORDER),
            i = fromMemorySegment(SPECIES, ALL, bounded(pass.imaginary() + base + q), ORDER);
        long power = 0;
        for (long at = base + q + gap; at < turn; at += gap) {
          power += k * gap;
          power -= power >= turn ? turn : 0;
          DoubleVector a = fromMemorySegment(SPECIES, ALL, bounded(pass.real() + at), ORDER),
              b = fromMemorySegment(SPECIES, ALL, bounded(pass.imaginary() + at), ORDER);
          DoubleVector cos = broadcast(SPECIES, entry(pass.cos() + (power >> pass.shift()))),
              sin = broadcast(SPECIES, entry(pass.sin() + (power >> pass.shift())));
          r = r.add(a.mul(cos).sub(b.mul(sin)));
          i = i.add(a.fma(sin, b.mul(cos)));
        }
        r.mul(cosK)
            .sub(i.mul(sinK))
            .intoMemorySegment(ALL, bounded(pass.outReal() + out + q), ORDER);
        r.fma(sinK, i.mul(cosK))
            .intoMemorySegment(ALL, bounded(pass.outImaginary() + out + q), ORDER);
      }
    }
  }

  private static double entry(long address) {
    return ALL.get(ValueLayout.JAVA_DOUBLE_UNALIGNED, bounded(address));
  }
}
