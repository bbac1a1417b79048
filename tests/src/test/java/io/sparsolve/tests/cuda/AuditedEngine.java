package io.sparsolve.tests.cuda;

import io.sparsolve.BackendOptions;
import io.sparsolve.Precision;
import io.sparsolve.internal.engine.Backends;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Engine;
import io.sparsolve.internal.engine.Storage;
import io.sparsolve.internal.kernel.DenseKernels;
import io.sparsolve.internal.kernel.Kernels;
import io.sparsolve.internal.kernel.OmpKernels;
import io.sparsolve.internal.kernel.OmpKernels.Coder;
import io.sparsolve.internal.kernel.OmpRule;
import io.sparsolve.internal.kernel.ProxKernels;
import io.sparsolve.internal.kernel.ReductionKernels;
import io.sparsolve.internal.kernel.SparseCodes;
import java.lang.foreign.MemorySegment;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Supplier;

/**
 * Runs a job on the CPU, and hands each kernel call to CUDA backends as well. The stand-in costs
 * their launches on the CPU's own operands, so they meet the real sizes and the real data.
 */
final class AuditedEngine extends Engine {
  /** What one card would have done. */
  static final class Ledger {
    final CardModel card;
    final List<CardModel.Launch> launches = new ArrayList<>();
    long transferred;
    long waits;
    private final Engine gpu;

    private Ledger(CardModel card, Engine gpu) {
      this.card = card;
      this.gpu = gpu;
    }
  }

  /** The CPU's memory, with each copy in or out charged as a GPU's would be. */
  private static final class Bus implements Storage {
    final Engine cpu = Backends.open(BackendOptions.defaults().withName("cpu"));
    List<Ledger> charged = List.of();

    @Override
    public long allocate(long bytes) {
      long address = cpu.storage().allocate(bytes);
      if (charged.size() == 1) {
        // One card's scratch is never computed, and must not hold a wild index.
        cpu.storage().upload(MemorySegment.ofArray(new byte[Math.toIntExact(bytes)]), address);
      }
      return address;
    }

    @Override
    public void release(long address, long bytes) {
      cpu.storage().release(address, bytes);
    }

    @Override
    public void upload(MemorySegment source, long address) {
      charged.forEach(ledger -> ledger.transferred += source.byteSize());
      cpu.storage().upload(source, address);
    }

    @Override
    public void download(
        long address, long runBytes, long pitchBytes, long runs, MemorySegment target) {
      for (Ledger ledger : charged) {
        ledger.transferred += runBytes * runs;
        ledger.waits++;
      }
      cpu.storage().download(address, runBytes, pitchBytes, runs, target);
    }

    @Override
    public boolean readsHostMemory() {
      return false;
    }

    @Override
    public void close() {
      cpu.close();
    }
  }

  private final StandIn standIn;
  private final Bus bus;
  private final List<Ledger> ledgers = new ArrayList<>();

  AuditedEngine(StandIn standIn, Supplier<Engine> opener) {
    super("cuda", Precision.F64, "an audit", new Bus());
    this.standIn = standIn;
    bus = (Bus) storage();
    for (CardModel card : CardModel.ALL) {
      standIn.setProfile(card.name());
      ledgers.add(new Ledger(card, opener.get()));
    }
    bus.charged = ledgers;
    standIn.audit(true);
  }

  List<Ledger> ledgers() {
    return ledgers;
  }

  @Override
  public void close() {
    super.close();
    ledgers.forEach(ledger -> ledger.gpu.close());
    standIn.audit(false);
    standIn.reset();
  }

  /** A kernel takes only blocks of its own backend, so this one passes for each card's. */
  @Override
  public boolean equals(Object other) {
    return other == this || ledgers.stream().anyMatch(ledger -> ledger.gpu == other);
  }

  @Override
  public int hashCode() {
    return System.identityHashCode(this);
  }

