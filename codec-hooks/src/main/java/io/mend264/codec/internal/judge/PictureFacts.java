package io.mend264.codec.internal.judge;

import io.mend264.codec.FieldOrder;
import io.mend264.codec.internal.input.Marks;
import io.mend264.codec.internal.syntax.Parameters;
import io.mend264.codec.internal.syntax.Sei;
import io.mend264.codec.internal.syntax.SliceHeader;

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

  /** The last value of {@code pic_struct} that repeats nothing (table D-1). */
  private static final int BOTTOM_THEN_TOP = 4;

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
   * Returns the field order of the frame that the picture is or begins. The picture timing message
   * says whether a frame is interlaced; without one, MBAFF or two different counts do. The counts
   * say which field is first, since encoders get the message wrong. A frame that repeats a field is
   * film.
   */
  public FieldOrder fieldOrder() {
    if (isField()) {
      return structure == Structure.TOP_FIELD ? FieldOrder.TOP_FIRST : FieldOrder.BOTTOM_FIRST;
    }
    int stated = pictureStructure();
    boolean interlaced =
        stated < 0
            ? parameters.sps.mbaff || topPoc != bottomPoc
            : stated >= 1 && stated <= BOTTOM_THEN_TOP;
    if (parameters.sps.frameMbsOnly || !interlaced) {
      return FieldOrder.PROGRESSIVE;
    }
    boolean bottomFirst = topPoc == bottomPoc ? stated == BOTTOM_THEN_TOP : bottomPoc < topPoc;
    return bottomFirst ? FieldOrder.BOTTOM_FIRST : FieldOrder.TOP_FIRST;
  }

  /** Returns whether the picture timing message shows the picture for longer than two fields. */
  boolean lingers() {
    return pictureStructure() > BOTTOM_THEN_TOP;
  }

  private int pictureStructure() {
    Sei.Timing timing = marks.sei().timing();
    return timing == null ? -1 : timing.pictureStructure(parameters.sps);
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
