package io.sparsolve.io.internal.input;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Temporary files that stand in for inputs which cannot be read in place: a pipe, which gives its
 * bytes once, or a file that must first be unpacked. They last as long as the outermost {@link
 * #during}, so that a pipe which is named again later is read again.
 */
public final class Copies {
  /** Writes a copy, and returns what the readers must know of it. */
  public interface Maker<T> {
    T write(Path copy) throws IOException;
  }

  /** Reads some inputs. */
  public interface Reading<T, X extends Exception> {
    T read() throws X;
  }

  private static final ThreadLocal<@Nullable Copies> CURRENT = new ThreadLocal<>();

  private final Map<Object, Object> made = new HashMap<>();
  private final List<Path> files = new ArrayList<>();

  private Copies() {}

  public static <T, X extends Exception> T during(Reading<T, X> reading) throws X {
    if (CURRENT.get() != null) {
      return reading.read();
    }
    Copies copies = new Copies();
    CURRENT.set(copies);
    try {
      return reading.read();
    } finally {
      CURRENT.remove();
      for (Path file : copies.files) {
        var _ = file.toFile().delete();
      }
    }
  }

  /** Makes the copy that {@code key} stands for, unless this reading has made it already. */
  public static <T> T of(Object key, Class<T> type, Maker<T> maker) throws IOException {
    Copies copies = Objects.requireNonNullElseGet(CURRENT.get(), Copies::new);
    Object known = copies.made.get(key);
    if (known == null) {
      Path copy = Files.createTempFile("sparsolve", ".copy");
      copy.toFile().deleteOnExit();
      copies.files.add(copy);
      known = maker.write(copy);
      copies.made.put(key, known);
    }
    return type.cast(known);
  }
}
