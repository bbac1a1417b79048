package io.sparsolve.reference.internal;

import io.sparsolve.host.internal.Memory;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Indices;
import io.sparsolve.internal.engine.Shapes;
import io.sparsolve.internal.kernel.PackedKernels;

final class ReferencePackedKernels implements PackedKernels {
  @Override
  public void pack(Block a, Block scales, Indices words) {
    PackedKernels.requireShapes(a.rows(), scales, words);
    Shapes.require(scales, a.columns(), 1);
    int bands = PackedKernels.bands(a.rows());
    int[] packed = new int[words.length()];
    for (int i = 0; i < 4 * bands; i++) {
      for (int j = 0; j < a.columns(); j++) {
        int at = i % bands * a.columns() + j;
        double entry = i < a.rows() ? Grid.of(a).get(i, j) * Grid.of(scales).get(j, 0) : 0;
        packed[at] = PackedKernels.push(packed[at], entry);
      }
    }
    words.write(packed);
  }

  @Override
  public void sweep(Indices words, double gain, Block x, Block base, Block z, Block g) {
    PackedKernels.requireShapes(z.rows(), x, words);
    Shapes.same(x, g);
    Shapes.same(z, base);
    int bands = PackedKernels.bands(z.rows());
    Grid.Formula m =
        (i, j) ->
            gain
                * UNIT
                * (Memory.getInt(words.address(), (long) (i % bands) * x.rows() + j)
                    << (24 - 8 * (i / bands)));
    Grid in = Grid.of(x);
    Grid out = Grid.of(z);
    out.setAll(
        (i, _) -> Grid.of(base).get(i, 0) - in.sumDown(0, (j, _) -> m.at(i, j) * in.get(j, 0)));
    Grid.of(g).setAll((j, _) -> out.sumDown(0, (i, _) -> m.at(i, j) * out.get(i, 0)));
  }
}
