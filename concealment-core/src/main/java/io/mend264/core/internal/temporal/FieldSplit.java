package io.mend264.core.internal.temporal;

import io.mend264.core.LossMap;
import io.mend264.core.Plane;
import io.mend264.core.SampleFrame;
import io.mend264.core.SamplePlane;
import java.util.ArrayList;
import java.util.List;

/**
 * Shows a damaged frame of interlaced video as two damaged fields. Its lines come from two moments,
 * which interpolating between them would mix.
 */
final class FieldSplit {
  /** A frame counts as interlaced if one in so many of its macroblocks shows combing. */
  private static final int COMBED = 25;

  /** The least sum of steps between lines, over 8 by 14 samples, that is more than noise. */
  private static final int VISIBLE = 200;

  private final SampleFrame frame;
  private final LossMap frameLosses;
  private final LossMap losses;
  private final List<SamplePlane> received = new ArrayList<>();
  private final List<SamplePlane> copies = new ArrayList<>();

  /** Keeps what was received of the pairs of macroblocks that are half lost. */
  FieldSplit(SampleFrame frame, LossMap frameLosses) {
    this.frame = frame;
    this.frameLosses = frameLosses;
    int columns = frameLosses.columns();
    losses =
        LossMap.of(
            columns,
            frameLosses.rows() / 2,
            at ->
                frameLosses.isLost(at % columns, at / columns * 2)
                    || frameLosses.isLost(at % columns, at / columns * 2 + 1));
    for (int address = 0; address < columns * frameLosses.rows(); address++) {
      keepIfReceived(address % columns, address / columns);
    }
  }

  private void keepIfReceived(int column, int row) {
    if (losses.isLost(column, row / 2) && !frameLosses.isLost(column, row)) {
      for (int index = 0; index < 3; index++) {
        SamplePlane view = BlockShape.of(frame, index, column, row).view();
        received.add(view);
        copies.add(view.copy());
      }
    }
  }

  /** Returns whether enough of a picture's macroblocks, the lost ones apart, show combing. */
  static boolean isCombed(TimedFrame picture, LossMap skipped) {
    Plane luma = picture.luma();
    int looked = 0;
    int combed = 0;
    for (int address = 0; address < skipped.columns() * skipped.rows(); address++) {
      if (!skipped.isLost(address)) {
        int row = address / skipped.columns();
        int at = luma.offset() + 16 * (row * luma.stride() + address % skipped.columns());
        int acrossFields = 0;
        int withinFields = 0;
        for (int line = 0; line < 14; line++, at += luma.stride()) {
          long word = PackedSamples.load(luma.data(), at);
          acrossFields +=
              PackedSamples.distance(word, PackedSamples.load(luma.data(), at + luma.stride()));
          withinFields +=
              PackedSamples.distance(word, PackedSamples.load(luma.data(), at + 2 * luma.stride()));
        }
        looked++;
        combed += acrossFields > VISIBLE && acrossFields > withinFields ? 1 : 0;
      }
    }
    return combed > 0 && COMBED * combed >= looked;
  }

  /** Returns the losses of either field. */
  LossMap losses() {
    return losses;
  }

  /** Puts back the received macroblocks that were concealed with their partners. */
  void restore() {
    for (int i = 0; i < received.size(); i++) {
      copies.get(i).copyTo(received.get(i));
    }
  }

  /** Returns one field of a frame. */
  static TimedFrame field(TimedFrame picture, int parity) {
    return new TimedFrame(picture.samples().field(parity), picture.time(), field(picture.motion()));
  }

  /** Returns a frame's motion on the grid of its fields. */
  static MotionField field(MotionField motion) {
    return motion == MotionField.NONE ? motion : new FieldMotion(motion);
  }

  /** Returns the vectors of a field's macroblocks for those of its frame. */
  static int[] inFrame(int[] vectors, int columns) {
    int[] doubled = new int[2 * vectors.length];
    for (int address = 0; address < doubled.length; address++) {
      int vector = vectors[address / columns / 2 * columns + address % columns];
      doubled[address] =
          vector == PictureConcealer.NO_VECTOR
              ? vector
              : MotionVectors.of(MotionVectors.x(vector), 2 * MotionVectors.y(vector));
    }
    return doubled;
  }

  private record FieldMotion(MotionField frame) implements MotionField {
    @Override
    public int timeOffset(int prediction, int blockX, int blockY) {
      return frame.timeOffset(prediction, blockX, inFrame(blockY));
    }

    @Override
    public int vector(int prediction, int blockX, int blockY) {
      int vector = frame.vector(prediction, blockX, inFrame(blockY));
      return MotionVectors.of(MotionVectors.x(vector), MotionVectors.y(vector) / 2);
    }

    @Override
    public boolean isMeasured(int blockX, int blockY) {
      return frame.isMeasured(blockX, inFrame(blockY));
    }

    /** Takes the outer blocks of a pair of macroblocks, which touch its neighbours. */
    private static int inFrame(int blockY) {
      return 2 * blockY + (blockY & 1);
    }
  }
}
