package io.sparsolve.python.internal;

import io.sparsolve.Backend;
import io.sparsolve.HostMatrix;
import io.sparsolve.HostSparseMatrix;
import io.sparsolve.InvalidInputException;
import io.sparsolve.LinearOperator;
import io.sparsolve.Matrix;
import io.sparsolve.MatrixData;
import io.sparsolve.Operators;
import io.sparsolve.Scope;
import java.lang.reflect.Array;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.WildcardType;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Turns Python's values into the types that the library's methods declare. Python sends booleans,
 * longs, doubles, strings, matrices, operators, and arrays of those for its lists and tuples. A
 * tuple that starts with a name, such as {@code ("ring", 20)}, calls the type's factory of that
 * name.
 */
final class Conversions {
  /** A value of the wrong kind, which another overload may still take. */
  private static final class Mismatch extends InvalidInputException {
    Mismatch(String name, String wanted, Object value) {
      super(name + " must be " + wanted + ", not " + shown(value));
    }
  }

  private final Supplier<Backend> backend;
  private final Supplier<Scope> scope;

  Conversions(Supplier<Backend> backend, Supplier<Scope> scope) {
    this.backend = backend;
    this.scope = scope;
  }

  /** Says whether Python could supply every parameter. Callbacks and nested options it cannot. */
  static boolean accepts(Method method) {
    return Arrays.stream(method.getParameterTypes())
        .map(Class::getName)
        .noneMatch(name -> name.matches("java.util.function.*|.*(Options|Settings|Checkpoint)"));
  }

