package io.mend264.codec.internal.picture;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;

/**
 * What outlives a picture's decoding: its samples and motion. Holders count themselves with {@link
 * #retain} and {@link #release}; the last release returns the buffer to its pool.
 */
public final class FrameBuffer {
  public final int columns;
  public final int rows;
  public final Samples samples;
  public final Motion motion;

  /** The macroblocks that are concealed or predicted from such; valid if {@link #isTainted}. */
  public final boolean[] taint;

  private final Consumer<FrameBuffer> pool;
  private final AtomicInteger holders = new AtomicInteger();
  private long id;
  private long time;
  private boolean tainted;
  private boolean motionPending;
  private volatile int finalLines;

  /** Allocates a buffer that gives itself to {@code pool} when nothing holds it any more. */
  public FrameBuffer(int columns, int rows, Consumer<FrameBuffer> pool) {
    this.columns = columns;
    this.rows = rows;
    this.pool = pool;
    samples = new Samples(columns, rows);
    motion = new Motion(columns * rows);
    taint = new boolean[columns * rows];
  }

  /** Returns roughly how many bytes a buffer takes. */
  public static long sizeBytes(int columns, int rows) {
    return 384L * (columns + 4) * (rows + 4) + 145L * columns * rows;
  }

  /** Starts a new picture in this buffer, held once, by the caller. */
  public void begin(long pictureId, long pictureTime) {
    id = pictureId;
    time = pictureTime;
    tainted = false;
    motionPending = false;
    finalLines = 0;
    holders.set(1);
  }

  /** Returns a number that no other picture of this decoder has. */
  public long id() {
    return id;
  }

  /** Returns the picture order count, shifted so that it keeps rising across IDR pictures. */
  public long time() {
    return time;
  }

  /** Adds a holder. */
  public FrameBuffer retain() {
    holders.incrementAndGet();
    return this;
  }

  /** Removes a holder. */
  public void release() {
    if (holders.decrementAndGet() == 0) {
      pool.accept(this);
    }
  }

  /** Returns how many luma lines, with their margins, will not change any more. */
  public int finalLines() {
    return finalLines;
  }

  /** Returns whether samples, motion and taint are all final. */
  public boolean isFinished() {
    return finalLines == samples.height;
  }

  /** Fills the margins of the lines above {@code lines} and lets other threads read them. */
  public void publish(int lines) {
    samples.extendBorders(finalLines, lines);
    finalLines = lines;
  }

  /** Returns whether any macroblock is marked in {@link #taint}. */
  public boolean isTainted() {
    return tainted;
  }

  /** Says that {@link #taint} is valid and marks something. */
  public void markTainted() {
    tainted = true;
  }

  /** Returns whether concealment writes motion, so that it is final only with the samples. */
  public boolean isMotionPending() {
    return motionPending;
  }

  /** Says that concealment will write motion. */
  public void markMotionPending() {
    motionPending = true;
  }
}
