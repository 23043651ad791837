package io.mend264.codec.internal.decode;

import io.mend264.codec.internal.parse.SliceParser;
import io.mend264.codec.internal.picture.CodedPicture;
import io.mend264.codec.internal.picture.FrameBuffer;
import io.mend264.codec.internal.picture.FrameLayout;
import io.mend264.codec.internal.picture.FramePool;
import io.mend264.codec.internal.picture.Macroblocks;
import io.mend264.codec.internal.picture.ReferenceList;
import io.mend264.codec.internal.picture.ReferenceLists;
import io.mend264.codec.internal.picture.Samples;
import io.mend264.codec.internal.picture.Slice;
import io.mend264.codec.internal.picture.SliceReferences;
import io.mend264.codec.internal.syntax.CodedSlice;
import io.mend264.codec.internal.syntax.SliceFit;
import io.mend264.codec.internal.syntax.SliceHeader;
import io.mend264.codec.internal.syntax.Sps;
import java.util.ArrayList;
import java.util.Arrays;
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
    Sps sps = header.parameters.sps;
    if (!MemoryLimit.allows(sps)) {
      return SliceFit.FAULTY;
    }
    int parity = !header.fieldPic ? Samples.FRAME : header.bottomField ? 1 : 0;
    FrameBuffer frame = pool.take(FrameLayout.of(sps), 0).plane(0).field(parity);
    Macroblocks macroblocks = scratch;
    if (macroblocks == null
        || macroblocks.columns != frame.columns
        || macroblocks.rows != frame.rows) {
      macroblocks = new Macroblocks(frame.columns, frame.rows);
      scratch = macroblocks;
    }
    if (header.isB()) {
      frame.frame().motion.clear();
    }
    CodedPicture picture = new CodedPicture(frame, macroblocks, List.of(frame), List.of());
    List<ReferenceLists> lists = new ArrayList<>();
    for (int slot = 0; slot < (header.mbaff ? 3 : 1); slot++) {
      lists.add(new ReferenceLists(header, 0, anyList(header, 0, slot), anyList(header, 1, slot)));
    }
    Slice slice = new Slice(tried, 0, new SliceReferences(lists, 0));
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
  private static ReferenceList anyList(SliceHeader header, int list, int slot) {
    int[] slots = new int[header.referenceCounts[list] * (slot > 0 ? 2 : 1)];
    Arrays.fill(slots, slot);
    return new ReferenceList(slots, slots, 0, 0);
  }
}
