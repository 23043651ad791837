package io.mend264.codec.internal.decode;

import io.mend264.codec.internal.parse.SliceParser;
import io.mend264.codec.internal.picture.FramePool;
import io.mend264.codec.internal.syntax.CodedSlice;
import java.util.List;

/** Tries slices outside any decoder, for a reader that must tell them from other bytes. */
public final class SliceProbe {
  private final SliceTrial trial = new SliceTrial(new SliceParser(), new FramePool());

  /** Returns a slice's macroblocks under the sets that its header was read with; 0 if faulty. */
  public int macroblocks(CodedSlice slice) {
    return MemoryLimit.allows(slice.header().parameters.sps)
        ? trial.countIntact(List.of(slice))[0]
        : 0;
  }
}
