package io.mend264.codec.internal.decode;

import io.mend264.codec.NalUnit;
import io.mend264.codec.internal.parse.ParsedSlice;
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
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.BiConsumer;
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
    if (!MemoryLimit.allows(tried.header().parameters.sps)) {
      return SliceFit.FAULTY;
    }
    CodedPicture picture = parse(List.of(tried), parser::parse);
    if (picture.hasFaultySlice()) {
      return SliceFit.FAULTY;
    }
    return picture.macroblocks.isPresent(picture.macroblocks.count() - 1)
        ? SliceFit.COMPLETES_PICTURE
        : SliceFit.INTACT;
  }

  /** Returns the macroblocks in each of a picture's slices, or 0 for one that is faulty. */
  int[] countIntact(List<CodedSlice> slices) {
    return parse(slices, parser::parse).slices.stream()
        .mapToInt(slice -> slice.isFaulty() ? 0 : slice.macroblocks())
        .toArray();
  }

  /** Returns those of a picture's slices that are intact, by their units. */
  IdentityHashMap<NalUnit, ParsedSlice> keepIntact(List<CodedSlice> slices) {
    IdentityHashMap<NalUnit, ParsedSlice> intact = new IdentityHashMap<>();
    parse(
        slices,
        (picture, slice) -> {
          ParsedSlice parsed = parser.parseToKeep(picture, slice);
          if (parsed != null) {
            intact.put(slice.unit, parsed);
          }
        });
    return intact;
  }

  private CodedPicture parse(List<CodedSlice> slices, BiConsumer<CodedPicture, Slice> parsing) {
    SliceHeader first = slices.get(0).header();
    int parity = !first.fieldPic ? Samples.FRAME : first.bottomField ? 1 : 0;
    FrameBuffer frame = pool.take(FrameLayout.of(first.parameters.sps), 0).plane(0).field(parity);
    Macroblocks macroblocks = scratch;
    if (macroblocks == null
        || macroblocks.columns != frame.columns
        || macroblocks.rows != frame.rows) {
      macroblocks = new Macroblocks(frame.columns, frame.rows);
      scratch = macroblocks;
    }
    if (slices.stream().anyMatch(slice -> slice.header().isB())) {
      frame.frame().motion.clear();
    }
    CodedPicture picture = new CodedPicture(frame, macroblocks, List.of(frame), List.of());
    for (CodedSlice tried : slices) {
      SliceHeader header = tried.header();
      List<ReferenceLists> lists = new ArrayList<>();
      for (int slot = 0; slot < (header.mbaff ? 3 : 1); slot++) {
        lists.add(
            new ReferenceLists(header, 0, anyList(header, 0, slot), anyList(header, 1, slot)));
      }
      Slice slice = new Slice(tried, picture.slices.size(), new SliceReferences(lists, 0));
      picture.slices.add(slice);
      parsing.accept(picture, slice);
    }
    frame.release();
    return picture;
  }

  /** Parsing does not depend on what the references are, so the picture stands in for them all. */
  private static ReferenceList anyList(SliceHeader header, int list, int slot) {
    int[] slots = new int[header.referenceCounts[list] * (slot > 0 ? 2 : 1)];
    Arrays.fill(slots, slot);
    return new ReferenceList(slots, slots, 0, 0);
  }
}
