package io.sparsolve.cpu.internal.simd;

import static io.sparsolve.host.internal.Memory.ALL;
import static jdk.incubator.vector.FloatVector.fromMemorySegment;

import java.lang.foreign.ValueLayout;
import java.nio.ByteOrder;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * {@link Loops} on the Vector API, in single precision. Java needs one text for each primitive.
 *
 * <p>No helper takes or returns a vector. Whenever the compiler declines to inline one, the vector
 * is boxed on the heap in every round of the loop, and a pass takes twice as long.
 */
final class FloatLoops implements Loops {
  private static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_PREFERRED;
  private static final ByteOrder ORDER = ByteOrder.nativeOrder();
  private static final int LANES = SPECIES.length();
  private static final long SIZE = Float.BYTES;
  private static final long STEP = LANES * SIZE;

  @Override
  public double dot(long x, long y, int n) {
    FloatVector even = FloatVector.zero(SPECIES);
    FloatVector odd = even;
    long end = n * SIZE;
    long at = 0;
    for (; at + 2 * STEP <= end; at += 2 * STEP) {
      FloatVector evenY = fromMemorySegment(SPECIES, ALL, y + at, ORDER);
      even = fromMemorySegment(SPECIES, ALL, x + at, ORDER).fma(evenY, even);
      FloatVector oddY = fromMemorySegment(SPECIES, ALL, y + at + STEP, ORDER);
      odd = fromMemorySegment(SPECIES, ALL, x + at + STEP, ORDER).fma(oddY, odd);
    }
    double sum = total(even.add(odd).toArray(), 0);
    for (; at < end; at += SIZE) {
      sum += get(x + at) * get(y + at);
    }
    return sum;
  }

  @Override
  public double distanceSquared(long x, long y, int n) {
    FloatVector sums = FloatVector.zero(SPECIES);
    long end = n * SIZE;
    long at = 0;
    for (; at + STEP <= end; at += STEP) {
      FloatVector other = fromMemorySegment(SPECIES, ALL, y + at, ORDER);
      FloatVector difference = fromMemorySegment(SPECIES, ALL, x + at, ORDER).sub(other);
      sums = difference.fma(difference, sums);
    }
    double sum = total(sums.toArray(), 0);
    for (; at < end; at += SIZE) {
      double difference = get(x + at) - get(y + at);
      sum += difference * difference;
    }
    return sum;
  }

  @Override
  public void dot4(long[] a, long x, int n, double[] out) {
    long a0 = a[0], a1 = a[1], a2 = a[2], a3 = a[3];
    FloatVector zero = FloatVector.zero(SPECIES);
    FloatVector s0 = zero, s1 = zero, s2 = zero, s3 = zero;
    long end = n * SIZE;
    long at = 0;
    for (; at + STEP <= end; at += STEP) {
      FloatVector v = fromMemorySegment(SPECIES, ALL, x + at, ORDER);
      s0 = fromMemorySegment(SPECIES, ALL, a0 + at, ORDER).fma(v, s0);
      s1 = fromMemorySegment(SPECIES, ALL, a1 + at, ORDER).fma(v, s1);
      s2 = fromMemorySegment(SPECIES, ALL, a2 + at, ORDER).fma(v, s2);
      s3 = fromMemorySegment(SPECIES, ALL, a3 + at, ORDER).fma(v, s3);
    }
    float[] lanes = new float[4 * LANES];
    s0.intoArray(lanes, 0);
    s1.intoArray(lanes, LANES);
    s2.intoArray(lanes, 2 * LANES);
    s3.intoArray(lanes, 3 * LANES);
    for (int k = 0; k < 4; k++) {
      out[k] = total(lanes, k);
    }
    for (; at < end; at += SIZE) {
      for (int k = 0; k < 4; k++) {
        out[k] += get(a[k] + at) * get(x + at);
      }
    }
  }

  @Override
  public void axpy4(double[] weights, long[] a, long y, int n) {
    long a0 = a[0], a1 = a[1], a2 = a[2], a3 = a[3];
    FloatVector w0 = FloatVector.broadcast(SPECIES, (float) weights[0]),
        w1 = FloatVector.broadcast(SPECIES, (float) weights[1]);
    FloatVector w2 = FloatVector.broadcast(SPECIES, (float) weights[2]),
        w3 = FloatVector.broadcast(SPECIES, (float) weights[3]);
    long end = n * SIZE;
    long at = 0;
    for (; at + STEP <= end; at += STEP) {
      FloatVector sum = fromMemorySegment(SPECIES, ALL, y + at, ORDER);
      sum = fromMemorySegment(SPECIES, ALL, a0 + at, ORDER).fma(w0, sum);
      sum = fromMemorySegment(SPECIES, ALL, a1 + at, ORDER).fma(w1, sum);
      sum = fromMemorySegment(SPECIES, ALL, a2 + at, ORDER).fma(w2, sum);
      sum = fromMemorySegment(SPECIES, ALL, a3 + at, ORDER).fma(w3, sum);
      sum.intoMemorySegment(ALL, y + at, ORDER);
    }
    for (; at < end; at += SIZE) {
      set(y + at, weightedSum(weights, a, at, get(y + at)));
    }
  }

