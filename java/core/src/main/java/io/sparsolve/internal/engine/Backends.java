package io.sparsolve.internal.engine;

import io.sparsolve.BackendException;
import io.sparsolve.BackendOptions;
import io.sparsolve.InvalidInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.ServiceLoader;

/** Finds the backends on the class path and chooses among them. */
public final class Backends {
  private Backends() {}

  public static List<BackendProvider> providers() {
    List<BackendProvider> providers = new ArrayList<>();
    for (BackendProvider provider :
        ServiceLoader.load(BackendProvider.class, Backends.class.getClassLoader())) {
      providers.add(provider);
    }
    return providers;
  }

  public static Engine open(BackendOptions options) {
    return new BackendChoice(options).engine();
  }

  static BackendProvider named(String name) {
    return find(name).orElseThrow(() -> new BackendException(absence(name)));
  }

  static Optional<BackendProvider> find(String name) {
    for (BackendProvider provider : providers()) {
      if (provider.name().equals(name)) {
        return Optional.of(provider);
      }
    }
    return Optional.empty();
  }

  /** Says why no provider has this name. */
  static String absence(String name) {
    String module =
        switch (name) {
          case "cpu", "reference" -> "sparsolve-cpu";
          case "cuda" -> "sparsolve-cuda";
          default ->
              throw new InvalidInputException(
                  "unknown backend '" + name + "'; use auto, cpu, cuda or reference");
        };
    return "the " + name + " backend needs " + module + " on the class path";
  }
}
