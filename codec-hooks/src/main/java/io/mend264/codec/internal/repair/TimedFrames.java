package io.mend264.codec.internal.repair;

import io.mend264.codec.internal.picture.BlockMotion;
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
    return new TimedFrame(picture.frame.samples.view, 0, motion(picture.frame));
  }

  /** Returns the motion that a finished picture was coded or concealed with. */
  public static MotionField motion(FrameBuffer buffer) {
    return new CodedMotion(new BlockMotion(buffer));
  }

  /**
   * Returns the references and the recent pictures, each once; for a field, those of its parity.
   */
  static List<TimedFrame> sources(CodedPicture picture) {
    return sources(picture, picture.frame.samples.parity);
  }

  /** Returns those of the references and recent pictures that have a parity. */
  static List<TimedFrame> sources(CodedPicture picture, int parity) {
    List<FrameBuffer> buffers = new ArrayList<>(picture.references);
    for (FrameBuffer buffer : picture.recent) {
      if (!buffers.contains(buffer)) {
        buffers.add(buffer);
      }
    }
    List<TimedFrame> sources = new ArrayList<>();
    for (FrameBuffer buffer : buffers) {
      if (buffer.samples.parity == parity) {
        int time = offset(buffer.time(), picture.frame.time());
        sources.add(new TimedFrame(buffer.samples.view, time, motion(buffer)));
      }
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
    if (next == null
        || next.hasFaultySlice()
        || next.frame.rows != picture.frame.rows
        || next.frame.columns != picture.frame.columns) {
      return MotionField.NONE;
    }
    return new ReceivedMotion(next, motion(next.frame));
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
  private record ReceivedMotion(CodedPicture picture, MotionField coded) implements MotionField {
    @Override
    public int timeOffset(int list, int blockX, int blockY) {
      boolean present =
          picture.macroblocks.isPresent((blockY >> 1) * picture.frame.columns + (blockX >> 1));
      return present ? coded.timeOffset(list, blockX, blockY) : 0;
    }

    @Override
    public int vector(int list, int blockX, int blockY) {
      return coded.vector(list, blockX, blockY);
    }
  }

  private record CodedMotion(BlockMotion blocks) implements MotionField {
    @Override
    public int timeOffset(int list, int blockX, int blockY) {
      return offset(blocks.timeOffset(list, blockX, blockY), 0);
    }

    @Override
    public int vector(int list, int blockX, int blockY) {
      return blocks.vector(list, blockX, blockY);
    }
  }
}