  static @Nullable Object invoke(Method method, @Nullable Object target, Object... arguments) {
    try {
      return method.invoke(target, arguments);
    } catch (InvocationTargetException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Calls the first overload that takes the value, or the entries of a tuple. */
  @Nullable Object call(String name, List<Method> overloads, @Nullable Object on, Object value) {
    Mismatch first = null;
    for (Method method : overloads) {
      Object[] arguments;
      try {
        arguments = arguments(name, method, value, on == null);
      } catch (Mismatch mismatch) {
        first = first == null ? mismatch : first;
        continue;
      }
      return invoke(method, on, arguments);
    }
    throw first == null ? new IllegalStateException("no method for " + name) : first;
  }

  Object convert(String name, Object value, Type generic) {
    if (generic instanceof ParameterizedType list && list.getRawType().equals(List.class)) {
      Type item = list.getActualTypeArguments()[0];
      Type bound = item instanceof WildcardType w ? w.getUpperBounds()[0] : item;
      return items(name, value).stream().map(each -> convert(name, each, bound)).toList();
    }
    Class<?> type = (Class<?>) (generic instanceof ParameterizedType p ? p.getRawType() : generic);
    if (type.isInstance(value)) {
      return value;
    } else if (type.isPrimitive()) {
      return primitive(name, value, type);
    } else if (type.isEnum()) {
      return constant(name, value, type);
    } else if (type.isArray()) {
      return array(name, value, type.getComponentType());
    } else if (type == String.class) {
      throw new Mismatch(name, "a string", value);
    } else if (type == Duration.class) {
      return Duration.ofNanos((long) (1e9 * (double) primitive(name, value, double.class)));
    } else if (type == LinearOperator.class) {
      return operator(name, value);
    } else if (type == Matrix.class) {
      return value instanceof KeptMatrix kept && kept.operator() instanceof Matrix dense
          ? dense
          : scope.get().matrix(data(name, value).toDense());
    } else if (type == HostMatrix.class || type == MatrixData.class) {
      return data(name, value).toDense();
    } else if (type == HostSparseMatrix.class) {
      throw new Mismatch(name, "a sparse matrix", value);
    }
    return create(name, value, type, type);
  }

  private Object[] arguments(String name, Method method, Object value, boolean alwaysTuple) {
    Type[] types = method.getGenericParameterTypes();
    List<Object> arguments = new ArrayList<>();
    if (types.length > 0 && types[0].equals(Backend.class)) {
      arguments.add(backend.get());
    }
    int wanted = types.length - arguments.size();
    List<Object> given =
        (wanted != 1 || alwaysTuple) && value instanceof Object[] tuple
            ? List.of(tuple)
            : List.of(value);
    if (given.size() != wanted) {
      throw new Mismatch(name, "given " + wanted + (wanted == 1 ? " value" : " values"), value);
    }
    for (Object each : given) {
      arguments.add(convert(name, each, types[arguments.size()]));
    }
    return arguments.toArray();
  }

  private static Object primitive(String name, Object value, Class<?> type) {
    if (type == boolean.class) {
      if (value instanceof Boolean) {
        return value;
      }
      if (value instanceof Number n && (n.doubleValue() == 0 || n.doubleValue() == 1)) {
        return n.doubleValue() == 1;
      }
      throw new Mismatch(name, "True or False", value);
    }
    if (!(value instanceof Number number)) {
      throw new Mismatch(name, "a number", value);
    }
    if (type == double.class) {
      return number.doubleValue();
    }
    if (number instanceof Double real && real != (double) real.longValue()) {
      throw new Mismatch(name, "a whole number", value);
    }
    if (type == long.class) {
      return number.longValue();
    }
    if (number.longValue() != number.intValue()) {
      throw new Mismatch(name, "smaller than 2**31", value);
    }
    return number.intValue();
  }

  private static Object constant(String name, Object value, Class<?> type) {
    List<String> names = new ArrayList<>();
    for (Object each : type.getEnumConstants()) {
      String label = Names.of((Enum<?>) each);
      if (value instanceof String text && Names.key(text).equals(Names.key(label))) {
        return each;
      }
      names.add(label);
    }
    throw new Mismatch(name, "one of " + String.join(", ", names), value);
  }

  private Object array(String name, Object value, Class<?> component) {
    if (component == double.class && value instanceof HostMatrix vector && vector.columns() == 1) {
      return vector.toArray();
    }
    List<?> items = items(name, value);
    Object array = Array.newInstance(component, items.size());
    String entry = "each entry of " + name;
    for (int i = 0; i < items.size(); i++) {
      Array.set(array, i, convert(entry, items.get(i), component));
    }
    return array;
  }

  private static List<?> items(String name, Object value) {
    return switch (value) {
      case Object[] tuple -> List.of(tuple);
      case HostMatrix vector when vector.columns() == 1 ->
          Arrays.stream(vector.toArray()).boxed().toList();
      default -> throw new Mismatch(name, "a sequence of one dimension", value);
    };
  }

  private MatrixData data(String name, Object value) {
    return switch (value) {
      case MatrixData matrix -> matrix;
      case Object[] tuple when tuple.length > 0 && tuple[0] instanceof String ->
          throw new Mismatch(name, "an array", value);
      case Object[] tuple when tuple.length > 0 && tuple[0] instanceof Object[] ->
          HostMatrix.ofRows((double[][]) array(name, tuple, double[].class));
      case Object[] tuple -> HostMatrix.ofVector((double[]) array(name, tuple, double.class));
      default -> throw new Mismatch(name, "an array", value);
    };
  }

  private Object operator(String name, Object value) {
    return switch (value) {
      case MatrixData matrix -> scope.get().operator(matrix);
      case KeptMatrix kept -> kept.operator();
      case Operators.Custom map -> Operators.of(backend.get(), map);
      default -> create(name, value, Operators.class, LinearOperator.class);
    };
  }

  /** Calls the static method of {@code owner} that a name, or the start of a tuple, names. */
  private Object create(String name, Object value, Class<?> owner, Class<?> type) {
    Object[] tuple = value instanceof Object[] given ? given : new Object[] {value};
    String wanted = tuple.length > 0 && tuple[0] instanceof String text ? Names.key(text) : "";
    List<Method> factories =
        Arrays.stream(owner.getMethods())
            .filter(method -> Modifier.isStatic(method.getModifiers()))
            .filter(method -> type.isAssignableFrom(method.getReturnType()))
            .sorted(Comparator.comparing(Method::toString))
            .toList();
    List<Method> named =
        factories.stream().filter(method -> Names.key(method.getName()).equals(wanted)).toList();
    if (named.isEmpty()) {
      String names =
          factories.stream()
              .map(method -> Names.snakeCase(method.getName()))
              .distinct()
              .sorted()
              .collect(Collectors.joining(", "));
      throw new Mismatch(name, "a tuple that starts with one of " + names, value);
    }
    Object[] rest = Arrays.copyOfRange(tuple, 1, tuple.length);
    return Objects.requireNonNull(call(name + " '" + tuple[0] + "'", named, null, rest));
  }

  private static String shown(Object value) {
    return switch (value) {
      case String text -> "'" + text + "'";
      case Boolean flag -> flag ? "True" : "False";
      case Number number -> number.toString();
      case MatrixData matrix -> "a " + matrix;
      case Object[] tuple ->
          Arrays.stream(tuple)
              .limit(6)
              .map(Conversions::shown)
              .collect(Collectors.joining(", ", "(", tuple.length > 6 ? ", ...)" : ")"));
      default -> "an operator";
    };
  }
}
