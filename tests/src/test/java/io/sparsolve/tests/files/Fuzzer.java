package io.sparsolve.tests.files;

import io.sparsolve.BackendException;
import io.sparsolve.InvalidInputException;
import io.sparsolve.data.Dataset;
import io.sparsolve.data.GraphFiles;
import io.sparsolve.data.ImageFiles;
import io.sparsolve.data.ModelFiles;
import io.sparsolve.data.ProcessFiles;
import io.sparsolve.data.TableFiles;
import io.sparsolve.data.TableOptions;
import io.sparsolve.io.MatrixFiles;
import io.sparsolve.io.ReadOptions;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;

/**
 * Damages a file of each kind for so many seconds, and gives it to the library's reader. Anything
 * but a result or a one-line refusal that names the file ends the process with the file's bytes.
 */
public final class Fuzzer {
  private static final byte[] TELLING =
      "\0\1\7\u00ff\u0080\n\r\t ,;\"#%:./-+eT0199'(){}[]".getBytes(StandardCharsets.ISO_8859_1);
  private static final long LONGEST_SECONDS = 30;

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Seed(String name, byte[] bytes, Consumer<Path> reader) {}

  private Fuzzer() {}

  /** Takes a folder, the seconds, and the first seed. */
  public static void main(String[] arguments) throws Exception {
    List<Seed> seeds = seeds(Path.of(arguments[0]));
    long end = System.nanoTime() + TimeUnit.SECONDS.toNanos(Long.parseLong(arguments[1]));
    SplittableRandom random = new SplittableRandom(Long.parseLong(arguments[2]));
    ExecutorService worker =
        Executors.newSingleThreadExecutor(Thread.ofPlatform().daemon().factory());
    int round = 0;
    for (; round < 10 * seeds.size() || System.nanoTime() < end; round++) {
      Seed seed = seeds.get(round % seeds.size());
      byte[] bytes = round < seeds.size() ? seed.bytes : damage(seed.bytes, random);
      Path file = Files.write(Path.of(arguments[0], round + seed.name), bytes);
      try {
        worker.submit(() -> seed.reader.accept(file)).get(LONGEST_SECONDS, TimeUnit.SECONDS);
      } catch (ExecutionException | TimeoutException e) {
        boolean refusal =
            e.getCause() instanceof InvalidInputException
                || e.getCause() instanceof BackendException;
        String message = refusal ? e.getCause().getMessage() : "";
        if (round < seeds.size()
            || !message.contains(seed.name)
            || message.contains("\n")
            || message.contains("Exception")) {
          throw new AssertionError(file + " holds " + HexFormat.of().formatHex(bytes), e);
        }
      }
      Files.delete(file);
    }
    System.out.println(round + " files");
  }

  private static List<Seed> seeds(Path folder) throws IOException {
    TableOptions options = TableOptions.defaults().withDropMissing(true).withWarnings(_ -> {});
    Consumer<Path> table = file -> TableFiles.read(file, options);
    Path model = folder.resolve("model.json");
    Seed dates =
        text(
            "t.csv",
            "id,day,k,y~#1,13/01/2024 1:05 pm,\"NA\",5%~,,,~b,2 Feb 2024,x,\"1,23,456.5\"",
            table);
    Dataset data = TableFiles.read(Files.write(folder.resolve(dates.name), dates.bytes), options);
    ModelFiles.write(model, data.model(new double[data.features().columns()], 1));
    List<Seed> seeds =
        new ArrayList<>(
            List.of(
                dates,
                new Seed(
                    "new.csv",
                    dates.bytes,
                    file -> ModelFiles.read(model).predict(file.toString(), options)),
                new Seed("m.json", Files.readAllBytes(model), ModelFiles::read),
                text("a.svm", "# zero-based~1 1:2 3:4~2 0:1", table),
                text(
                    "a.mtx",
                    "%%MatrixMarket matrix coordinate real general~2 2 2~1 1 1.5~2 1 -2",
                    MatrixFiles::read),
                text("g.csv", ",a,b,c~a,0,1,1~b,1,0,2~c,1,2,0", GraphFiles::read),
                text("g.txt", "(0, 1) b {'weight': 2.5}~b c {}", GraphFiles::read),
                text(
                    "p.csv",
                    "state,action,next_state,probability,cost~a,go,b,1/2,1~a,go,a,50%,2",
                    ProcessFiles::read),
                text(
                    "p.json",
                    "{\"0\": {\"0\": [[0.5, 1, 5, true], [0.5, 0, 1, false]]}, \"1\": [[[1, 1, 1]]]}",
                    ProcessFiles::read),
                text(
                    "p.txt",
                    "# name: P~# type: matrix~# ndims: 3~2 2 1~1~0~0~1~# name: R~# type: matrix~# rows: 2~# columns: 1~1~2",
                    ProcessFiles::read),
                text("i.pgm", "P2~2 2~255~1 2 3 4", ImageFiles::read),
                new Seed(
                    "i.tif",
                    Files.readAllBytes(SampleFiles.stored("predicted-tiles.tif")),
                    ImageFiles::read)));
    for (String variable : List.of("A", "S", "n", "D")) {
      seeds.add(
          text(
              "o.mat",
              OtherShapesTest.OCTAVE,
              file -> MatrixFiles.read(file + ":" + variable, ReadOptions.defaults())));
    }
    for (String name :
        List.of(
            "pandas.feather",
            "polars.feather",
            "pandas.parquet",
            "pandas.xlsx",
            "pandas.csv.bz2",
            "pandas.csv.xz",
            "pandas.csv.zst",
            "pandas.csv.zip")) {
      seeds.add(new Seed(name, Files.readAllBytes(SampleFiles.stored(name)), table));
    }
    return seeds;
  }

  private static Seed text(String name, String lines, Consumer<Path> reader) {
    return new Seed(name, lines.replace('~', '\n').getBytes(StandardCharsets.UTF_8), reader);
  }

  private static byte[] damage(byte[] original, SplittableRandom random) {
    byte[] bytes = original.clone();
    for (int edits = random.nextInt(1, 5); edits > 0 && bytes.length > 1; edits--) {
      int at = random.nextInt(bytes.length);
      int length = random.nextInt(bytes.length - at);
      switch (random.nextInt(16)) {
        case 0 -> bytes = Arrays.copyOf(bytes, at);
        case 1 -> System.arraycopy(bytes, at, bytes, random.nextInt(bytes.length - length), length);
        case 2, 3 ->
            Arrays.fill(
                bytes, at, at + Math.min(length, 9), TELLING[random.nextInt(TELLING.length)]);
        case 4, 5, 6 -> bytes[at] ^= (byte) (1 << random.nextInt(8));
        default -> bytes[at] = TELLING[random.nextInt(TELLING.length)];
      }
    }
    return bytes;
  }
}
