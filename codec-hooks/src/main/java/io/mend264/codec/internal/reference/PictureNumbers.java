package io.mend264.codec.internal.reference;

import io.mend264.codec.internal.picture.Samples;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds references by the picture numbers that a frame or field uses for them (8.2.4.1).
 *
 * @param parity that of the current field, or {@link Samples#FRAME}
 */
record PictureNumbers(List<Reference> frames, int frameNum, int maxFrameNum, int parity) {
  /** Returns CurrPicNum. */
  int current() {
    return parity == Samples.FRAME ? frameNum : 2 * frameNum + 1;
  }

  /** Returns the parity that a number means: odd numbers are of the current field's. */
  int parityOf(int number) {
    return parity == Samples.FRAME || (number & 1) != 0 ? parity : 1 - parity;
  }

  /** Returns the frame that has the short-term picture with a number, which may have wrapped. */
  @Nullable Reference shortTerm(int number) {
    int wanted = frameOf(number) & (maxFrameNum - 1);
    int fields = Reference.fieldsOf(parityOf(number));
    for (int i = frames.size() - 1; i >= 0; i--) {
      Reference frame = frames.get(i);
      if (frame.frameNum == wanted && (frame.shortTerm & fields) != 0) {
        return frame;
      }
    }
    return null;
  }

  /** Returns the frame that has the long-term picture with a number. */
  @Nullable Reference longTerm(int number) {
    int fields = Reference.fieldsOf(parityOf(number));
    for (Reference frame : frames) {
      if (frame.longTermIndex == frameOf(number) && (frame.longTerm & fields) != 0) {
        return frame;
      }
    }
    return null;
  }

  private int frameOf(int number) {
    return parity == Samples.FRAME ? number : number >> 1;
  }
}
