package io.sparsolve.io;

import static io.sparsolve.io.Fixtures.latin;
import static io.sparsolve.io.Fixtures.npyDoubles;
import static io.sparsolve.io.Fixtures.npyInts;
import static org.assertj.core.api.Assertions.assertThat;

import io.sparsolve.BackendException;
import io.sparsolve.InvalidInputException;
import io.sparsolve.io.Fixtures.Mat5;
import io.sparsolve.io.internal.table.EdgeList;
import io.sparsolve.io.internal.table.Table;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Damages small valid files at random. Each must be read, or refused in one line that names it.
 * {@code -Dfuzz.rounds=N} runs more of them.
 */
class FuzzTest {
  private static final int ROUNDS = Integer.getInteger("fuzz.rounds", 200);
  private static final byte[] TELLING = latin("\0\1\2\3\7\u00ff\u0080\n\r\t ,;\"#%:.-+eD0199'()");

  @TempDir Path folder;

  @SuppressWarnings("ArrayRecordComponent") // Seeds are never compared.
  private record Seed(String name, byte[] bytes, Consumer<Path> reader) {
    @Override
    public String toString() {
      return name;
    }
  }

  static List<Seed> seeds() throws IOException {
    Mat5 mat = new Mat5(ByteOrder.LITTLE_ENDIAN);
    ReadOptions options = ReadOptions.defaults();
    Consumer<Path> matrix = MatrixFiles::read;
    Consumer<Path> complex = path -> MatrixFiles.read(path, options.withComplex(true));
    Consumer<Path> table =
        path -> Table.read(path, options, Set.of("k")).columns().forEach(column -> column.text(0));
    String csv = "Title\n,a,b\n0,1.5,\"-2\"\r\n1,3e2,4 # note\n";
    return List.of(
        new Seed("a.npy", npyDoubles("2, 2", 1, 2, 3, 4), matrix),
        new Seed("a.npz", Fixtures.npz(Map.of("A", npyInts(1, 2, 3))), matrix),
        new Seed("v4.mat", Fixtures.mat4(ByteOrder.BIG_ENDIAN, 0, 2, 2, "A", 1, 2, 3, 4), matrix),
        new Seed("v5.mat", mat.file(mat.problem()), matrix),
        new Seed("v7.mat", mat.file(mat.compressed(mat.problem())), matrix),
        new Seed(
            "c.mtx",
            latin("%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n1 1 1.5\n3 1 -2\n"),
            matrix),
        new Seed(
            "d.mtx",
            latin("%%MatrixMarket matrix array real skew-symmetric\n3 3\n1\n2\n3\n"),
            matrix),
        new Seed("z.npy", Fixtures.npy("<c16", false, "1,", new byte[16]), complex),
        new Seed(
            "z.mat",
            mat.file(
                mat.variable(
                    "Z",
                    0x805,
                    2,
                    1,
                    mat.integers(1),
                    mat.integers(0, 1),
                    mat.reals(3),
                    mat.reals(4))),
            complex),
        new Seed(
            "z.mtx",
            latin("%%MatrixMarket matrix coordinate complex hermitian\n3 3 2\n1 1 1 0\n3 1 -2 4\n"),
            complex),
        new Seed("z.txt", latin("1 + 2i (3e1-4j)\n-5j 6.5+-1im\n"), complex),
        new Seed("a.libsvm", latin("+1 1:0.5 3:2\n-1 qid:2 2:1 # note\n"), matrix),
        new Seed("a.csv", latin(csv), matrix),
        new Seed("a.csv.gz", Fixtures.gzip(latin(csv)), matrix),
        new Seed("v.txt", latin("# c\n1,5\n0,05\n"), matrix),
        new Seed("t.csv", latin("k;v;w\n\"a\nb\";1,5;NA\n\u00e9;2;x\n"), table),
        new Seed("r.txt", latin("\"k\" \"v\"\n\"1\" \"a\" 2\n\"2\" \"b\" 3\n"), table),
        new Seed("g.edges", latin("from to\na b\nb 1\n"), path -> EdgeList.read(path, options)),
        new Seed(
            "w.edges", latin("1,2,0.5\n2,3,1\n3,1,2\n"), path -> EdgeList.read(path, options)));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void readsOrRefusesADamagedFile(Seed seed) throws IOException {
    seed.reader.accept(Files.write(folder.resolve(seed.name), seed.bytes));
    SplittableRandom random = new SplittableRandom(seed.name.hashCode());
    for (int round = 0; round < ROUNDS; round++) {
      check(new Seed(round + seed.name, damage(seed.bytes, random), seed.reader));
    }
  }

  /** Damage from outside stops at the archive's checksum, so this damages the arrays within. */
  @ParameterizedTest
  @ValueSource(strings = {"csr", "csc", "coo", "dia", "bsr"})
  void readsOrRefusesDamagedSparseArrays(String format) throws IOException {
    SplittableRandom random = new SplittableRandom(format.hashCode());
    for (int round = 0; round < ROUNDS / 2; round++) {
      Map<String, byte[]> arrays = new TreeMap<>();
      for (String name : List.of("indices", "row", "col", "offsets")) {
        arrays.put(name, npyInts(1, random.nextInt(-1, 3)));
      }
      arrays.put("indptr", npyInts(0, random.nextInt(4), random.nextInt(1, 4)));
      arrays.put("shape", npyInts(random.nextInt(4), random.nextInt(4)));
      byte[] data =
          npyDoubles(
              List.of("2,", "2, 1", "2, 1, 1", "1, 2, 1", "0, 2").get(random.nextInt(5)), 1, 2);
      arrays.put("data", random.nextBoolean() ? data : damage(data, random));
      arrays.put("format", Fixtures.npy("|S3", false, "", latin(format)));
      check(new Seed(round + ".npz", Fixtures.npz(arrays), MatrixFiles::read));
    }
  }

  private void check(Seed damaged) throws IOException {
    Path file = Files.write(folder.resolve(damaged.name), damaged.bytes);
    try {
      damaged.reader.accept(file);
    } catch (InvalidInputException | BackendException e) {
      assertThat(e.getMessage()).contains(damaged.name).doesNotContain("\n", "Exception");
    } catch (RuntimeException e) {
      throw new AssertionError("crashed on " + HexFormat.of().formatHex(damaged.bytes), e);
    }
  }

  private static byte[] damage(byte[] original, SplittableRandom random) {
    byte[] bytes = original.clone();
    for (int edits = random.nextInt(1, 5); edits > 0 && bytes.length > 0; edits--) {
      int at = random.nextInt(bytes.length);
      byte telling = TELLING[random.nextInt(TELLING.length)];
      byte[] head = Arrays.copyOf(bytes, at);
      switch (random.nextInt(8)) {
        case 0 -> bytes = head;
        case 1 -> bytes = Fixtures.join(head, Arrays.copyOfRange(bytes, at + 1, bytes.length));
        case 2 ->
            bytes =
                Fixtures.join(
                    head, new byte[] {telling}, Arrays.copyOfRange(bytes, at, bytes.length));
        case 3 -> bytes[at] ^= (byte) (1 << random.nextInt(8));
        default -> bytes[at] = telling;
      }
    }
    return bytes;
  }
}
