package io.mend264.core.internal.spatial;

import java.util.ArrayDeque;
import java.util.function.IntFunction;

/**
 * Scratch objects for each block size, kept from call to call so that a running decoder allocates
 * none. It holds as many as were ever in use at once, and unlike a thread-local it goes when its
 * method does.
 *
 * @param <T> the scratch object, which must carry nothing from one use to the next
 */
public final class Pool<T> {
  private final IntFunction<T> factory;
  private final ArrayDeque<T> small = new ArrayDeque<>();
  private final ArrayDeque<T> large = new ArrayDeque<>();

  /** Makes a pool whose factory is given the block size. */
  public Pool(IntFunction<T> factory) {
    this.factory = factory;
  }

  /** Returns an object that is the caller's alone until it is given back. */
  public T take(int blockSize) {
    T idle;
    synchronized (this) {
      idle = (blockSize == 8 ? small : large).pollLast();
    }
    return idle != null ? idle : factory.apply(blockSize);
  }

  /** Makes an object available again. */
  public synchronized void giveBack(int blockSize, T scratch) {
    (blockSize == 8 ? small : large).addLast(scratch);
  }
}
