package io.sparsolve.internal.engine;

import io.sparsolve.Backend;
import io.sparsolve.HostMatrix;
import io.sparsolve.InvalidInputException;
import io.sparsolve.LinearOperator;
import io.sparsolve.Matrix;
import io.sparsolve.MatrixData;
import io.sparsolve.Precision;
import io.sparsolve.internal.kernel.Kernels;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/** The solvers' side of a {@link Backend}: its memory and its kernel families. */
public abstract class Engine implements Backend {
  private final String name;
  private final Precision precision;
  private final String reason;
  private final Storage storage;
  private final Workspace root;
  final Calls calls = new Calls();
  private final Map<Class<?>, Kernels> families = new ConcurrentHashMap<>();

  private volatile @Nullable DoubleConsumer forecasts;

  @SuppressWarnings("this-escape") // The root workspace only stores the reference.
  protected Engine(String name, Precision precision, String reason, Storage storage) {
    this.name = name;
    this.precision = precision;
    this.reason = reason;
    this.storage = storage;
    this.root = new Workspace(this, null, /* inCall= */ false);
  }

  public static Engine of(Backend backend) {
    if (backend instanceof Engine engine) {
      return engine;
    }
    throw new InvalidInputException("the backend must come from Backend.open");
  }

  @Override
  public final String name() {
    return name;
  }

  @Override
  public final Precision precision() {
    return precision;
  }

  @Override
  public final String reason() {
    return reason;
  }

  public final Storage storage() {
    return storage;
  }

  /**
   * Returns this backend's form of a kernel family, loaded on first use. It is found by name:
   * beside {@code CpuEngine}, the form of {@code DenseKernels} is {@code CpuDenseKernels}, whose
   * one constructor takes the engine or nothing.
   */
  public final <K extends Kernels> K kernels(Class<K> family) {
    Kernels found = families.get(family);
    if (found == null) {
      // Not computeIfAbsent: one family's constructor may ask for another.
      Kernels created = load(family);
      found = Objects.requireNonNullElse(families.putIfAbsent(family, created), created);
    }
    return family.cast(found);
  }

  /**
   * Prepares {@code calls} to be run many times; they are not invoked before the first run. Every
   * run must make the same kernel calls with the same arguments, and may not allocate, upload or
   * download.
   */
  protected Replay record(Runnable calls) {
    return calls::run;
  }

  @Override
  public final Matrix matrix(HostMatrix matrix) {
    return root.matrix(matrix);
  }

  @Override
  public final LinearOperator operator(MatrixData matrix) {
    return root.operator(matrix);
  }

  /** Opens a user's scope. Solvers and kernels open a {@link #call} instead. */
  @Override
  public final Workspace scope() {
    return root.scope();
  }

  /**
   * Opens the workspace of a solve or a kernel. While it is open, closing frees nothing under it.
   */
  public final Workspace call() {
    Calls.Call call = calls.enter();
    try {
      Workspace workspace = root.own(new Workspace(this, root, /* inCall= */ true));
      workspace.endWith(call);
      return workspace;
    } catch (RuntimeException e) {
      call.close();
      throw e;
    }
  }

  /** Ends a loop that would not otherwise notice that the backend was closed under it. */
  public final void requireOpen() {
    calls.requireOpen();
  }

  @Override
  public void close() {
    if (calls.shut()) {
      root.invalidate();
      calls.afterRunning(this::free);
    }
    calls.await();
  }

  private void free() {
    try {
      root.free();
    } finally {
      storage.close();
    }
  }

  /**
   * Tells {@code auto} that about this many more passes over the data lie ahead, as when an easy
   * stage has failed. It may then unwind the solver, to start it again on a GPU.
   */
  public final void forecast(double passes) {
    DoubleConsumer listener = forecasts;
    if (listener != null) {
      listener.accept(passes);
    }
  }

  /**
   * Waits for the work that was queued before the previous call. A loop that calls this at each
   * step stays within a step of the device, and never leaves it idle.
   */
  public void keepPace() {}

  /** Waits for all queued work. */
  public void awaitIdle() {}

  final void onForecast(DoubleConsumer listener) {
    forecasts = listener;
  }

  /** Makes this backend's form of a family. */
  protected Kernels load(Class<? extends Kernels> family) {
    String engine = getClass().getName();
    String form = engine.substring(0, engine.lastIndexOf("Engine")) + family.getSimpleName();
    try {
      Constructor<?> constructor =
          Class.forName(form, true, getClass().getClassLoader()).getDeclaredConstructors()[0];
      constructor.setAccessible(true);
      return family.cast(
          constructor.getParameterCount() == 0
              ? constructor.newInstance()
              : constructor.newInstance(this));
    } catch (InvocationTargetException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("cannot load " + form, e);
    }
  }
}
