package io.sparsolve.python.internal;

import io.sparsolve.Backend;
import io.sparsolve.BackendOptions;
import io.sparsolve.InvalidInputException;
import io.sparsolve.LinearOperator;
import io.sparsolve.Matrix;
import io.sparsolve.MatrixData;
import io.sparsolve.Precision;
import io.sparsolve.Scope;
import io.sparsolve.Settings;
import io.sparsolve.internal.engine.Workload;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What Python passed to one job, and the backend memory that the job borrows. */
final class Request implements AutoCloseable {
  private final Call call;
  private final Map<String, Object> arguments = new HashMap<>();
  private final Conversions conversions = new Conversions(this::backend, this::scope);
  private final Keywords keywords;
  private @Nullable Backend backend;
  private @Nullable Scope scope;

  Request(Call call, List<Object> arguments, List<Object> keywords) {
    this.call = call;
    this.keywords = new Keywords(keywords, conversions);
    for (int i = 0; i < arguments.size(); i += 2) {
      this.arguments.put((String) arguments.get(i), arguments.get(i + 1));
    }
  }

  boolean has(String name) {
    return arguments.containsKey(name);
  }

  /** Returns an argument as the given type, which may be a primitive one. */
  @SuppressWarnings("unchecked") // Class.cast refuses the box of a primitive.
  <T> T get(String name, Class<T> type) {
    return (T) conversions.convert(name, Objects.requireNonNull(arguments.get(name), name), type);
  }

  <T> @Nullable T optional(String name, Class<T> type) {
    return has(name) ? get(name, type) : null;
  }

  LinearOperator operator(String name) {
    return get(name, LinearOperator.class);
  }

  Matrix matrix(String name) {
    return get(name, Matrix.class);
  }

  <T> T options(Class<T> type, T defaults) {
    return keywords.apply(type, defaults);
  }

  /** Returns the settings. Ask for them after all other options: a keyword left over is refused. */
  Settings settings() {
    Settings settings = options(Settings.class, call.settings());
    keywords.requireAllUsed();
    return settings;
  }

  /** Returns the backend of a kept matrix among the arguments, or else the one asked for. */
  Backend backend() {
    if (backend == null) {
      backend =
          keptBackend()
              .orElseGet(() -> OpenBackends.get(backendOptions().withProblemBytes(bytes())));
    }
    return backend;
  }

  /**
   * Runs a solver on the backend that suits the work, and reads its result. The solver may be
   * started twice, so it must itself ask for the arguments that live on a backend.
   */
  Map<String, @Nullable Object> solve(Supplier<Workload> work, Supplier<Object> solver) {
    if (backend != null || keptBackend().isPresent()) {
      return Fields.read(solver.get());
    }
    return OpenBackends.run(
        work.get().describe(backendOptions()),
        chosen -> {
          backend = chosen;
          try {
            return Fields.read(solver.get());
          } finally {
            closeScope();
          }
        });
  }

  /** Returns the work on a stored matrix. An operator leaves too little for a GPU to gain. */
  Workload workOn(String name, Function<MatrixData, Workload> work) {
    return arguments.get(name) instanceof MatrixData data ? work.apply(data) : Workload.NONE;
  }

  /** Gives up the matrices of this request to a caller who will close them. */
  Scope releaseScope() {
    Scope released = scope();
    scope = null;
    return released;
  }

  @Override
  public void close() {
    OpenBackends.drainWarnings(call::warn);
    closeScope();
  }

  private void closeScope() {
    if (scope != null) {
      releaseScope().close();
    }
  }

  private Optional<Backend> keptBackend() {
    return arguments.values().stream()
        .flatMap(Request::keptIn)
        .map(kept -> requireAsAsked(kept.operator().backend()))
        .findFirst();
  }

  private static Stream<KeptMatrix> keptIn(Object argument) {
    return switch (argument) {
      case KeptMatrix kept -> Stream.of(kept);
      case Object[] parts -> Stream.of(parts).flatMap(Request::keptIn);
      default -> Stream.empty();
    };
  }

  private Scope scope() {
    if (scope == null) {
      scope = backend().scope();
    }
    return scope;
  }

  private BackendOptions backendOptions() {
    BackendOptions options = BackendOptions.defaults();
    options = has("backend") ? options.withName(get("backend", String.class)) : options;
    options = has("precision") ? options.withPrecision(get("precision", Precision.class)) : options;
    options = has("threads") ? options.withThreads(get("threads", int.class)) : options;
    options = has("device") ? options.withDevice(get("device", int.class)) : options;
    return has("cuda_libs")
        ? options.withCudaLibraries(Path.of(get("cuda_libs", String.class)))
        : options;
  }

  private Backend requireAsAsked(Backend kept) {
    BackendOptions asked = backendOptions();
    if (!List.of("auto", kept.name()).contains(asked.name())
        || (has("precision") && asked.precision() != kept.precision())) {
      throw new InvalidInputException(
          "the matrix is kept on the %s backend in %s; keep it again to change that"
              .formatted(kept.name(), Names.of(kept.precision())));
    }
    return kept;
  }

  private long bytes() {
    return arguments.values().stream()
        .mapToLong(argument -> argument instanceof MatrixData data ? Workload.bytesOf(data) : 0)
        .sum();
  }
}
