package io.mend264.codec.internal.picture;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What outlives a picture's decoding: its samples and motion. Holders count themselves with {@link
 * #retain} and {@link #release}; the last release returns the buffer to its pool.
 *
 * <p>A frame's fields, and its planes if they are coded separately, are buffers too: views of the
 * same samples with motion of their own. A frame is decoded through whichever of them the stream
 * codes, and the progress and taint of the others follow. Holding any of them holds all.
 */
public final class FrameBuffer {
  public final FrameLayout layout;
  public final int columns;
  public final int rows;
  public final Samples samples;
  public final Motion motion;

  /** The macroblocks that are concealed or predicted from such; valid if {@link #isTainted}. */
  public final boolean[] taint;

  private final Consumer<FrameBuffer> pool;
  private final AtomicInteger holders = new AtomicInteger();
  private final FrameBuffer root;
  private final @Nullable FrameBuffer whole;

  /** The three planes, or else the two fields, or nothing. */
  private final List<FrameBuffer> parts = new ArrayList<>();

  private long id;
  private long time;
  private boolean codedInParts;
  private boolean tainted;
  private boolean motionPending;
  private volatile int finalLines;

  /** Allocates a progressive 8-bit 4:2:0 frame. */
  public FrameBuffer(int columns, int rows, Consumer<FrameBuffer> pool) {
    this(FrameLayout.basic(columns, rows), pool);
  }

  /** Allocates a frame that gives itself to {@code pool} when nothing holds it any more. */
  public FrameBuffer(FrameLayout layout, Consumer<FrameBuffer> pool) {
    this(layout, new Samples(layout), pool, null);
  }

  private FrameBuffer(
      FrameLayout layout,
      Samples samples,
      Consumer<FrameBuffer> pool,
      @Nullable FrameBuffer whole) {
    this.layout = layout;
    this.samples = samples;
    this.pool = pool;
    this.whole = whole;
    root = whole == null ? this : whole.root;
    columns = samples.width / 16;
    rows = samples.height / 16;
    motion = new Motion(columns * rows);
    taint = new boolean[columns * rows];
    if (whole == null && layout.separatePlanes()) {
      for (int plane = 0; plane < 3; plane++) {
        parts.add(new FrameBuffer(layout, samples.plane(layout, plane), pool, this));
      }
    } else if (layout.hasFields() && !isField()) {
      parts.add(new FrameBuffer(layout, samples.field(0), pool, this));
      parts.add(new FrameBuffer(layout, samples.field(1), pool, this));
    }
  }

  /** Starts a new frame in this buffer, held once, by the caller. */
  public void begin(long frameId, long frameTime) {
    reset(frameId << 2, frameTime);
    holders.set(1);
  }

  private void reset(long frameBits, long frameTime) {
    id = frameBits | (samples.parity + 1);
    time = frameTime;
    codedInParts = this == root && layout.separatePlanes();
    tainted = false;
    motionPending = false;
    finalLines = 0;
    for (FrameBuffer part : parts) {
      part.reset(frameBits, frameTime);
    }
  }

  /**
   * Returns a number that no other picture of this decoder has, except for the picture's other
   * planes. Its low two bits are 0 for a frame, and 1 more than the parity for a field.
   */
  public long id() {
    return id;
  }

  /**
   * Returns the id of the frame or field with a parity, in the frame that has the given picture.
   */
  public static long idOf(long pictureId, int parity) {
    return (pictureId & ~3) | (parity + 1);
  }

  /** Returns the parity of the picture with an id, which is {@link Samples#FRAME} for a frame. */
  public static int parityOf(long pictureId) {
    return (int) (pictureId & 3) - 1;
  }

  /** Returns the picture order count, shifted so that it keeps rising across IDR pictures. */
  public long time() {
    return time;
  }

  /** Sets the time of a field, before it is decoded. */
  public void setTime(long fieldTime) {
    time = fieldTime;
  }

  /** Returns whether this is a field. */
  public boolean isField() {
    return samples.parity != Samples.FRAME;
  }

  /** Returns a field of this frame, or the frame itself for {@link Samples#FRAME}. */
  public FrameBuffer field(int parity) {
    return parity == Samples.FRAME ? this : parts.get(parity);
  }

  /** Returns the other field of this field's frame. */
  public FrameBuffer other() {
    return frame().field(1 - samples.parity);
  }

  /** Returns the frame of this field, or this frame itself. */
  public FrameBuffer frame() {
    return isField() ? Objects.requireNonNull(whole) : this;
  }

  /** Returns a separately coded plane of this frame, or else the frame itself. */
  public FrameBuffer plane(int plane) {
    return this == root && layout.separatePlanes() ? parts.get(plane) : this;
  }

  /** Says that this frame is coded as two fields. */
  public void markCodedInFields() {
    codedInParts = true;
  }

  /** Returns whether this frame's motion is that of its fields or planes. */
  public boolean isCodedInParts() {
    return codedInParts;
  }

  /** Adds a holder. */
  public FrameBuffer retain() {
    root.holders.incrementAndGet();
    return this;
  }

  /** Removes a holder. */
  public void release() {
    if (root.holders.decrementAndGet() == 0) {
      pool.accept(root);
    }
  }

  /** Returns whether anything but the caller holds it. */
  public boolean isShared() {
    return root.holders.get() > 1;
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
    synchronized (root.holders) {
      publishDownwards(lines);
      for (FrameBuffer outer = whole; outer != null; outer = outer.whole) {
        outer.followParts();
      }
    }
  }

  private void publishDownwards(int lines) {
    for (FrameBuffer part : parts) {
      if (lines == samples.height && tainted) {
        part.addTaint(this);
      }
      part.publishDownwards(lines * part.rows / rows);
    }
    finalLines = lines;
  }

  private void followParts() {
    int lines = samples.height;
    for (FrameBuffer part : parts) {
      lines = Math.min(lines, part.finalLines * rows / part.rows);
    }
    for (FrameBuffer part : parts) {
      if (lines == samples.height && part.tainted) {
        addTaint(part);
      }
    }
    finalLines = lines;
  }

  /** Marks every macroblock that shares lines with a tainted one of a related buffer. */
  public void addTaint(FrameBuffer source) {
    if (!tainted) {
      Arrays.fill(taint, false);
    }
    int finer = Math.max(rows, source.rows);
    for (int row = 0; row < finer; row++) {
      int from = row * source.rows / finer * columns;
      int to = row * rows / finer * columns;
      for (int column = 0; column < columns; column++) {
        taint[to + column] |= source.taint[from + column];
      }
    }
    tainted = true;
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
    return frame().motionPending;
  }

  /** Says that concealment will write motion. */
  public void markMotionPending() {
    frame().motionPending = true;
  }
}
