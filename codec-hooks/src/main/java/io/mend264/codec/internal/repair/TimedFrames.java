package io.mend264.codec.internal.repair;

import io.mend264.codec.internal.picture.CodedPicture;
import io.mend264.codec.internal.picture.FrameBuffer;
import io.mend264.core.LossMap;
import io.mend264.core.internal.temporal.MotionField;
import io.mend264.core.internal.temporal.TimedFrame;
import java.util.ArrayList;
import java.util.List;

/** Shows the decoder's buffers to concealment, without copying. The damaged picture has time 0. */
public final class TimedFrames {
  /** Times are clamped to this, which only a damaged picture order count reaches. */
  private static final int FARTHEST = 1 << 20;

  private TimedFrames() {}

  static TimedFrame target(CodedPicture picture) {
    return new TimedFrame(picture.frame.samples.frame(), 0, new CodedMotion(picture.frame));
  }

  /** Returns the motion that a finished picture was coded or concealed with. */
  public static MotionField motion(FrameBuffer buffer) {
    return new CodedMotion(buffer);
  }

  /** Returns the references and the recent pictures, each once. */
  static List<TimedFrame> sources(CodedPicture picture) {
    List<FrameBuffer> buffers = new ArrayList<>(picture.references);
    for (FrameBuffer buffer : picture.recent) {
      if (!buffers.contains(buffer)) {
        buffers.add(buffer);
      }
    }
    List<TimedFrame> sources = new ArrayList<>();
    for (FrameBuffer buffer : buffers) {
      int time = offset(buffer.time(), picture.frame.time());
      sources.add(new TimedFrame(buffer.samples.frame(), time, new CodedMotion(buffer)));
    }
    return sources;
  }

  /** Returns the motion of the picture after a missing one, as far as it can be trusted. */
  static MotionField following(CodedPicture picture) {
    MotionField later = picture.hindsight().motion();
    if (later != MotionField.NONE) {
      return later;
    }
    CodedPicture next = picture.following();
    if (next == null || next.hasFaultySlice()) {
      return MotionField.NONE;
    }
    return new ReceivedMotion(next, new CodedMotion(next.frame));
  }

  static LossMap losses(CodedPicture picture) {
    return LossMap.of(
        picture.frame.columns,
        picture.frame.rows,
        address -> !picture.macroblocks.isPresent(address));
  }

  static int offset(long time, long now) {
    return (int) Math.max(-FARTHEST, Math.min(FARTHEST, time - now));
  }

  /** The motion of a picture that is not concealed yet, whose lost macroblocks hold stale data. */
  private record ReceivedMotion(CodedPicture picture, CodedMotion coded) implements MotionField {
    @Override
    public int timeOffset(int list, int blockX, int blockY) {
      boolean present = picture.macroblocks.isPresent(coded.address(blockX, blockY));
      return present ? coded.timeOffset(list, blockX, blockY) : 0;
    }

    @Override
    public int vector(int list, int blockX, int blockY) {
      return coded.vector(list, blockX, blockY);
    }
  }

  private record CodedMotion(FrameBuffer buffer) implements MotionField {
    @Override
    public int timeOffset(int list, int blockX, int blockY) {
      int slot =
          buffer.motion.slot(list, address(blockX, blockY), (blockY & 1) << 1 | (blockX & 1));
      return slot < 0 ? 0 : offset(buffer.motion.slotTimes[slot], buffer.time());
    }

    /** Takes the quadrant's outer corner, which touches the neighbouring macroblocks. */
    @Override
    public int vector(int list, int blockX, int blockY) {
      int block = 12 * (blockY & 1) + 3 * (blockX & 1);
      return buffer.motion.vectors[list][16 * address(blockX, blockY) + block];
    }

    private int address(int blockX, int blockY) {
      return (blockY >> 1) * buffer.columns + (blockX >> 1);
    }
  }
}
