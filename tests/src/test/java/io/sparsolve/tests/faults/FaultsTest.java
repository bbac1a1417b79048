package io.sparsolve.tests.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sparsolve.Backend;
import io.sparsolve.HostMatrix;
import io.sparsolve.InvalidInputException;
import io.sparsolve.LinearOperator;
import io.sparsolve.MatrixData;
import io.sparsolve.Operators;
import io.sparsolve.cli.internal.Interruption;
import io.sparsolve.io.MatrixFiles;
import io.sparsolve.recovery.Recovery;
import io.sparsolve.tests.command.Finished;
import io.sparsolve.tests.command.Sparsolve;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What goes wrong around a run is named, and costs no more than it must. */
class FaultsTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"apply", "applyAdjoint"})
  void anOperatorThatTurnsToNaNIsNamed(String faulty) {
    Operators.Custom map =
        new Operators.Custom() {
          private int calls;

          @Override
          public int rows() {
            return 3;
          }

          @Override
          public int columns() {
            return 3;
          }

          @Override
          public void apply(double[] x, double[] y) {
            copy("apply", x, y);
          }

          @Override
          public void applyAdjoint(double[] y, double[] x) {
            copy("applyAdjoint", y, x);
          }

          private void copy(String name, double[] from, double[] to) {
            System.arraycopy(from, 0, to, 0, 3);
            to[1] = name.equals(faulty) && calls++ > 0 ? Double.NaN : to[1];
          }
        };
    try (Backend backend = Backend.cpu()) {
      LinearOperator a = Operators.of(backend, map);
      assertThatThrownBy(() -> Recovery.solve(a, backend.vector(1, 2, 3)))
          .isInstanceOf(InvalidInputException.class)
          .hasMessageContaining("NaN from " + faulty + ",");
    }
  }

  @Test
  void aCheckpointThatFailsCostsOneWarning() throws Exception {
    Path gone = Files.createDirectory(folder.resolve("gone"));
    Path state = gone.resolve("state");
    Path atoms = folder.resolve("D.npy");
    Interruption stop = new Interruption();
    FutureTask<Finished> learning =
        new FutureTask<>(
            () ->
                Sparsolve.run(
                    stop,
                    false,
                    new Object[] {
                      "learn",
                      "--demo=64x200x4000",
                      "--method=palm",
                      "--tol=1e-300",
                      "--checkpoint",
                      state,
                      "--checkpoint-every=0",
                      "-o",
                      atoms
                    }));
    Thread.ofPlatform().start(learning);
    while (!Files.exists(state) && !learning.isDone()) {
      Thread.sleep(5);
    }
    Files.move(gone, folder.resolve("moved"));
    stop.request();
    assertThat(learning.get().assertExit(3).err())
        .containsOnlyOnce("cannot be resumed")
        .contains(state.toString());
    assertThat(MatrixFiles.read(atoms).data().columns()).isEqualTo(200);
  }

  @Test
  void aResumedTraceGoesOnCounting() throws IOException {
    Path atoms = folder.resolve("D.npy");
    Path trace = folder.resolve("trace.csv");
    Sparsolve.run("learn", "--demo", "--max-iter=3", "-o", atoms).assertExit(3);
    Sparsolve.run("learn", "--demo", "--max-iter=5", "-o", atoms, "--resume", "--trace", trace)
        .assertExit(3);
    assertThat(Files.readAllLines(trace))
        .map(line -> line.substring(0, line.indexOf(',')))
        .containsExactly("iteration", "4", "5");
  }

  @Test
  void moreAtomsASignalThanAtomsAreRefused() {
    Sparsolve.run("learn", "--demo", "--atoms=4", "--sparsity=5")
        .assertRefused("5, is more than the 4 atoms");
  }

  /** Unguarded, a read beyond the new end of a mapping would kill the JVM. */
  @ParameterizedTest
  @ValueSource(ints = {64, 5000})
  @EnabledOnOs(OS.LINUX)
  void aMatrixOutlivesTheRewritingOfItsFile(int rows) throws IOException {
    Path file = folder.resolve("A.npy");
    double[] ones = new double[1000];
    Arrays.fill(ones, 1);
    MatrixFiles.write(
        file, HostMatrix.ofRows(Collections.nCopies(rows, ones).toArray(double[][]::new)));
    MatrixData a = MatrixFiles.read(file).data();
    assertThat(a.toDense().data().isMapped()).isEqualTo(rows == 5000);
    try (Backend backend = Backend.cpu()) {
      LinearOperator operator = backend.operator(a);
      Files.writeString(file, "something else");
      assertThat(Operators.apply(operator, ones)).containsOnly(1000);
    }
  }
}
