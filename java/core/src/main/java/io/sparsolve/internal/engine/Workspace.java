package io.sparsolve.internal.engine;

import io.sparsolve.HostMatrix;
import io.sparsolve.HostSparseMatrix;
import io.sparsolve.InvalidInputException;
import io.sparsolve.LinearOperator;
import io.sparsolve.MatrixData;
import io.sparsolve.Precision;
import io.sparsolve.Scope;
import io.sparsolve.internal.kernel.Kernels;
import io.sparsolve.internal.kernel.VectorKernels;
import io.sparsolve.internal.operator.OperatorSource;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The solvers' side of a {@link Scope}. Allocate before the loop; closing frees it all. */
public final class Workspace implements Scope {
  private final Engine engine;
  private final @Nullable Workspace parent;
  private final List<AutoCloseable> owned = new ArrayList<>();
  private final boolean inCall;
  private Calls.@Nullable Call call;
  private boolean closed;

  Workspace(Engine engine, @Nullable Workspace parent, boolean inCall) {
    this.inCall = inCall;
    this.engine = engine;
    this.parent = parent;
  }

  /** Opens a workspace on the backend of the operands, which must all have the same one. */
  public static Workspace beside(LinearOperator first, LinearOperator... others) {
    for (LinearOperator other : others) {
      if (!other.backend().equals(first.backend())) {
        throw new InvalidInputException("the matrices of one problem must be on one backend");
      }
    }
    return Engine.of(first.backend()).call();
  }

  public Engine engine() {
    return engine;
  }

  public Precision precision() {
    return engine.precision();
  }

  public <K extends Kernels> K kernels(Class<K> family) {
    return engine.kernels(family);
  }

  /** Returns a block whose entries are undefined until a kernel writes them. */
  public Block block(int rows, int columns) {
    long bytes = HostAllocator.bytesOf(rows, columns, precision());
    return Block.packed(own(new Allocation(engine, bytes)), rows, columns, precision());
  }

  /** As {@link #block}, with a stride that spreads the entries of a row over the cache's sets. */
  public Block padded(int rows, int columns) {
    return rows % 256 == 0 ? block(rows + 16, columns).rowRange(0, rows) : block(rows, columns);
  }

  public Block zeros(int rows, int columns) {
    return filled(rows, columns, 0);
  }

  public Block filled(int rows, int columns, double value) {
    Block block = block(rows, columns);
    kernels(VectorKernels.class).fill(value, block);
    return block;
  }

  /** Returns a writable, column-major copy. */
  public Block copyOf(Block source) {
    Block block = block(source.rows(), source.columns());
    kernels(VectorKernels.class).copy(source, block);
    return block;
  }

  /** Returns the block itself if it is column-major, as most kernels require, or else a copy. */
  public Block columnMajor(Block source) {
    return source.isTransposed() ? copyOf(source) : source;
  }

  /** Returns an index list whose entries are undefined until something writes them. */
  public Indices indices(int length) {
    return new Indices(own(new Allocation(engine, (long) length * Integer.BYTES)), 0, length);
  }

  public Indices indices(int[] values) {
    Indices indices = indices(values.length);
    indices.write(values);
    return indices;
  }

  /** See {@link Engine#record}. */
  public Replay record(Runnable calls) {
    return own(engine.record(calls));
  }

  /** The block may be the caller's own memory, so never write to it; see {@link #copyOf}. */
  @Override
  public Block matrix(HostMatrix matrix) {
    try (var _ = engine.calls.enter()) {
      return place(matrix);
    }
  }

  private Block place(HostMatrix matrix) {
    boolean rowMajor = matrix.order() == HostMatrix.Order.ROW_MAJOR;
    int rows = rowMajor ? matrix.columns() : matrix.rows();
    int columns = rowMajor ? matrix.rows() : matrix.columns();
    Allocation allocation;
    if (engine.storage().readsHostMemory()
        && matrix.data().isNative()
        && matrix.precision() == precision()) {
      allocation = own(new Allocation(engine, matrix.data()));
    } else {
      allocation = own(new Allocation(engine, HostAllocator.bytesOf(rows, columns, precision())));
      Transfers.upload(engine, matrix.data(), matrix.precision(), allocation.address());
    }
    Block stored = Block.packed(allocation, rows, columns, matrix.precision());
    return rowMajor ? stored.transpose() : stored;
  }

  @Override
  public Block vector(double... entries) {
    return matrix(HostMatrix.ofVector(entries));
  }

  public SparseBlock sparse(HostSparseMatrix matrix) {
    try (var _ = engine.calls.enter()) {
      return new SparseBlock(this, matrix);
    }
  }

  @Override
  public OperatorSource operator(MatrixData matrix) {
    return matrix instanceof HostMatrix dense ? matrix(dense) : sparse((HostSparseMatrix) matrix);
  }

  @Override
  public Workspace scope() {
    return own(new Workspace(engine, this, inCall));
  }

  /** Closes {@code resource} with this workspace, before everything that was acquired earlier. */
  public <T extends AutoCloseable> T own(T resource) {
    synchronized (this) {
      if (!closed) {
        owned.add(resource);
        return resource;
      }
    }
    closeAll(List.of(resource));
    throw new IllegalStateException("the scope is closed");
  }

  @Override
  public void close() {
    if (!inCall) {
      invalidate();
      engine.calls.afterRunning(this::free);
      return;
    }
    try (var _ = call) {
      free();
    }
  }

  void endWith(Calls.Call call) {
    this.call = call;
  }

  /** Makes every later use of what this holds fail, without freeing it yet. */
  void invalidate() {
    List<AutoCloseable> resources;
    synchronized (this) {
      closed = true;
      resources = List.copyOf(owned);
    }
    for (AutoCloseable resource : resources) {
      if (resource instanceof Workspace child) {
        child.invalidate();
      } else if (resource instanceof Allocation allocation) {
        allocation.invalidate();
      }
    }
  }

  void free() {
    List<AutoCloseable> resources;
    synchronized (this) {
      closed = true;
      resources = List.copyOf(owned.reversed());
      owned.clear();
    }
    if (parent != null) {
      parent.disown(this);
    }
    closeAll(resources);
  }

  private synchronized void disown(Workspace child) {
    owned.remove(child);
  }

  /** One failure must not leak the rest. */
  static void closeAll(List<AutoCloseable> resources) {
    RuntimeException failure = null;
    for (AutoCloseable resource : resources) {
      try {
        if (resource instanceof Workspace child && !child.inCall) {
          child.free();
        } else {
          resource.close();
        }
      } catch (Exception e) {
        if (failure == null) {
          failure =
              e instanceof RuntimeException unchecked ? unchecked : new IllegalStateException(e);
        }
      }
    }
    if (failure != null) {
      throw failure;
    }
  }
}
