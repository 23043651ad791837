package io.mend264.core.internal.temporal;

import io.mend264.core.Frame;
import io.mend264.core.Plane;
import io.mend264.core.SampleFrame;
import io.mend264.core.SamplePlane;
import org.jspecify.annotations.Nullable;

/**
 * A picture with its place in time. Motion is found in 8-bit luma, and applied to the samples as
 * they are. The 8-bit copies of other formats are made when they are first asked for.
 */
public final class TimedFrame {
  private final SampleFrame samples;
  private final int time;
  private final MotionField motion;
  private volatile @Nullable Plane luma;
  private volatile @Nullable Frame frame;

  /**
   * Describes a picture.
   *
   * @param samples a whole number of macroblocks wide and high; no margin is needed
   * @param time when it is shown, in any unit that is proportional to real time
   * @param motion the vectors that it was coded with
   */
  public TimedFrame(SampleFrame samples, int time, MotionField motion) {
    this.samples = samples;
    this.time = time;
    this.motion = motion;
    if (samples.isFrame()) {
      frame = samples.toFrame();
    }
    if (!samples.luma().isWide()) {
      luma = samples.luma().asPlane();
    }
  }

  /** Describes an 8-bit 4:2:0 picture. */
  public TimedFrame(Frame frame, int time, MotionField motion) {
    this(SampleFrame.of(frame), time, motion);
  }

  /** Returns the samples in their own format. */
  public SampleFrame samples() {
    return samples;
  }

  /** Returns when the picture is shown. */
  public int time() {
    return time;
  }

  /** Returns the vectors that the picture was coded with. */
  public MotionField motion() {
    return motion;
  }

  /** Returns the picture as 8-bit 4:2:0, which for any other format is a copy. */
  public Frame frame() {
    Frame made = frame;
    if (made == null) {
      made = samples.toFrame();
      frame = made;
    }
    return made;
  }

  /** Returns luma in 8 bits, which for deeper samples is a copy. */
  Plane luma() {
    Plane made = luma;
    return made != null ? made : narrow();
  }

  private synchronized Plane narrow() {
    Plane made = luma;
    if (made == null) {
      made = Plane.allocate(samples.width(), samples.height());
      samples.luma().copyTo(SamplePlane.of(made));
      luma = made;
    }
    return made;
  }

  /** Returns a plane in 8 bits: 0 is luma, and 1 and 2 are the chroma of 4:2:0. */
  Plane plane(int index) {
    return index == 0 ? luma() : index == 1 ? frame().cb() : frame().cr();
  }

  /** Brings the 8-bit luma of a macroblock up to date after its samples were written. */
  void refresh(int column, int row) {
    if (samples.luma().isWide()) {
      Plane block = luma().crop(16 * column, 16 * row, 16, 16);
      samples.luma().crop(16 * column, 16 * row, 16, 16).copyTo(SamplePlane.of(block));
    }
  }
}
