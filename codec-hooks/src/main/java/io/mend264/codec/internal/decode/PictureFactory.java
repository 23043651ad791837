package io.mend264.codec.internal.decode;

import io.mend264.codec.internal.picture.CodedPicture;
import io.mend264.codec.internal.picture.FrameBuffer;
import io.mend264.codec.internal.picture.FrameLayout;
import io.mend264.codec.internal.picture.FramePool;
import io.mend264.codec.internal.pipeline.Scheduler;
import io.mend264.codec.internal.syntax.Sps;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Gives new pictures their memory, and a hold on every picture that they may read. */
final class PictureFactory {
  private static final int RECENT_FRAMES = 3;

  private final FramePool pool;
  private final Scheduler scheduler;

  /** The last frames in decoding order, newest first, with the one being decoded. */
  private final List<FrameBuffer> recent = new ArrayList<>();

  PictureFactory(FramePool pool, Scheduler scheduler) {
    this.pool = pool;
    this.scheduler = scheduler;
  }

  /** Creates the next frame in decoding order, held by the caller. */
  FrameBuffer next(Sps sps, long time) {
    if (recent.size() > RECENT_FRAMES) {
      recent.remove(RECENT_FRAMES).release();
    }
    FrameBuffer frame = aside(sps, time);
    recent.add(0, frame.retain());
    return frame;
  }

  /** Creates a frame that stands outside the decoding order, held by the caller. */
  FrameBuffer aside(Sps sps, long time) {
    if (!MemoryLimit.allows(sps)) {
      throw MemoryLimit.exceededBy(sps);
    }
    scheduler.makeRoom();
    try {
      return pool.take(FrameLayout.of(sps), time);
    } catch (OutOfMemoryError e) {
      throw MemoryLimit.exceededBy(sps);
    }
  }

  /** Creates a finished grey frame without motion, held by the caller. */
  FrameBuffer blank(Sps sps, long time) {
    FrameBuffer frame = aside(sps, time);
    frame.samples.fillGrey(0);
    for (int plane = 0; plane < frame.layout.codedPlanes(); plane++) {
      FrameBuffer part = frame.plane(plane);
      part.samples.fillGrey(1);
      part.motion.clear();
      Arrays.fill(part.taint, true);
      part.markTainted();
      part.publish(part.samples.height);
    }
    return frame;
  }

  /** Forgets the recent pictures, which must not be used to conceal what follows. */
  void forget() {
    recent.forEach(FrameBuffer::release);
    recent.clear();
  }

  /**
   * Starts the decoding of a frame or of one of its fields: one picture for each coded plane.
   *
   * @param second whether the frame's other field has been started
   * @param references the frames that it may be predicted from
   */
  List<CodedPicture> start(
      FrameBuffer frame, int parity, boolean second, List<FrameBuffer> references) {
    List<FrameBuffer> earlier = recent.contains(frame) ? recent : List.of();
    List<CodedPicture> planes = new ArrayList<>();
    for (int plane = 0; plane < frame.layout.codedPlanes(); plane++) {
      FrameBuffer target = frame.plane(plane).field(parity).retain();
      planes.add(
          new CodedPicture(
              target,
              scheduler.reserve(target.columns, target.rows),
              hold(references, plane, target, second),
              hold(earlier, plane, target, second)));
    }
    return planes;
  }

  /** Returns what a picture sees of some frames: its own plane, and fields if it is a field. */
  private static List<FrameBuffer> hold(
      List<FrameBuffer> frames, int plane, FrameBuffer target, boolean second) {
    List<FrameBuffer> seen = new ArrayList<>();
    for (FrameBuffer whole : frames) {
      FrameBuffer frame = whole.plane(plane);
      if (frame == target.frame()) {
        if (second) {
          seen.add(target.other().retain());
        }
      } else if (target.isField()) {
        seen.add(frame.field(0).retain());
        seen.add(frame.field(1).retain());
      } else {
        seen.add(frame.retain());
      }
    }
    return seen;
  }
}
