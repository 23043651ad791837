package io.mend264.codec.internal.judge;

import io.mend264.codec.FieldOrder;
import io.mend264.codec.internal.input.Marks;
import io.mend264.codec.internal.syntax.Parameters;
import io.mend264.codec.internal.syntax.Sei;
import io.mend264.codec.internal.syntax.SliceHeader;
import io.mend264.codec.internal.syntax.Sps;

/**
 * Where a frame or field stands in its stream, known before it is decoded. Its numbers are the ones
 * that are believed, which may differ from a damaged header's.
 *
 * @param topPoc TopFieldOrderCnt; for a field, its own count
 * @param bottomPoc BottomFieldOrderCnt; for a field, its own count
 * @param time {@link #poc}, shifted so that it keeps rising across IDR pictures
 * @param reason why a picture that did not arrive is taken to have existed; otherwise empty
 */
public record PictureFacts(
    Parameters parameters,
    Start start,
    Structure structure,
    boolean idr,
    boolean reference,
    int frameNum,
    int topPoc,
    int bottomPoc,
    long time,
    Marks marks,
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

  /** Which rows of a frame a picture has. */
  public enum Structure {
    FRAME,
    TOP_FIELD,
    BOTTOM_FIELD;

    /** Returns the structure of a slice's picture. */
    public static Structure of(SliceHeader header) {
      return !header.fieldPic ? FRAME : header.bottomField ? BOTTOM_FIELD : TOP_FIELD;
    }

    /** Returns the field of the other parity; a frame stays a frame. */
    public Structure opposite() {
      return this == FRAME ? FRAME : this == TOP_FIELD ? BOTTOM_FIELD : TOP_FIELD;
    }
  }

  /** Returns PicOrderCnt. */
  public int poc() {
    return Math.min(topPoc, bottomPoc);
  }

  /** Returns the presentation time in microseconds, or {@code NO_TIMESTAMP}. */
  public long timestampUs() {
    return marks.timestampUs();
  }

  /** Returns whether this is a field and not a frame. */
  public boolean isField() {
    return structure != Structure.FRAME;
  }

  /**
   * Returns the field order of the frame that the picture is or begins. For a frame, the picture
   * timing message goes before the order counts; one that has neither is interlaced only under
   * MBAFF.
   */
  public FieldOrder fieldOrder() {
    if (isField()) {
      return structure == Structure.TOP_FIELD ? FieldOrder.TOP_FIRST : FieldOrder.BOTTOM_FIRST;
    }
    Sps sps = parameters.sps;
    Sei.Timing timing = marks.sei().timing();
    FieldOrder stated = timing == null ? null : timing.fieldOrder(sps);
    if (sps.frameMbsOnly || (stated == null && topPoc == bottomPoc && !sps.mbaff)) {
      return FieldOrder.PROGRESSIVE;
    }
    if (stated != null) {
      return stated;
    }
    return topPoc <= bottomPoc ? FieldOrder.TOP_FIRST : FieldOrder.BOTTOM_FIRST;
  }

  /** Returns whether the picture is shown after all that were decoded before it. */
  public boolean restarts() {
    return start == Start.COUNTS || start == Start.SEQUENCE;
  }

  /** Returns whether the picture did not arrive. */
  public boolean isMadeUp() {
    return !reason.isEmpty();
  }
}
