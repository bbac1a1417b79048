package io.sparsolve.fit;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.stream.DoubleStream;

/** Least squares with an intercept and a ridge, by elimination in 80 digits. */
final class ExactSquares {
  private static final MathContext DIGITS = new MathContext(80);

  /** The mean products of the features, the ones and the targets. */
  private final BigDecimal[][] products;

  ExactSquares(Sample sample, double ridge) {
    int p = sample.x[0].length;
    BigDecimal[][] rows = new BigDecimal[sample.y.length][p + 2];
    for (int i = 0; i < rows.length; i++) {
      for (int j = 0; j < p + 2; j++) {
        rows[i][j] = new BigDecimal(j < p ? sample.x[i][j] : j == p ? 1 : sample.y[i]);
      }
    }
    products = new BigDecimal[p + 2][p + 2];
    for (int j = 0; j < p + 2; j++) {
      for (int k = 0; k <= j; k++) {
        BigDecimal sum = BigDecimal.ZERO;
        for (BigDecimal[] row : rows) {
          sum = sum.add(row[j].multiply(row[k]));
        }
        products[j][k] =
            sum.divide(new BigDecimal(rows.length), DIGITS)
                .add(new BigDecimal(j == k && j < p ? ridge : 0));
        products[k][j] = products[j][k];
      }
    }
  }

  double minimum() {
    BigDecimal[][] a =
        Arrays.stream(products).map(BigDecimal[]::clone).toArray(BigDecimal[][]::new);
    int last = a.length - 1;
    for (int k = 0; k < last; k++) {
      for (int i = k + 1; i <= last; i++) {
        BigDecimal factor = a[i][k].divide(a[k][k], DIGITS);
        for (int j = k + 1; j <= last; j++) {
          a[i][j] = a[i][j].subtract(factor.multiply(a[k][j]), DIGITS);
        }
      }
    }
    return a[last][last].doubleValue() / 2;
  }

  double objective(FitResult fit) {
    double[] v =
        DoubleStream.concat(Arrays.stream(fit.coefficients()), DoubleStream.of(fit.intercept(), -1))
            .toArray();
    BigDecimal sum = BigDecimal.ZERO;
    for (int j = 0; j < v.length; j++) {
      for (int k = 0; k < v.length; k++) {
        sum = sum.add(products[j][k].multiply(new BigDecimal(v[j])).multiply(new BigDecimal(v[k])));
      }
    }
    return sum.doubleValue() / 2;
  }
}
