package io.sparsolve.checks.internal;

import io.sparsolve.Precision;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Indices;
import io.sparsolve.internal.kernel.PackedKernels;
import java.util.List;
import java.util.function.DoubleSupplier;

final class PackedChecks implements CheckSuite {
  @Override
  public List<CrossCheck> checks() {
    return List.of(check("packed.columns", false), check("packed.rows", true));
  }

  private static CrossCheck check(String name, boolean transposed) {
    return EachShape.check(
        name,
        (trial, rows, columns) -> {
          // These entries are exact in either precision, so all forms must round them alike.
          DoubleSupplier entry = () -> trial.random().nextInt(-3000, 3000) / 4096.0;
          Block a =
              transposed
                  ? trial.block(/* rows= */ columns, /* columns= */ rows, entry).transpose()
                  : trial.block(rows, columns, entry);
          Block scales = trial.block(columns, 1, () -> trial.random().nextInt(4) / 2.0);
          Indices words = trial.workspace().indices(PackedKernels.bands(rows) * columns);
          PackedKernels kernels = trial.kernels(PackedKernels.class);
          kernels.pack(a, scales, words);
          trial.identical("words", words.toArray());
          Block z = trial.gaussian(rows, 1);
          Block g = trial.output(columns, 1);
          kernels.sweep(words, 0.7, trial.gaussian(columns, 1), z, z, g);
          trial.agree("z", z.toArray(), 100 * Precision.F32.epsilon());
          trial.agree("g", g.toArray(), 100 * Precision.F32.epsilon());
        });
  }
}
