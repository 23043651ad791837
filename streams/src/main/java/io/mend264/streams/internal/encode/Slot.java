package io.mend264.streams.internal.encode;

import io.mend264.codec.internal.syntax.Marking;

/**
 * Where a frame stands in its stream: all that its slice headers say of its numbers and marking.
 *
 * @param idr whether it is an IDR picture
 * @param idrPicId its {@code idr_pic_id}, if it is
 * @param reference whether later pictures may be predicted from it
 * @param frameNum its {@code frame_num}, not wrapped since the IDR picture
 * @param topPoc the order count of its top field
 * @param bottomPoc that of its bottom field
 * @param marking how it changes the reference store; in a pair of fields, the first says so
 * @param fields whether it is coded as two fields, the one with the lower count first
 */
public record Slot(
    boolean idr,
    int idrPicId,
    boolean reference,
    int frameNum,
    int topPoc,
    int bottomPoc,
    Marking marking,
    boolean fields) {}
