package io.mend264.core.internal.spatial;

import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Chooses between a plain kernel and its twin on the Vector API, which gives the same bits.
 *
 * <p>Vector code is a hundred times slower than plain code until the optimising compiler has seen
 * it, and on some processors it never gets ahead. So a short job stays plain; a longer one gives
 * the twin a share of its time, and changes over once that is the faster. For one thread.
 *
 * @param <K> the kernel's interface
 */
public final class Race<K> {
  /** The time in the plain kernel before the twin is even loaded. */
  static final long HEAD_START_NS = 60_000_000;

  /** The time in the twin after which it has lost. */
  static final long PATIENCE_NS = 1_500_000_000;

  /** The twin may take this much time for each unit that the plain kernel takes. */
  private static final double SHARE = 0.5;

  private final K plain;
  private final Supplier<K> twinSource;
  private final LongSupplier clockNs;
  private @Nullable K twin;
  private K current;
  private boolean decided;
  private long startNs;
  private long plainNs;
  private long twinNs;

  /** Follows the median of the plain kernel's time per unit of work. */
  private double plainPace = Double.MAX_VALUE;

  /** A twin that knows on which processors it is not worth warming up. */
  public interface Choosy {
    /** Returns whether the twin can be the faster on this processor. */
    boolean canWin();
  }

  Race(K plain, Supplier<K> twinSource, LongSupplier clockNs) {
    this.plain = plain;
    this.twinSource = twinSource;
    this.clockNs = clockNs;
    current = plain;
  }

  /**
   * Returns a race against the class that is named as the interface with {@code Vector} in front.
   * Unless the JVM was started with the Vector API's module, the plain kernel runs alone.
   */
  public static <K> Race<K> of(Class<K> kernel, K plain) {
    Race<K> race = new Race<>(plain, () -> loadTwin(kernel, plain), System::nanoTime);
    race.decided = ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty();
    return race;
  }

  private static <K> K loadTwin(Class<K> kernel, K plain) {
    String name = kernel.getPackageName() + ".Vector" + kernel.getSimpleName();
    try {
      return Class.forName(name).asSubclass(kernel).getConstructor().newInstance();
    } catch (ReflectiveOperationException | LinkageError incompatible) {
      // The API is incubating, and a later JDK may change it.
      return plain;
    }
  }

  /** Returns the kernel for one call, which {@link #finish} must follow. */
  public K start() {
    if (!decided) {
      boolean twinsTurn = twinNs < SHARE * (plainNs - HEAD_START_NS);
      if (twinsTurn && twin == null) {
        twin = twinSource.get();
        decided = twin instanceof Choosy choosy && !choosy.canWin();
      }
      current = twinsTurn && !decided && twin != null ? twin : plain;
      startNs = clockNs.getAsLong();
    }
    return current;
  }

  /** Ends a call whose size, in any unit that the race keeps to, was {@code work}. */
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
    twinNs += elapsedNs;
    boolean won = pace < plainPace;
    decided = won || twinNs > PATIENCE_NS;
    current = won ? current : plain;
  }
}
