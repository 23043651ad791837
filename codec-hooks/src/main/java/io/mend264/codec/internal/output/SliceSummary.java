package io.mend264.codec.internal.output;

import io.mend264.codec.NalUnit;
import io.mend264.codec.PictureType;
import io.mend264.codec.SliceInfo;
import io.mend264.codec.internal.picture.Slice;
import io.mend264.codec.internal.syntax.SliceHeader;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** What the caller learns of a slice, without its data. */
record SliceSummary(
    PictureType type,
    boolean isSwitching,
    boolean isPartitioned,
    Structure structure,
    OptionalInt colourPlane,
    int firstMacroblock,
    int macroblocks,
    int sliceGroup,
    int qp,
    int sizeBytes,
    String fault)
    implements SliceInfo {

  static SliceSummary of(Slice slice) {
    return new SliceSummary(
        slice.header.type,
        slice.header.switching,
        slice.header.sliceId >= 0,
        structureOf(slice.header),
        slice.header.parameters.sps.separatePlanes
            ? OptionalInt.of(slice.header.colourPlane)
            : OptionalInt.empty(),
        slice.header.firstMb,
        slice.macroblocks(),
        slice.order.group(slice.header.firstMb),
        slice.header.qp,
        slice.unit.size() + sizeOf(slice.source.partitionB()) + sizeOf(slice.source.partitionC()),
        slice.fault());
  }

  private static Structure structureOf(SliceHeader header) {
    if (header.fieldPic) {
      return header.bottomField ? Structure.BOTTOM_FIELD : Structure.TOP_FIELD;
    }
    return header.mbaff ? Structure.MBAFF_FRAME : Structure.FRAME;
  }

  private static int sizeOf(@Nullable NalUnit partition) {
    return partition == null ? 0 : partition.size();
  }
}
