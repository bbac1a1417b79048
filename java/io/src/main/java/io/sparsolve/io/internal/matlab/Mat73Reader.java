package io.sparsolve.io.internal.matlab;

import io.jhdf.HdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.sparsolve.BackendException;
import io.sparsolve.HostMatrix;
import io.sparsolve.InvalidInputException;
import io.sparsolve.io.internal.input.Inputs;
import io.sparsolve.io.internal.input.Limits;
import io.sparsolve.io.internal.input.LoadedMatrix;
import io.sparsolve.io.internal.input.SparseArrays;
import io.sparsolve.io.internal.input.Variable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Version 7.3: an HDF5 file whose attributes give MATLAB's classes. Only this loads jHDF. */
final class Mat73Reader {
  private static final String LOGGING_NOTICES = "slf4j.internal.verbosity";
  private static final int DEEPEST = 16;
  private static final Set<String> NUMERIC =
      Set.of(
          "double", "single", "logical", "int8", "int16", "int32", "int64", "uint8", "uint16",
          "uint32", "uint64");

  private final List<Variable> variables = new ArrayList<>();
  private final Set<Long> visited = new HashSet<>();

  private Mat73Reader() {}

  static <T> T read(Path path, Variable.Reader<T> wanted) throws IOException {
    // jHDF logs through SLF4J, which would otherwise complain that nobody is listening.
    System.getProperties().putIfAbsent(LOGGING_NOTICES, "ERROR");
    try (HdfFile file = new HdfFile(Inputs.content(path))) {
      Mat73Reader reader = new Mat73Reader();
      reader.list(file, "", 0);
      return wanted.read(reader.variables);
    } catch (InvalidInputException | BackendException e) {
      throw e;
    } catch (RuntimeException e) {
      throw new InvalidInputException(
          path + ": the HDF5 data of this version 7.3 file is truncated or damaged", e);
    }
  }

  private void list(Group group, String prefix, int depth) {
    for (Node node : group) {
      // Links could lead to other files, and names such as #refs# are MATLAB's private stores.
      if (node.isLink() || node.getName().startsWith("#")) {
        continue;
      }
      String name = prefix + node.getName();
      Attribute classAttribute = node.getAttribute("MATLAB_class");
      String kind = classAttribute == null ? "" : String.valueOf(classAttribute.getData());
      Attribute sparseRows = node.getAttribute("MATLAB_sparse");
      if (node instanceof Group parts && sparseRows != null) {
        long rows = ((Number) sparseRows.getData()).longValue();
        variables.add(
            new Variable(
                name, Long.MAX_VALUE, (source, complex) -> sparse(source, parts, rows, complex)));
      } else if (node instanceof Group fields && kind.equals("struct")) {
        if (depth < DEEPEST && visited.add(node.getAddress())) {
          list(fields, name + ".", depth + 1);
        }
      } else if (node.getAttribute("MATLAB_empty") != null) {
        variables.add(Variable.unusable(name, "empty"));
      } else if (node instanceof Dataset dataset && NUMERIC.contains(kind)) {
        variables.add(
            new Variable(
                name,
                Hdf5Arrays.sides(dataset),
                dataset.getSize(),
                (source, complex) ->
                    LoadedMatrix.of(Hdf5Arrays.read(source, dataset, complex), false)));
      } else {
        // Without MATLAB's attributes, nothing says whether an array is stored transposed.
        variables.add(
            Variable.unusable(
                name,
                kind.isEmpty()
                    ? "HDF5 data with no MATLAB class"
                    : "of class " + Inputs.quote(kind)));
      }
    }
  }

  private static LoadedMatrix sparse(String source, Group parts, long rows, boolean complex)
      throws IOException {
    int[] starts = indices(array(source, parts, "jc", false).getFirst());
    int[] indices = indices(array(source, parts, "ir", false).getFirst());
    int height = Limits.length(source, rows, "rows");
    return LoadedMatrix.of(
        array(source, parts, "data", complex).stream()
            .map(
                values ->
                    SparseArrays.ofColumns(
                        source, height, starts.length - 1, starts, indices, values))
            .toList(),
        false);
  }

  /** A matrix of zeros has no indices or values at all. */
  private static List<double[]> array(String source, Group parts, String name, boolean complex)
      throws IOException {
    if (!(parts.getChild(name) instanceof Dataset dataset) || dataset.getSize() == 0) {
      return List.of(new double[0]);
    }
    Limits.requireHeap(
        source,
        (dataset.isCompound() ? 24L : 12L) * Limits.length(source, dataset.getSize(), "entries"));
    return Hdf5Arrays.read(source, dataset, complex).stream().map(HostMatrix::toArray).toList();
  }

  private static int[] indices(double[] values) {
    return Arrays.stream(values)
        .mapToInt(value -> value <= Limits.MAX_LENGTH ? (int) value : -1)
        .toArray();
  }
}
