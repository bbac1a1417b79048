package io.sparsolve.tests.dictionary;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.sparsolve.Backend;
import io.sparsolve.Matrix;
import io.sparsolve.Settings;
import io.sparsolve.Status;
import io.sparsolve.dictionary.CodingResult;
import io.sparsolve.dictionary.SparseCoding;
import org.junit.jupiter.api.Test;

class SparseCodingTest {
  @Test
  void orthogonalAtomsKeepTheLargestEntries() {
    try (Backend backend = Backend.cpu()) {
      Matrix d = backend.matrix(new double[][] {{2, 0, 0}, {0, 1, 0}, {0, 0, -4}});
      Matrix y = backend.matrix(new double[][] {{6, 0.5}, {1, 0}, {8, 3}});
      CodingResult two = SparseCoding.solve(d, y, 2);
      assertThat(two.status()).isEqualTo(Status.CONVERGED);
      assertThat(two.codes().toDense().toArray())
          .containsExactly(new double[] {3, 0, -2, 0.25, 0, -0.75}, within(1e-12));
      assertThat(two.residuals()).containsExactly(new double[] {1, 0}, within(1e-12));

      CodingResult near = SparseCoding.solve(d, y, 2, Settings.defaults().withTolerance(0.6));
      assertThat(near.residuals()).containsExactly(new double[] {1, 0.5}, within(1e-12));
      assertThat(near.status()).isEqualTo(Status.ITERATION_LIMIT);
    }
  }
}