  @Override
  protected Kernels load(Class<? extends Kernels> family) {
    return (Kernels)
        mirror(
            family, bus.cpu.kernels(family), onEachCard(k -> ledgers.get(k).gpu.kernels(family)));
  }

  /** Returns an object whose calls go to each card, and then to the CPU, which changes the data. */
  private Object mirror(Class<?> type, Object onCpu, List<Object> onCards) {
    return Proxy.newProxyInstance(
        type.getClassLoader(),
        new Class<?>[] {type},
        (_, method, arguments) -> {
          List<Object> made = onEachCard(k -> invoke(method, onCards.get(k), arguments));
          Object result = uncharged(() -> invoke(method, onCpu, arguments));
          Class<?> returned = method.getReturnType();
          if (result instanceof Coder coder) {
            return new MirroredCoder((OmpKernels.Dictionary) arguments[1], coder, made);
          }
          boolean prepared = returned.isInterface() && returned.getEnclosingClass() == type;
          return prepared ? mirror(returned, result, made) : result;
        });
  }

  private List<Object> onEachCard(IntFunction<Object> call) {
    List<Object> results = new ArrayList<>();
    for (Ledger ledger : ledgers) {
      standIn.setProfile(ledger.card.name());
      bus.charged = List.of(ledger);
      long waits = standIn.counter("cuStreamSynchronize");
      results.add(call.apply(results.size()));
      ledger.waits += standIn.counter("cuStreamSynchronize") - waits;
      standIn.takeAudit().lines().map(CardModel.Launch::parse).forEach(ledger.launches::add);
    }
    bus.charged = ledgers;
    return results;
  }

  private Object uncharged(Supplier<Object> call) {
    bus.charged = List.of();
    try {
      return call.get();
    } finally {
      bus.charged = ledgers;
    }
  }

  private static Object invoke(Method method, Object target, Object[] arguments) {
    try {
      return method.invoke(target, arguments);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(method.getName() + " failed", e);
    }
  }

  /**
   * A card takes larger tiles than the CPU, and its pursuit needs the results of earlier launches.
   */
  private final class MirroredCoder implements Coder {
    private final OmpKernels.Dictionary dictionary;
    private final Coder onCpu;
    private final List<Coder> onCards;

    MirroredCoder(OmpKernels.Dictionary dictionary, Coder onCpu, List<Object> onCards) {
      this.dictionary = dictionary;
      this.onCpu = onCpu;
      this.onCards = onCards.stream().map(Coder.class::cast).toList();
    }

    @Override
    public int tile() {
      return onCards.stream().mapToInt(Coder::tile).min().orElseThrow();
    }

    @Override
    public void code(Block signals, OmpRule rule, SparseCodes codes) {
      onEachCard(
          k -> {
            Block units = scratch(onCards.get(k), "allUnits", signals);
            Block products = scratch(onCards.get(k), "allProducts", signals);
            bus.cpu.kernels(ProxKernels.class).normalise(signals, units);
            bus.cpu.kernels(ReductionKernels.class).dots(signals, units, codes.residuals());
            bus.cpu
                .kernels(DenseKernels.class)
                .multiply(1, dictionary.atoms().transpose(), units, 0, products);
            onCards.get(k).code(signals, rule, codes);
            return null;
          });
      uncharged(
          () -> {
            for (int first = 0; first < signals.columns(); first += onCpu.tile()) {
              int count = Math.min(onCpu.tile(), signals.columns() - first);
              onCpu.code(signals.columnRange(first, count), rule, codes.range(first, count));
            }
            return null;
          });
    }

    private static Block scratch(Coder coder, String name, Block signals) {
      try {
        Field field = coder.getClass().getDeclaredField(name);
        field.setAccessible(true);
        return ((Block) field.get(coder)).columnRange(0, signals.columns());
      } catch (ReflectiveOperationException e) {
        throw new LinkageError("the coder has no " + name, e);
      }
    }
  }
}
