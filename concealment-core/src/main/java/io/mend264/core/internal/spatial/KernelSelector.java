package io.mend264.core.internal.spatial;

import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Chooses between a plain kernel and its version on the Vector API, which gives the same bits.
 *
 * <p>Vector code is a hundred times slower than plain code until the optimising compiler has seen
 * it, and on some processors it never gets ahead. So a short job stays plain; a longer one gives
 * the vector version a share of its time, and changes over once that is the faster. For one thread.
 *
 * @param <K> the kernel's interface
 */
public final class KernelSelector<K> {
  /** The time in the plain kernel before the vector version is even loaded. */
  static final long HEAD_START_NS = 60_000_000;

  /** The time in the vector version after which it has lost. */
  static final long PATIENCE_NS = 1_500_000_000;

  /** The vector version may take this much time for each unit that the plain kernel takes. */
  private static final double SHARE = 0.5;

  private final K plain;
  private final Supplier<K> vectorSource;
  private final LongSupplier clockNs;
  private @Nullable K vector;
  private K current;
  private boolean decided;
  private long startNs;
  private long plainNs;
  private long vectorNs;

  /** Follows the median of the plain kernel's time per unit of work. */
  private double plainPace = Double.MAX_VALUE;

  /** A vector version that knows on which processors it is not worth warming up. */
  public interface ProcessorAware {
    /** Returns whether the vector version can be the faster on this processor. */
    boolean canWin();
  }

  KernelSelector(K plain, Supplier<K> vectorSource, LongSupplier clockNs) {
    this.plain = plain;
    this.vectorSource = vectorSource;
    this.clockNs = clockNs;
    current = plain;
  }

  /**
   * Returns a choice between a plain kernel and the class that is named as the interface with
   * {@code Vector} in front. Unless the JVM has the Vector API's module, the plain kernel runs
   * alone.
   */
  public static <K> KernelSelector<K> of(Class<K> kernel, K plain) {
    return new KernelSelector<>(plain, () -> loadVector(kernel, plain), System::nanoTime);
  }

  private static <K> K loadVector(Class<K> kernel, K plain) {
    String name = kernel.getPackageName() + ".Vector" + kernel.getSimpleName();
    try {
      return VectorApi.isPresent()
          ? Class.forName(name).asSubclass(kernel).getConstructor().newInstance()
          : plain;
    } catch (ReflectiveOperationException | LinkageError incompatible) {
      // The API is incubating, and a later JDK may change it.
      return plain;
    }
  }

  /** Returns the kernel for one call, which {@link #finish} must follow. */
  public K start() {
    if (!decided) {
      boolean vectorsTurn = vectorNs < SHARE * (plainNs - HEAD_START_NS);
      if (vectorsTurn && vector == null) {
        vector = vectorSource.get();
        decided = vector == plain || (vector instanceof ProcessorAware aware && !aware.canWin());
      }
      current = vectorsTurn && !decided && vector != null ? vector : plain;
      startNs = clockNs.getAsLong();
    }
    return current;
  }

  /** Ends a call whose size, in any unit that the selector keeps to, was {@code work}. */
  public void finish(int work) {
    if (decided) {
      return;
    }
    long elapsedNs = Math.max(1, clockNs.getAsLong() - startNs);
    double pace = (double) elapsedNs / work;
    if (current == plain) {
      plainNs += elapsedNs;
      plainPace = Math.min(2 * pace, plainPace * (pace < plainPace ? 0.99 : 1.01));
      return;
    }
    vectorNs += elapsedNs;
    boolean won = pace < plainPace;
    decided = won || vectorNs > PATIENCE_NS;
    current = won ? current : plain;
  }
}