  @Override
  public void sum(double[] weights, long[] a, int count, long out, int n) {
    long end = n * SIZE;
    long at = 0;
    for (; at + 4 * STEP <= end; at += 4 * STEP) {
      FloatVector s0 = FloatVector.zero(SPECIES), s1 = s0, s2 = s0, s3 = s0;
      for (int k = 0; k < count; k++) {
        FloatVector weight = FloatVector.broadcast(SPECIES, (float) weights[k]);
        long run = Addresses.bounded(a[k] + at);
        s0 = fromMemorySegment(SPECIES, ALL, run, ORDER).fma(weight, s0);
        s1 = fromMemorySegment(SPECIES, ALL, run + STEP, ORDER).fma(weight, s1);
        s2 = fromMemorySegment(SPECIES, ALL, run + 2 * STEP, ORDER).fma(weight, s2);
        s3 = fromMemorySegment(SPECIES, ALL, run + 3 * STEP, ORDER).fma(weight, s3);
      }
      s0.intoMemorySegment(ALL, out + at, ORDER);
      s1.intoMemorySegment(ALL, out + at + STEP, ORDER);
      s2.intoMemorySegment(ALL, out + at + 2 * STEP, ORDER);
      s3.intoMemorySegment(ALL, out + at + 3 * STEP, ORDER);
    }
    for (; at + STEP <= end; at += STEP) {
      FloatVector sum = FloatVector.zero(SPECIES);
      for (int k = 0; k < count; k++) {
        FloatVector weight = FloatVector.broadcast(SPECIES, (float) weights[k]);
        sum = fromMemorySegment(SPECIES, ALL, a[k] + at, ORDER).fma(weight, sum);
      }
      sum.intoMemorySegment(ALL, out + at, ORDER);
    }
    for (; at < end; at += SIZE) {
      double sum = 0;
      for (int k = 0; k < count; k++) {
        sum += weights[k] * get(a[k] + at);
      }
      set(out + at, (float) sum);
    }
  }

  @Override
  public void combine(double a, long x, double b, long y, long out, int n) {
    FloatVector first = FloatVector.broadcast(SPECIES, (float) a),
        second = FloatVector.broadcast(SPECIES, (float) b);
    long end = n * SIZE;
    long at = 0;
    for (; at + STEP <= end; at += STEP) {
      FloatVector addend = fromMemorySegment(SPECIES, ALL, y + at, ORDER).mul(second);
      FloatVector sum = fromMemorySegment(SPECIES, ALL, x + at, ORDER).fma(first, addend);
      sum.intoMemorySegment(ALL, out + at, ORDER);
    }
    for (; at < end; at += SIZE) {
      set(out + at, Math.fma(get(x + at), (float) a, get(y + at) * (float) b));
    }
  }

  @Override
  public void scale(double a, long x, long out, int n) {
    FloatVector factor = FloatVector.broadcast(SPECIES, (float) a);
    long end = n * SIZE;
    long at = 0;
    for (; at + STEP <= end; at += STEP) {
      FloatVector product = fromMemorySegment(SPECIES, ALL, x + at, ORDER).mul(factor);
      product.intoMemorySegment(ALL, out + at, ORDER);
    }
    for (; at < end; at += SIZE) {
      set(out + at, get(x + at) * (float) a);
    }
  }

  @Override
  public void multiply(long x, long y, long out, int n) {
    long end = n * SIZE;
    long at = 0;
    for (; at + STEP <= end; at += STEP) {
      FloatVector factor = fromMemorySegment(SPECIES, ALL, y + at, ORDER);
      FloatVector product = fromMemorySegment(SPECIES, ALL, x + at, ORDER).mul(factor);
      product.intoMemorySegment(ALL, out + at, ORDER);
    }
    for (; at < end; at += SIZE) {
      set(out + at, get(x + at) * get(y + at));
    }
  }

  @Override
  public void threshold(long x, double low, double high, double shift, long out, int n) {
    FloatVector zero = FloatVector.zero(SPECIES),
        lows = FloatVector.broadcast(SPECIES, (float) low),
        highs = FloatVector.broadcast(SPECIES, (float) high);
    FloatVector down = FloatVector.broadcast(SPECIES, (float) -shift),
        up = FloatVector.broadcast(SPECIES, (float) shift);
    long end = n * SIZE;
    long at = 0;
    for (; at + STEP <= end; at += STEP) {
      FloatVector v = fromMemorySegment(SPECIES, ALL, x + at, ORDER);
      FloatVector moved = v.add(down.blend(up, v.lt(zero)));
      moved
          .blend(
              zero, v.compare(VectorOperators.GE, lows).and(v.compare(VectorOperators.LE, highs)))
          .intoMemorySegment(ALL, out + at, ORDER);
    }
    for (; at < end; at += SIZE) {
      float v = get(x + at);
      set(
          out + at,
          v >= (float) low && v <= (float) high ? 0 : v - Math.copySign((float) shift, v));
    }
  }

  /** Rounds as the vector loops do, so that a result does not depend on where a run is cut. */
  private static float weightedSum(double[] weights, long[] a, long at, float start) {
    float sum = start;
    for (int k = 0; k < 4; k++) {
      sum = Math.fma(get(a[k] + at), (float) weights[k], sum);
    }
    return sum;
  }

  /** Adds lanes in a fixed order; that of reduceLanes changes when a method is compiled. */
  private static double total(float[] lanes, int vector) {
    double sum = 0;
    for (int k = 0; k < LANES; k++) {
      sum += lanes[vector * LANES + k];
    }
    return sum;
  }

  private static float get(long address) {
    return ALL.get(ValueLayout.JAVA_FLOAT_UNALIGNED, address);
  }

  private static void set(long address, float value) {
    ALL.set(ValueLayout.JAVA_FLOAT_UNALIGNED, address, value);
  }
}
