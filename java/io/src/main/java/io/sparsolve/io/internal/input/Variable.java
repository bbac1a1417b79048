package io.sparsolve.io.internal.input;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One of the named things in a file that holds several.
 *
 * @param name its name, with dots before the fields of a struct
 * @param sides its dimensions, or none if they are not known
 * @param entries how many numbers it has, or -1 if it is not numeric
 * @param loader reads it as {@link Shape#folded} does, or refuses it by what it is
 */
public record Variable(String name, List<Long> sides, long entries, Loader loader) {
  public Variable(String name, long entries, Loader loader) {
    this(name, List.of(), entries, loader);
  }

  /** Reads a variable, calling it {@code source} in messages. */
  public interface Loader {
    /** Refuses complex data unless {@code complex} admits it. */
    LoadedMatrix load(String source, boolean complex) throws IOException;

    default LoadedMatrix load(String source) throws IOException {
      return load(source, false);
    }
  }

  /** Takes what it needs from the variables of a file, while that is open. */
  public interface Reader<T> {
    T read(List<Variable> variables) throws IOException;
  }

  /** Returns a variable that is listed only to be refused by name: text, say, or a cell array. */
  public static Variable unusable(String name, String kind) {
    return new Variable(
        name,
        -1,
        (source, _) -> {
          throw Inputs.invalid(source, "it is " + kind + "; a real matrix is needed");
        });
  }

  /** Returns how many parts the data has, and refuses two unless they are admitted. */
  public static int parts(Object source, boolean isComplex, boolean admitted) {
    if (isComplex && !admitted) {
      throw Inputs.invalid(source, "it holds complex numbers; real numbers are needed");
    }
    return isComplex ? 2 : 1;
  }

  /** Reads the variable asked for, or else the only one that is a matrix and not a mere scalar. */
  public static LoadedMatrix choose(
      Path file, List<Variable> all, @Nullable String wanted, boolean complex) throws IOException {
    List<Variable> matching =
        wanted == null
            ? all.stream().filter(one -> !one.name.contains("{")).toList()
            : named(all, wanted);
    if (matching.isEmpty()) {
      String missing =
          wanted == null ? "it holds no variables" : "there is no variable " + Inputs.quote(wanted);
      throw Inputs.invalid(file, missing + (all.isEmpty() ? "" : "; it holds " + list(all)));
    }
    List<Variable> candidates = matching;
    for (int fewest = 0; fewest <= 2; fewest++) {
      List<Variable> larger = withEntries(matching, fewest);
      candidates = larger.isEmpty() ? candidates : larger;
    }
    Variable first = candidates.getFirst();
    if (candidates.size() > 1) {
      throw Inputs.invalid(
          file,
          first.entries < 0
              ? "it holds no numeric matrix, only " + list(candidates)
              : "it holds several matrices ("
                  + list(candidates)
                  + "); name one, as in "
                  + file
                  + ":"
                  + printable(first));
    }
    String source = file + ":" + printable(first);
    var _ = Shape.of(source, first.sides);
    return first.loader.load(source, complex);
  }

  /** Matches the whole name, or else a struct's fields, or else a field without its struct. */
  private static List<Variable> named(List<Variable> all, String wanted) {
    return Stream.<Predicate<String>>of(
            wanted::equals,
            name -> name.startsWith(wanted + "."),
            name -> name.endsWith("." + wanted))
        .map(rule -> all.stream().filter(variable -> rule.test(variable.name)).toList())
        .filter(found -> !found.isEmpty())
        .findFirst()
        .orElse(List.of());
  }

  private static List<Variable> withEntries(List<Variable> variables, int fewest) {
    return variables.stream().filter(variable -> variable.entries >= fewest).toList();
  }

  private static String printable(Variable variable) {
    String quoted = Inputs.quote(variable.name);
    return quoted.substring(1, quoted.length() - 1);
  }

  private static String list(List<Variable> variables) {
    return Inputs.quoteAll(variables.stream().map(Variable::name).toList());
  }
}
