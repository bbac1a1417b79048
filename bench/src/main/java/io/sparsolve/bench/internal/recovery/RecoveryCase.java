package io.sparsolve.bench.internal.recovery;

import io.sparsolve.HostMatrix;
import io.sparsolve.HostSparseMatrix;
import io.sparsolve.MatrixData;
import io.sparsolve.bench.internal.problems.Designs;
import io.sparsolve.bench.internal.problems.Kind;
import io.sparsolve.recovery.internal.DemoProblem;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The problems of {@code bench recovery}. A has t rows and twice as many columns. */
enum RecoveryCase {
  DEMO("0.05t non-zeros", 0.05, false, "numpy-htp", "numpy-amp", "sklearn-omp", "celer"),
  NOISY("0.05t non-zeros, 1% noise", 0.05, true, "numpy-amp", "numpy-amp-f32"),
  FULLER("0.2t non-zeros, 1% noise", 0.2, true, "numpy-amp", "numpy-amp-f32"),
  CROWDED("0.4t non-zeros", 0.4, false, "numpy-amp", "numpy-amp-f32"),
  DECAYING("sizes 1, 1/2, 1/3 ...", 0, false, "numpy-amp", "numpy-amp-f32"),
  MANY("32 right-hand sides of 0.05t non-zeros", 0.05, false),
  CORRELATED("columns correlated 0.9, 0.05t non-zeros, 1% noise", 0.05, true, "celer"),
  SPARSE("32 entries in a column, 0.05t non-zeros, 1% noise", 0.05, true, "celer");

  /** A problem of one of the cases. */
  record Drawn(MatrixData a, HostMatrix c, HostMatrix signal) {}

  private static final int SIDES = 32;
  private static final int ENTRIES = 32;

  final String description;
  private final double share;
  private final boolean noisy;
  private final String peers;

  RecoveryCase(String description, double share, boolean noisy, String... peers) {
    this.description = description;
    this.share = share;
    this.noisy = noisy;
    this.peers = String.join(" ", peers);
  }

  List<String> peers() {
    return peers.isEmpty() ? List.of() : List.of(peers.split(" ", -1));
  }

  boolean hasOwnMatrix() {
    return this == CORRELATED || this == SPARSE;
  }

  /** Draws the case on the demo's matrix, unless it {@link #hasOwnMatrix}. */
  Drawn draw(DemoProblem demo, long seed) {
    if (this == DEMO) {
      return new Drawn(demo.a(), demo.c(), demo.signal());
    }
    SplittableRandom random = new SplittableRandom(seed).split();
    int t = demo.a().rows();
    int s = demo.a().columns();
    MatrixData a =
        switch (this) {
          case CORRELATED ->
              Designs.correlated(
                  DemoProblem.gaussianMatrix(t, s, random, demo.a().precision()), 0.9);
          case SPARSE -> sparse(t, s, random);
          default -> demo.a();
        };
    int sides = this == MANY ? SIDES : 1;
    Kind.Signal signal =
        this == DECAYING
            ? Kind::powerLaw
            : Kind.planted(
                Math.max(1, (int) Math.round(share * t)), 1, SplittableRandom::nextGaussian);
    double[] signals = new double[s * sides];
    double[] measured = new double[t * sides];
    for (int side = 0; side < sides; side++) {
      double[] x = signal.draw(random, s);
      System.arraycopy(x, 0, signals, side * s, s);
      System.arraycopy(
          Kind.observe(a, x, noisy ? 40 : Double.POSITIVE_INFINITY, random),
          0,
          measured,
          side * t,
          t);
    }
    return new Drawn(
        a, HostMatrix.ofColumns(measured, t, sides), HostMatrix.ofColumns(signals, s, sides));
  }

  private static HostSparseMatrix sparse(int t, int s, SplittableRandom random) {
    int each = Math.min(ENTRIES, t);
    int[] rows =
        IntStream.range(0, s).flatMap(_ -> random.ints(0, t).distinct().limit(each)).toArray();
    int[] columns = IntStream.range(0, rows.length).map(k -> k / each).toArray();
    return HostSparseMatrix.ofEntries(
        t,
        s,
        rows,
        columns,
        DoubleStream.generate(random::nextGaussian).limit(rows.length).toArray());
  }
}
