package io.mend264.codec.internal.decode;

import io.mend264.codec.internal.parse.SliceParser;
import io.mend264.codec.internal.picture.FramePool;
import io.mend264.codec.internal.syntax.CodedSlice;
import io.mend264.codec.internal.syntax.SliceFit;

/** Tries slices outside any decoder, for a reader that must tell them from other bytes. */
public final class SliceProbe {
  private final SliceTrial trial = new SliceTrial(new SliceParser(), new FramePool());

  /** Returns whether a slice makes sense under the parameter sets that its header was read with. */
  public SliceFit fit(CodedSlice slice) {
    return trial.run(slice);
  }
}
