package io.sparsolve.fit;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.sparsolve.Backend;
import io.sparsolve.HostMatrix;
import io.sparsolve.Settings;
import io.sparsolve.Status;
import io.sparsolve.fit.internal.LassoPath;
import io.sparsolve.internal.driver.Driver;
import io.sparsolve.internal.engine.Engine;
import io.sparsolve.internal.engine.Workspace;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LassoPathTest {
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void meetsTheOptimalityConditionsAtEachWeight(boolean nonNegative) {
    SplittableRandom random = new SplittableRandom(1);
    HostMatrix a = HostMatrix.ofColumns(random.doubles(40 * 150, -1, 1).toArray(), 40, 150);
    double[] b = random.doubles(40, -1, 1).toArray();
    try (Backend backend = Backend.cpu();
        Workspace workspace = Engine.of(backend).scope();
        LassoPath path =
            new LassoPath(
                workspace,
                workspace.matrix(a).bind(workspace, 1),
                b,
                nonNegative,
                new Driver(backend, Settings.defaults()))) {
      for (double weight = path.largestWeight() / 2; weight > 1e-4; weight /= 4) {
        assertEquals(Status.CONVERGED, path.solve(weight, 1e-12));
        double[] x = path.x();
        double[] residual = b.clone();
        for (int i = 0; i < 40; i++) {
          for (int j = 0; j < 150; j++) {
            residual[i] -= a.get(i, j) * x[j];
          }
        }
        assertArrayEquals(residual, path.residual(), 1e-10);
        for (int j = 0; j < 150; j++) {
          double pull = 0;
          for (int i = 0; i < 40; i++) {
            pull += a.get(i, j) * residual[i];
          }
          assertEquals(pull, path.correlations()[j], 1e-10);
          assertTrue(x[j] >= 0 || !nonNegative);
          assertEquals(
              x[j] == 0
                  ? Math.clamp(pull, nonNegative ? -1e9 : -weight, weight)
                  : Math.copySign(weight, x[j]),
              pull,
              1e-4 * weight);
        }
      }
    }
  }
}
