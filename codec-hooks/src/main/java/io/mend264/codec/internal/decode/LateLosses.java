package io.mend264.codec.internal.decode;

import io.mend264.codec.LossCause;
import io.mend264.codec.LossSimulator;
import io.mend264.codec.PictureType;
import io.mend264.codec.internal.picture.CodedPicture;
import io.mend264.codec.internal.picture.FrameBuffer;
import io.mend264.codec.internal.picture.Slice;
import io.mend264.core.LossMap;
import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Finds the macroblocks that were parsed and yet count as lost once they are reconstructed. */
final class LateLosses {
  private LateLosses() {}

  /**
   * Returns them by cause.
   *
   * @param blankReference whether the picture's only reference stands for unknown ones
   */
  static Map<LossCause, LossMap> of(
      CodedPicture picture,
      boolean blankReference,
      @Nullable LossSimulator simulator,
      long decodeIndex) {
    if (simulator == null && !blankReference) {
      return Map.of();
    }
    FrameBuffer frame = picture.frame;
    Map<LossCause, LossMap> losses = new EnumMap<>(LossCause.class);
    if (blankReference) {
      int[][] slots = frame.motion.slots;
      losses.put(
          LossCause.MISSING_REFERENCE,
          LossMap.of(frame.columns, frame.rows, at -> (slots[0][at] & slots[1][at]) != -1));
    }
    LossMap simulated = simulator == null ? null : simulate(picture, simulator, decodeIndex);
    if (simulated != null && !simulated.isEmpty()) {
      losses.put(LossCause.SIMULATED, simulated);
    }
    return losses;
  }

  /** A pair of macroblocks is lost whole, so in an MBAFF frame the simulator's unit is the pair. */
  private static LossMap simulate(CodedPicture picture, LossSimulator simulator, long decodeIndex) {
    PictureType widest = picture.slices.isEmpty() ? PictureType.MISSING : PictureType.I;
    for (Slice slice : picture.slices) {
      widest = slice.header.type.compareTo(widest) > 0 ? slice.header.type : widest;
    }
    int columns = picture.frame.columns;
    int shift = picture.macroblocks.isPaired() ? 1 : 0;
    LossMap map = simulator.losses(decodeIndex, widest, columns, picture.frame.rows >> shift);
    if (map.columns() != columns || map.rows() != picture.frame.rows >> shift) {
      throw new IllegalArgumentException("the simulated loss map is not of the picture's size");
    }
    return LossMap.of(
        columns,
        picture.frame.rows,
        at -> map.isLost(((at / columns) >> shift) * columns + at % columns));
  }
}
