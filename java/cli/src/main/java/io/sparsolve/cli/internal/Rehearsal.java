package io.sparsolve.cli.internal;

import io.sparsolve.Precision;
import io.sparsolve.cpu.internal.CpuProvider;
import io.sparsolve.io.MatrixFiles;
import io.sparsolve.recovery.internal.DemoProblem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Runs a few small commands in a temporary folder. The launcher archives the classes that they
 * load, so that real commands start sooner.
 */
public final class Rehearsal {
  private Rehearsal() {}

  public static void main(String[] arguments) throws IOException {
    System.setProperty("java.awt.headless", "true");
    Terminal terminal = Terminal.of(System.out, System.err);
    terminal.interruption().listenToSignals();
    CpuProvider.prepare();
    for (String command : Main.commands().names()) {
      Main.run(terminal, command, "--help");
    }
    Path folder = Files.createTempDirectory("sparsolve");
    Path a = Files.writeString(folder.resolve("a.csv"), "1,0,0,1\n0,1,0,1\n0,0,1,1\n");
    Path c = Files.writeString(folder.resolve("c.csv"), "2\n2\n2\n");
    Path x = folder.resolve("x.npy");
    Path z = folder.resolve("z.npy");
    Path y = folder.resolve("y.csv");
    try {
      Main.run(terminal, "recover", a.toString(), c.toString(), "-o", x.toString());
      Main.run(terminal, "recover", x.toString(), x.toString(), "-o", y.toString());
      Main.run(terminal, "recover", "--demo", "3072", "--backend=cpu", "--json");
      DemoProblem demo = DemoProblem.gaussian(1024, 0, Precision.F64);
      MatrixFiles.write(x, demo.a());
      MatrixFiles.writeVector(y, demo.c());
      Main.run(terminal, "recover", x.toString(), y.toString());
      // Noise on a matrix this large takes the way of message passing.
      demo = DemoProblem.gaussian(4096, 0, Precision.F64);
      SplittableRandom random = new SplittableRandom(0);
      demo = DemoProblem.of(demo.a(), random.doubles(400, -1, 1).toArray(), random);
      demo.c().set(0, 0, demo.c().get(0, 0) + 5);
      MatrixFiles.write(z, demo.a());
      MatrixFiles.writeVector(y, demo.c());
      Main.run(terminal, "recover", z.toString(), y.toString(), "--backend=cpu");
      Main.run(terminal, "fit", z.toString(), y.toString(), "--l1", "0.1", "--backend=cpu");
      Main.run(terminal, "fit", a.toString(), c.toString(), "--l1", "0.1");
    } finally {
      for (Path file : List.of(a, c, x, y, z, folder)) {
        Files.deleteIfExists(file);
      }
    }
    System.exit(ExitCodes.SUCCESS);
  }
}
