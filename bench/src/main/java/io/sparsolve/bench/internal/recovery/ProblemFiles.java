package io.sparsolve.bench.internal.recovery;

import io.sparsolve.HostMatrix;
import io.sparsolve.MatrixData;
import io.sparsolve.io.MatrixFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;

/** A generated problem as .npy files, with the place where solvers leave their answers. */
record ProblemFiles(
    String title, Path a, Path c, Path x, Path truth, HostMatrix signal, int sparsity) {
  /** The two orders of a .npy file. */
  enum Layout {
    C,
    FORTRAN
  }

  private static final int TILE = 64;

  static ProblemFiles write(
      RecoveryCase kind, RecoveryCase.Drawn problem, Layout layout, Path folder) {
    HostMatrix signal = problem.signal();
    int sparsity =
        (int) Arrays.stream(signal.toArray()).filter(value -> value != 0).count()
            / signal.columns();
    String title = "%dx%d, %s".formatted(problem.a().rows(), signal.rows(), kind.description);
    // New names each time: Windows cannot replace a file that is still mapped.
    String size = signal.rows() + "-" + layout + "-";
    String stem = size + kind + "-";
    Path a = folder.resolve(stem + "a.npz");
    if (problem.a() instanceof HostMatrix dense) {
      title += layout == Layout.C ? ", C order" : ", Fortran order";
      a = folder.resolve((kind.hasOwnMatrix() ? stem : size) + "a.npy");
      if (!Files.exists(a)) {
        MatrixFiles.write(
            a,
            inOrder(
                dense,
                layout == Layout.C ? HostMatrix.Order.ROW_MAJOR : HostMatrix.Order.COLUMN_MAJOR));
      }
    } else {
      MatrixFiles.write(a, problem.a());
    }
    Path c = folder.resolve(stem + "c.npy");
    Path truth = folder.resolve(stem + "truth.npy");
    if (signal.columns() == 1) {
      MatrixFiles.writeVector(c, problem.c());
      MatrixFiles.writeVector(truth, signal);
    } else {
      MatrixFiles.write(c, problem.c());
    }
    return new ProblemFiles(title, a, c, folder.resolve(stem + "x.npy"), truth, signal, sparsity);
  }

  /** Returns what a Python peer is told. Only celer reads the truth, to pick its weight untimed. */
  Map<String, Object> request() {
    return new HashMap<>(Map.of("a", a, "c", c, "x", x, "truth", truth, "sparsity", sparsity));
  }

  /** The peers solve on a loaded copy too, and a mapped file seldom gets huge pages. */
  MatrixData loadMatrix() {
    MatrixData read = MatrixFiles.read(a).data();
    if (!(read instanceof HostMatrix mapped)) {
      return read;
    }
    HostMatrix copy =
        HostMatrix.zeros(mapped.rows(), mapped.columns(), mapped.precision(), mapped.order());
    copy.data().copyFrom(mapped.data());
    return copy;
  }

  /** Reads and removes the answer that a process left, so that none is judged twice. */
  HostMatrix takeAnswer() throws IOException {
    Path taken = Files.createTempFile(Objects.requireNonNull(x.getParent()), "x", ".npy");
    Files.move(x, taken, java.nio.file.StandardCopyOption.REPLACE_EXISTING);
    return MatrixFiles.read(taken).data().toDense();
  }

  private static HostMatrix inOrder(HostMatrix matrix, HostMatrix.Order order) {
    if (matrix.order() == order) {
      return matrix;
    }
    HostMatrix copy = HostMatrix.zeros(matrix.rows(), matrix.columns(), matrix.precision(), order);
    for (int top = 0; top < matrix.rows(); top += TILE) {
      for (int j = 0; j < matrix.columns(); j++) {
        for (int i = top; i < Math.min(matrix.rows(), top + TILE); i++) {
          copy.set(i, j, matrix.get(i, j));
        }
      }
    }
    return copy;
  }
}
