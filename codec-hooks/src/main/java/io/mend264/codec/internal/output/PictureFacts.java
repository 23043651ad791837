package io.mend264.codec.internal.output;

import io.mend264.codec.internal.syntax.Parameters;

/**
 * Where a frame or field stands in its stream, known before it is decoded. Its numbers are the ones
 * that are believed, which may differ from a damaged header's.
 *
 * @param topPoc TopFieldOrderCnt; for a field, its own count
 * @param bottomPoc BottomFieldOrderCnt; for a field, its own count
 * @param time {@link #poc}, shifted so that it keeps rising across IDR pictures
 * @param afterLoss whether the transport lost data shortly before the picture
 * @param reason why a picture that did not arrive is taken to have existed; otherwise empty
 */
public record PictureFacts(
    Parameters parameters,
    Start start,
    boolean idr,
    boolean reference,
    int frameNum,
    int topPoc,
    int bottomPoc,
    long time,
    long timestampUs,
    boolean afterLoss,
    String reason) {

  /** What a picture begins. */
  public enum Start {
    /** Nothing: it is the second field of the frame that the picture before it began. */
    SECOND_FIELD,
    /** A frame that carries on from those before it. */
    FRAME,
    /** New order counts: it is shown after all earlier pictures, but may be predicted from them. */
    COUNTS,
    /** A sequence: it is shown after all earlier pictures, and they are no references any more. */
    SEQUENCE
  }

  /** Returns PicOrderCnt. */
  public int poc() {
    return Math.min(topPoc, bottomPoc);
  }
}
