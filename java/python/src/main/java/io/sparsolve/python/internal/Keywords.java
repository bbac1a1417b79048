package io.sparsolve.python.internal;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** Python's keyword arguments. {@code some_name=value} calls {@code withSomeName(value)}. */
final class Keywords {
  private static final String PREFIX = "with";

  private static final ClassValue<Map<String, List<Method>>> SETTERS =
      new ClassValue<>() {
        @Override
        protected Map<String, List<Method>> computeValue(Class<?> type) {
          return Arrays.stream(type.getMethods())
              .filter(method -> method.getName().startsWith(PREFIX))
              .filter(method -> !Modifier.isStatic(method.getModifiers()))
              .filter(method -> method.getReturnType().equals(type))
              .filter(Conversions::accepts)
              .sorted(Comparator.comparing(Method::toString))
              .collect(Collectors.groupingBy(method -> Names.key(name(method))));
        }
      };

  private final List<Map.Entry<String, Object>> unused = new ArrayList<>();
  private final List<Class<?>> offered = new ArrayList<>();
  private final Conversions conversions;

  /** Takes names and values in turn. A name may come more than once. */
  Keywords(List<Object> pairs, Conversions conversions) {
    this.conversions = conversions;
    for (int i = 0; i < pairs.size(); i += 2) {
      unused.add(Map.entry((String) pairs.get(i), pairs.get(i + 1)));
    }
  }

  /** Returns the options with every keyword that they know, and uses those keywords up. */
  <T> T apply(Class<T> type, T options) {
    offered.add(type);
    T changed = options;
    for (Iterator<Map.Entry<String, Object>> each = unused.iterator(); each.hasNext(); ) {
      Map.Entry<String, Object> keyword = each.next();
      List<Method> setters = SETTERS.get(type).get(Names.key(keyword.getKey()));
      if (setters != null) {
        Object result = conversions.call(keyword.getKey(), setters, changed, keyword.getValue());
        changed = type.cast(Objects.requireNonNull(result));
        each.remove();
      }
    }
    return changed;
  }

  void requireAllUsed() {
    if (!unused.isEmpty()) {
      TreeSet<String> known = new TreeSet<>();
      for (Class<?> type : offered) {
        SETTERS.get(type).values().forEach(same -> known.add(name(same.getFirst())));
      }
      throw new Failures.UnknownKeyword(
          "unknown option '%s'; the options are %s"
              .formatted(unused.getFirst().getKey(), String.join(", ", known)));
    }
  }

  private static String name(Method setter) {
    return Names.snakeCase(setter.getName().substring(PREFIX.length()));
  }
}
