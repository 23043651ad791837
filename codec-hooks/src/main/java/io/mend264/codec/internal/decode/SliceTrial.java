package io.mend264.codec.internal.decode;

import io.mend264.codec.internal.parse.SliceParser;
import io.mend264.codec.internal.picture.CodedPicture;
import io.mend264.codec.internal.picture.FrameBuffer;
import io.mend264.codec.internal.picture.FramePool;
import io.mend264.codec.internal.picture.Macroblocks;
import io.mend264.codec.internal.picture.ReferenceList;
import io.mend264.codec.internal.picture.Slice;
import io.mend264.codec.internal.syntax.CodedSlice;
import io.mend264.codec.internal.syntax.SliceFit;
import io.mend264.codec.internal.syntax.SliceHeader;
import io.mend264.codec.internal.syntax.Sps;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Parses a slice on its own, only to learn whether it makes sense under its parameter sets. */
final class SliceTrial {
  private final SliceParser parser;
  private final FramePool pool;
  private @Nullable Macroblocks scratch;

  SliceTrial(SliceParser parser, FramePool pool) {
    this.parser = parser;
    this.pool = pool;
  }

  SliceFit run(CodedSlice tried) {
    SliceHeader header = tried.header();
    if (header.fieldPic || header.switching || !MemoryLimit.allows(header.parameters.sps)) {
      return SliceFit.FAULTY;
    }
    Sps sps = header.parameters.sps;
    Macroblocks macroblocks = scratch;
    if (macroblocks == null
        || macroblocks.columns != sps.widthInMbs
        || macroblocks.rows != sps.heightInMbs) {
      macroblocks = new Macroblocks(sps.widthInMbs, sps.heightInMbs);
      scratch = macroblocks;
    }
    FrameBuffer frame = pool.take(sps.widthInMbs, sps.heightInMbs, 0);
    for (int address = 0; header.isB() && address < macroblocks.count(); address++) {
      frame.motion.clear(address);
    }
    CodedPicture picture =
        new CodedPicture(frame, macroblocks, List.of(frame), List.of(), sps.chromaFormatIdc == 0);
    Slice slice = new Slice(tried.unit(), header, 0, 0, anyList(header, 0), anyList(header, 1));
    picture.slices.add(slice);
    parser.parse(picture, slice);
    frame.release();
    if (slice.isFaulty()) {
      return SliceFit.FAULTY;
    }
    return macroblocks.isPresent(macroblocks.count() - 1)
        ? SliceFit.COMPLETES_PICTURE
        : SliceFit.INTACT;
  }

  /** Parsing does not depend on what the references are, so the picture stands in for them all. */
  private static ReferenceList anyList(SliceHeader header, int list) {
    int[] zeros = new int[header.referenceCounts[list]];
    return new ReferenceList(zeros, zeros, 0, 0);
  }
}
