package io.mend264.codec.internal.decode;

import io.mend264.codec.internal.picture.CodedPicture;
import io.mend264.codec.internal.picture.FrameBuffer;
import io.mend264.codec.internal.picture.FramePool;
import io.mend264.codec.internal.picture.Macroblocks;
import io.mend264.codec.internal.pipeline.Scheduler;
import io.mend264.codec.internal.syntax.Sps;
import io.mend264.core.Plane;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Gives new pictures their memory, and a hold on every picture that they may read. */
final class PictureFactory {
  private static final int RECENT_PICTURES = 3;

  private final FramePool pool;
  private final Scheduler scheduler;
  private final List<FrameBuffer> recent = new ArrayList<>();

  PictureFactory(FramePool pool, Scheduler scheduler) {
    this.pool = pool;
    this.scheduler = scheduler;
  }

  /** Creates the next picture in decoding order. */
  CodedPicture next(Sps sps, long time, List<FrameBuffer> references) {
    CodedPicture picture = create(sps, time, references, List.copyOf(recent));
    recent.add(0, picture.frame.retain());
    if (recent.size() > RECENT_PICTURES) {
      recent.remove(RECENT_PICTURES).release();
    }
    return picture;
  }

  /** Creates a picture that stands outside the decoding order. */
  CodedPicture aside(Sps sps, long time, List<FrameBuffer> references) {
    return create(sps, time, references, List.of());
  }

  /** Creates a finished grey picture without motion, held by the caller. */
  FrameBuffer blank(Sps sps, long time) {
    FrameBuffer frame = pool.take(sps.widthInMbs, sps.heightInMbs, time);
    for (Plane plane : frame.samples.frame.planes()) {
      plane.fill(128);
    }
    for (int address = 0; address < sps.macroblocks(); address++) {
      frame.motion.clear(address);
    }
    Arrays.fill(frame.taint, true);
    frame.markTainted();
    frame.publish(frame.samples.height);
    return frame;
  }

  /** Forgets the recent pictures, which must not be used to conceal what follows. */
  void forget() {
    recent.forEach(FrameBuffer::release);
    recent.clear();
  }

  private CodedPicture create(
      Sps sps, long time, List<FrameBuffer> references, List<FrameBuffer> earlier) {
    if (!MemoryLimit.allows(sps)) {
      throw MemoryLimit.exceededBy(sps);
    }
    Macroblocks macroblocks = scheduler.reserve(sps.widthInMbs, sps.heightInMbs);
    FrameBuffer frame;
    try {
      frame = pool.take(sps.widthInMbs, sps.heightInMbs, time);
    } catch (OutOfMemoryError e) {
      throw MemoryLimit.exceededBy(sps);
    }
    references.forEach(FrameBuffer::retain);
    earlier.forEach(FrameBuffer::retain);
    return new CodedPicture(frame, macroblocks, references, earlier, sps.chromaFormatIdc == 0);
  }
}
