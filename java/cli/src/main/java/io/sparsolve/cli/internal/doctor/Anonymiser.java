package io.sparsolve.cli.internal.doctor;

import io.sparsolve.BackendOptions;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Takes folders out of a report, since they name users and their projects. */
final class Anonymiser {
  private static final Pattern FOLDERS =
      Pattern.compile("(?<![\\w.])(?:[A-Za-z]:)?[\\\\/](?:[^\\\\/,;:()]*[\\\\/])+");

  private final List<String> known;

  /** Folders that are known go first, since their names may hold anything. */
  Anonymiser(BackendOptions options) {
    Stream<String> usual =
        Stream.concat(
            Stream.of("user.home", "user.dir", "java.io.tmpdir").map(System::getProperty),
            Stream.of(
                    "CUDA_HOME",
                    "CUDA_PATH",
                    "VIRTUAL_ENV",
                    "CONDA_PREFIX",
                    "SPARSOLVE_CACHE",
                    "XDG_CACHE_HOME")
                .map(System::getenv));
    known =
        Stream.concat(
                usual,
                options.cudaLibraries().stream().map(path -> path.toAbsolutePath().toString()))
            .filter(folder -> folder != null && folder.length() > 3)
            .sorted(Comparator.comparingInt(String::length).reversed())
            .toList();
  }

  /** Returns a copy of maps, lists and values in which only the last name of each path is left. */
  Object clean(Object value) {
    return switch (value) {
      case String text -> {
        String rest = text;
        for (String folder : known) {
          rest = rest.replace(folder, "/_/");
        }
        yield FOLDERS.matcher(rest).replaceAll(".../");
      }
      case List<?> list -> list.stream().map(this::clean).toList();
      case Map<?, ?> map -> {
        Map<Object, Object> copy = new LinkedHashMap<>();
        map.forEach((key, entry) -> copy.put(key, clean(entry)));
        yield copy;
      }
      default -> value;
    };
  }
}
