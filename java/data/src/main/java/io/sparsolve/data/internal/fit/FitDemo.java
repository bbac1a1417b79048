package io.sparsolve.data.internal.fit;

import io.sparsolve.HostMatrix;
import io.sparsolve.Precision;
import io.sparsolve.data.Dataset;
import io.sparsolve.data.LinearModel;
import io.sparsolve.fit.Loss;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Generated data for {@code --demo}: correlated features, of which a few carry the signal. */
public final class FitDemo {
  public static final double L1 = 0.05;

  private static final int ROWS = 400;
  public static final int FEATURES = 1000;
  public static final int SPACING = 125;
  private static final double CORRELATION = 0.5;
  private static final double NOISE = 0.3;

  private FitDemo() {}

  public static Dataset data(Loss loss, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    HostMatrix x = HostMatrix.zeros(ROWS, FEATURES, Precision.F64, HostMatrix.Order.ROW_MAJOR);
    double[] y = new double[ROWS];
    for (int i = 0; i < ROWS; i++) {
      double entry = random.nextGaussian();
      double score = NOISE * random.nextGaussian();
      for (int j = 0; j < FEATURES; j++) {
        entry =
            CORRELATION * entry + Math.sqrt(1 - CORRELATION * CORRELATION) * random.nextGaussian();
        x.set(i, j, entry);
        score += entry * truth(j);
      }
      y[i] =
          switch (loss) {
            case SQUARED, HUBER -> score;
            case LOGISTIC -> Math.copySign(1, score);
            case POISSON -> Math.floor(Math.exp(score / 2) + random.nextDouble());
            case MULTINOMIAL -> Math.clamp(Math.round(score / 2), -1, 1);
          };
    }
    return Dataset.of("the demo", x, y, loss);
  }

  /** Returns how many of the features that carry the signal were chosen. */
  public static long found(LinearModel model) {
    // The last class of a multinomial model is that of the highest scores.
    double[] all = model.coefficients();
    double[] w = Arrays.copyOfRange(all, all.length - FEATURES, all.length);
    return IntStream.range(0, w.length).filter(j -> truth(j) * w[j] > 0).count();
  }

  private static double truth(int feature) {
    return (feature + 1) % SPACING != 0 ? 0 : feature % 2 == 0 ? 1 : -1;
  }
}
