package io.sparsolve.internal.engine;

import io.sparsolve.BackendOptions;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Opens one kind of backend. Found through {@link java.util.ServiceLoader}; cheap to construct. */
public interface BackendProvider {
  String name();

  /**
   * Opens the backend, or throws a {@link BackendException} that says what is missing.
   *
   * @param reason why it was chosen, for {@link Backend#reason()}
   */
  Engine open(BackendOptions options, String reason);

  /**
   * Says why {@code auto} should pass over this backend for a problem, if it should.
   *
   * @throws BackendException if the backend would have been wanted, but is broken
   */
  default Optional<String> objection(BackendOptions options) {
    return Optional.empty();
  }

  /** Lists what was found on this machine and what to install, for {@code sparsolve doctor}. */
  List<Finding> diagnose(BackendOptions options);

  /** One part of the machine: what is there, and the remedy if it falls short. */
  record Finding(String part, String found, @Nullable String remedy) {}
}
