package io.sparsolve.io.internal.matlab;

import io.sparsolve.HostMatrix;
import io.sparsolve.HostSparseMatrix;
import io.sparsolve.MatrixData;
import io.sparsolve.Precision;
import io.sparsolve.io.internal.input.Inputs;
import io.sparsolve.io.internal.input.Limits;
import io.sparsolve.io.internal.input.LoadedMatrix;
import io.sparsolve.io.internal.input.NumberType;
import io.sparsolve.io.internal.input.Shape;
import io.sparsolve.io.internal.input.SparseArrays;
import io.sparsolve.io.internal.input.Variable;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Version 5: lists the variables and struct fields, and then reads only the one that is wanted. */
final class Mat5Reader {
  static final int SPARSE_CLASS = 5;
  static final int DOUBLE_CLASS = 6;
  static final int SINGLE_CLASS = 7;
  static final int COMPLEX_FLAG = 0x800;

  private static final int CELL_CLASS = 1;
  private static final int STRUCT_CLASS = 2;
  private static final int TEXT_CLASS = 4;
  private static final int LAST_NUMERIC_CLASS = 15;
  private static final int OPAQUE_CLASS = 17;
  private static final int LOGICAL_FLAG = 0x200;

  private static final int DEEPEST = 16;
  private static final int MOST_CELLS = 4096;

  /** What precedes the data of a variable. */
  private record Heading(int flags, List<Long> sides, String name) {
    static Heading read(Mat5Stream stream) throws IOException {
      int[] flags = stream.indices();
      int first = flags.length == 0 ? 0 : flags[0];
      int[] sides = (first & 0xff) == OPAQUE_CLASS ? new int[0] : stream.indices();
      return new Heading(
          first, Arrays.stream(sides).asLongStream().boxed().toList(), stream.text());
    }

    int kind() {
      return flags & 0xff;
    }
  }

  private final Path path;
  private final ByteOrder order;
  private final List<Variable> variables = new ArrayList<>();

  Mat5Reader(Path path, ByteOrder order) {
    this.path = path;
    this.order = order;
  }

  List<Variable> variables() throws IOException {
    long size = Files.size(Inputs.content(path));
    for (long offset = MatFormat.HEADER_BYTES; offset < size; ) {
      try (Mat5Stream stream = new Mat5Stream(path, order, offset)) {
        list(stream, offset, "", 0);
        offset = stream.nextOffset();
      }
    }
    return variables;
  }

  /**
   * Lists the matrix that comes next, and returns where it ends. Fields have no name of their own.
   */
  private long list(Mat5Stream stream, long offset, String fieldName, int depth)
      throws IOException {
    long end = stream.enterMatrix();
    long start = stream.position();
    if (end == start) {
      return end;
    }
    Heading heading = Heading.read(stream);
    String name = depth == 0 ? heading.name : fieldName;
    long entries = Shape.entries(heading.sides);
    if (name.isEmpty()) {
      // The one variable without a name is MATLAB's private store for objects.
      return end;
    }
    if (heading.kind() >= SPARSE_CLASS && heading.kind() <= LAST_NUMERIC_CLASS) {
      variables.add(
          new Variable(
              name,
              heading.sides,
              entries,
              (source, complex) -> load(source, complex, offset, start)));
    } else if (heading.kind() == STRUCT_CLASS && entries == 1 && depth < DEEPEST) {
      for (String field : fieldNames(stream)) {
        stream.skipTo(list(stream, offset, name + "." + field, depth + 1));
      }
    } else {
      variables.add(Variable.unusable(name, describe(heading.kind())));
      boolean cells = heading.kind() == CELL_CLASS && entries <= MOST_CELLS && depth == 0;
      for (int k = 1; cells && k <= entries; k++) {
        stream.skipTo(list(stream, offset, name + "{" + k + "}", depth + 1));
      }
    }
    return end;
  }

  private static String describe(int kind) {
    return switch (kind) {
      case CELL_CLASS -> "a cell array";
      case STRUCT_CLASS -> "an array of structs";
      case TEXT_CLASS -> "text";
      default -> "an object, such as a table (use table2array)";
    };
  }

  private List<String> fieldNames(Mat5Stream stream) throws IOException {
    int[] width = stream.indices();
    String packed = stream.text();
    List<String> names = new ArrayList<>();
    if (width.length != 1
        || (!packed.isEmpty() && (width[0] < 1 || packed.length() % width[0] != 0))) {
      throw MatFormat.damaged(path, "the field names of a struct do not fit their width");
    }
    for (int at = 0; at < packed.length(); at += width[0]) {
      String name = packed.substring(at, at + width[0]);
      names.add(name.indexOf(0) < 0 ? name : name.substring(0, name.indexOf(0)));
    }
    return names;
  }

  private LoadedMatrix load(String source, boolean complex, long offset, long start)
      throws IOException {
    try (Mat5Stream stream = new Mat5Stream(path, order, offset)) {
      stream.skipTo(start);
      Heading heading = Heading.read(stream);
      int count = Variable.parts(source, (heading.flags & COMPLEX_FLAG) != 0, complex);
      Shape shape = Shape.folded(heading.sides);
      List<MatrixData> parts = new ArrayList<>();
      if (heading.kind() == SPARSE_CLASS) {
        parts.addAll(sparse(source, stream, heading, shape, count));
      }
      while (parts.size() < count) {
        parts.add(dense(source, stream, heading, shape));
      }
      stream.verify();
      return LoadedMatrix.of(parts, false);
    }
  }

  /**
   * MATLAB stores doubles in the smallest type that holds them, so the class sets the precision.
   */
  private HostMatrix dense(String source, Mat5Stream stream, Heading heading, Shape shape)
      throws IOException {
    return stream.element(
        (code, bytes, in) -> {
          NumberType type = stream.type(code);
          if (shape.bytesWithin(source, type, bytes) != bytes) {
            throw MatFormat.damaged(source, "there is more data than its shape holds");
          }
          Precision precision = heading.kind() == SINGLE_CLASS ? Precision.F32 : Precision.F64;
          HostMatrix matrix = shape.allocate(source, precision, HostMatrix.Order.COLUMN_MAJOR);
          type.fill(in, order, matrix);
          return matrix;
        });
  }

  private static List<HostSparseMatrix> sparse(
      String source, Mat5Stream stream, Heading heading, Shape shape, int count)
      throws IOException {
    int rows = Limits.length(source, shape.rows(), "rows");
    int columns = Limits.length(source, shape.columns(), "columns");
    int[] indices = stream.indices();
    int[] starts = stream.indices();
    List<HostSparseMatrix> parts = new ArrayList<>();
    while (parts.size() < count) {
      double[] values =
          (heading.flags & LOGICAL_FLAG) == 0 ? stream.doubles() : stream.truths(indices.length);
      parts.add(SparseArrays.ofColumns(source, rows, columns, starts, indices, values));
    }
    return parts;
  }
}
