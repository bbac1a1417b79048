package io.sparsolve.python.internal;

import io.sparsolve.HostMatrix;
import io.sparsolve.HostSparseMatrix;
import io.sparsolve.fit.PathResult;
import io.sparsolve.gossip.GossipResult;
import io.sparsolve.image.Image;
import io.sparsolve.mdp.MdpResult;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads a result: each public method without parameters is a field of the Python result. */
final class Fields {
  private static final ClassValue<Map<String, Method>> GETTERS =
      new ClassValue<>() {
        @Override
        protected Map<String, Method> computeValue(Class<?> type) {
          Map<String, Method> getters = new TreeMap<>();
          collect(type, getters);
          return getters;
        }
      };

  private Fields() {}

  static Map<String, @Nullable Object> read(Object result) {
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    GETTERS
        .get(result.getClass())
        .forEach((name, getter) -> fields.put(name, of(Conversions.invoke(getter, result))));
    switch (result) {
      case PathResult path -> {
        int length = path.weights().length;
        double[][] rows =
            IntStream.range(0, length).mapToObj(path::coefficientsAt).toArray(double[][]::new);
        fields.put("coefficient_path", of(rows));
        fields.put(
            "intercept_path",
            of(IntStream.range(0, length).mapToObj(path::interceptsAt).toArray(double[][]::new)));
      }
      case MdpResult plan -> {
        fields.put(
            "policy_by_stage", IntStream.range(0, plan.stages()).mapToObj(plan::policyAt).toList());
        fields.put(
            "values_by_stage", IntStream.range(0, plan.stages()).mapToObj(plan::valuesAt).toList());
      }
      case GossipResult gossip ->
          fields.put("suboptimality", gossip.suboptimality(gossip.objective()));
      default -> {}
    }
    return fields;
  }

  /** Returns a value as numbers, strings, arrays, matrices, and lists and maps of those. */
  static @Nullable Object of(@Nullable Object value) {
    return switch (value) {
      case null -> null;
      case Number _, Boolean _, String _, HostMatrix _, HostSparseMatrix _ -> value;
      case double[] _, int[] _, long[] _, boolean[] _ -> value;
      case double[][] rows -> HostMatrix.ofRows(rows);
      case Enum<?> constant -> Names.of(constant);
      case Image image -> image.samples();
      case Optional<?> optional -> of(optional.orElse(null));
      case OptionalDouble optional -> optional.isPresent() ? optional.getAsDouble() : null;
      case OptionalInt optional -> optional.isPresent() ? optional.getAsInt() : null;
      case OptionalLong optional -> optional.isPresent() ? optional.getAsLong() : null;
      case Object[] items -> of(List.of(items));
      case Collection<?> items -> {
        List<@Nullable Object> list = new ArrayList<>();
        items.forEach(item -> list.add(of(item)));
        yield list;
      }
      case Map<?, ?> entries -> {
        Map<String, @Nullable Object> map = new LinkedHashMap<>();
        entries.forEach((key, entry) -> map.put(String.valueOf(key), of(entry)));
        yield map;
      }
      default -> read(value);
    };
  }

  private static void collect(Class<?> type, Map<String, Method> getters) {
    if (isPublic(type)) {
      for (Method method : type.getDeclaredMethods()) {
        if (isGetter(method)) {
          getters.putIfAbsent(Names.snakeCase(method.getName()), method);
        }
      }
    }
    for (Class<?> parent : type.getInterfaces()) {
      collect(parent, getters);
    }
  }

  private static boolean isPublic(Class<?> type) {
    String name = type.getPackageName();
    return Modifier.isPublic(type.getModifiers())
        && name.startsWith("io.sparsolve")
        && !name.contains(".internal");
  }

  private static boolean isGetter(Method method) {
    return Modifier.isPublic(method.getModifiers())
        && !Modifier.isStatic(method.getModifiers())
        && method.getParameterCount() == 0
        && method.getReturnType() != void.class
        && !method.getReturnType().equals(method.getDeclaringClass())
        && !List.of("toString", "hashCode").contains(method.getName());
  }
}
