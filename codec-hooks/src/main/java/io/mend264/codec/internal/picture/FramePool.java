package io.mend264.codec.internal.picture;

import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** Reuses the buffers of the current layout. Buffers may come back on any thread. */
public final class FramePool {
  /** An IDR picture can free a whole picture buffer of 16, and the pipeline, all at once. */
  private static final int MAX_IDLE = 40;

  private final Deque<FrameBuffer> idle = new ArrayDeque<>();
  private @Nullable FrameLayout layout;
  private long nextId;

  /** Returns a buffer with arbitrary contents, held once by the caller. */
  public synchronized FrameBuffer take(FrameLayout wanted, long time) {
    if (!isCurrent(wanted)) {
      idle.clear();
      layout = wanted;
    }
    FrameBuffer buffer = idle.isEmpty() ? new FrameBuffer(wanted, this::give) : idle.pop();
    buffer.begin(nextId++, time);
    return buffer;
  }

  /** Drops the idle buffers, and those that come back before the next {@link #take}. */
  public synchronized void clear() {
    idle.clear();
    layout = null;
  }

  private synchronized void give(FrameBuffer buffer) {
    if (isCurrent(buffer.layout) && idle.size() < MAX_IDLE) {
      idle.push(buffer);
    }
  }

  private boolean isCurrent(FrameLayout other) {
    return layout != null && layout.isSameAs(other);
  }
}
