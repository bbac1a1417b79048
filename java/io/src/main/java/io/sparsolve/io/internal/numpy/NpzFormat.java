package io.sparsolve.io.internal.numpy;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.sparsolve.HostSparseMatrix;
import io.sparsolve.MatrixData;
import io.sparsolve.io.internal.input.LoadedMatrix;
import io.sparsolve.io.internal.input.Shape;
import io.sparsolve.io.internal.input.Variable;
import io.sparsolve.io.internal.output.BinaryWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.jspecify.annotations.Nullable;

/** Reads and writes .npz files: named dense arrays, or one SciPy sparse matrix. */
public final class NpzFormat {
  /** A fixed date makes equal matrices give equal files. */
  private static final LocalDateTime DATE = LocalDateTime.of(2000, 1, 1, 0, 0);

  private NpzFormat() {}

  public static LoadedMatrix read(Path path, @Nullable String variable, boolean complex)
      throws IOException {
    try (NpzArchive archive = new NpzArchive(path)) {
      if (variable == null && ScipySparse.isIn(archive)) {
        var _ = archive.header("data").parts(path, complex);
        return LoadedMatrix.of(ScipySparse.read(path, archive), false);
      }
      return Variable.choose(path, variables(archive), variable, complex);
    }
  }

  /** Lets {@code reader} load any of the arrays. */
  public static <T> T withVariables(Path path, Variable.Reader<T> reader) throws IOException {
    try (NpzArchive archive = new NpzArchive(path)) {
      return reader.read(variables(archive));
    }
  }

  private static List<Variable> variables(NpzArchive archive) throws IOException {
    List<Variable> variables = new ArrayList<>();
    for (String name : archive.names()) {
      NpyHeader header = archive.header(name);
      long entries = header.code().matches("[fiubc]\\d+") ? Shape.entries(header.shape()) : -1;
      variables.add(
          new Variable(
              name,
              header.shape(),
              entries,
              (source, complex) -> archive.matrix(source, name, complex)));
    }
    return variables;
  }

  /** Writes a sparse matrix as {@code save_npz} does, and anything else as one named array. */
  public static void write(OutputStream out, List<MatrixData> parts, boolean vector, String name)
      throws IOException {
    try (ZipOutputStream zip = new ZipOutputStream(out)) {
      if (parts.getFirst() instanceof HostSparseMatrix sparse && !vector) {
        zip.setLevel(Deflater.BEST_SPEED);
        int count = sparse.values().length;
        start(zip, "format", "|S3").bytes("csr".getBytes(US_ASCII)).drain();
        start(zip, "shape", "<i4", 2).ints(sparse.rows(), sparse.columns()).drain();
        start(zip, "indptr", "<i4", sparse.rows() + 1).ints(sparse.rowStarts()).drain();
        start(zip, "indices", "<i4", count).ints(sparse.columnIndices()).drain();
        double[][] values =
            parts.stream().map(part -> ((HostSparseMatrix) part).values()).toArray(double[][]::new);
        start(zip, "data", parts.size() == 1 ? "<f8" : "<c16", count).inTurn(values).drain();
      } else {
        // Dense data hardly compresses.
        zip.setLevel(Deflater.NO_COMPRESSION);
        nextEntry(zip, name);
        NpyFormat.write(zip, parts, vector);
      }
    }
  }

  private static BinaryWriter start(ZipOutputStream zip, String name, String type, int... shape)
      throws IOException {
    nextEntry(zip, name);
    return new BinaryWriter(zip).bytes(NpyHeader.encode(type, false, shape));
  }

  private static void nextEntry(ZipOutputStream zip, String name) throws IOException {
    ZipEntry entry = new ZipEntry(name + ".npy");
    entry.setTimeLocal(DATE);
    zip.putNextEntry(entry);
  }
}
