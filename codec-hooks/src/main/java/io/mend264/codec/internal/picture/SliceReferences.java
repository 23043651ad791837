package io.mend264.codec.internal.picture;

import java.util.List;

/**
 * The reference lists of a slice.
 *
 * @param lists those of its frame or field; for an MBAFF frame, those of its top and bottom field
 *     macroblocks follow
 * @param nearerParity for a B frame, which field of the first frame in list 1 is nearer in time
 */
public record SliceReferences(List<ReferenceLists> lists, int nearerParity) {}
