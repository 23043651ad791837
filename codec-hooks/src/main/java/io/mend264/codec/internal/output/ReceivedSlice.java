package io.mend264.codec.internal.output;

import io.mend264.codec.SliceInfo;
import io.mend264.codec.internal.picture.Slice;
import io.mend264.codec.internal.syntax.CodedSlice;

/**
 * A slice as its first parsing left it. The {@link Slice} itself belongs to its picture's job once
 * that is submitted, and bit correction may parse it again on any thread.
 */
public record ReceivedSlice(CodedSlice source, SliceInfo summary, boolean faulty) {
  /** Records a slice whose picture has ended, before the picture's job is submitted. */
  public static ReceivedSlice of(Slice slice) {
    return new ReceivedSlice(slice.source, SliceSummary.of(slice), slice.isFaulty());
  }
}
