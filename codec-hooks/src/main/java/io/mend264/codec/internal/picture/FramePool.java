package io.mend264.codec.internal.picture;

import java.util.ArrayDeque;
import java.util.Deque;

/** Reuses the buffers of the current picture size. Buffers may come back on any thread. */
public final class FramePool {
  /** An IDR picture can free a whole picture buffer of 16, and the pipeline, all at once. */
  private static final int MAX_IDLE = 40;

  private final Deque<FrameBuffer> idle = new ArrayDeque<>();
  private int columns;
  private int rows;
  private long nextId;

  /** Returns a buffer with arbitrary contents, held once by the caller. */
  public synchronized FrameBuffer take(int wantedColumns, int wantedRows, long time) {
    if (wantedColumns != columns || wantedRows != rows) {
      idle.clear();
      columns = wantedColumns;
      rows = wantedRows;
    }
    FrameBuffer buffer = idle.isEmpty() ? new FrameBuffer(columns, rows, this::give) : idle.pop();
    buffer.begin(nextId++, time);
    return buffer;
  }

  /** Drops the idle buffers, and those that come back before the next {@link #take}. */
  public synchronized void clear() {
    idle.clear();
    columns = 0;
  }

  private synchronized void give(FrameBuffer buffer) {
    if (buffer.columns == columns && buffer.rows == rows && idle.size() < MAX_IDLE) {
      idle.push(buffer);
    }
  }
}
