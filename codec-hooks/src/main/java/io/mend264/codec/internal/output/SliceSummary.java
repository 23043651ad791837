package io.mend264.codec.internal.output;

import io.mend264.codec.PictureType;
import io.mend264.codec.SliceInfo;
import io.mend264.codec.internal.picture.Slice;

/** What the caller learns of a slice, without its data. */
record SliceSummary(
    PictureType type,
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
        slice.header.firstMb,
        slice.macroblocks(),
        slice.order.group(slice.header.firstMb),
        slice.header.qp,
        slice.unit.size(),
        slice.fault());
  }
}
