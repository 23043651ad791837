package io.mend264.codec.internal.judge;

import io.mend264.codec.PictureType;
import io.mend264.codec.internal.input.Marks;
import io.mend264.codec.internal.judge.PictureFacts.Structure;

/**
 * A frame as the judge remembers it.
 *
 * @param facts those of the frame, or of its first field
 * @param intact whether it arrived, and no slice of it was faulty
 * @param run how often the order counts had started again before it
 * @param bottomOffset by how much the bottom field's count exceeds the top field's
 */
record PastFrame(
    PictureFacts facts,
    PictureType type,
    boolean intact,
    int run,
    Fields fields,
    int bottomOffset) {
  /** How much of a frame there is. */
  enum Fields {
    BOTH,
    /** A first field, whose second may come next. */
    FIRST,
    /** A field that stays alone. */
    UNPAIRED
  }

  long time() {
    return facts.time();
  }

  Marks marks() {
    return facts.marks();
  }

  boolean isReceived() {
    return type != PictureType.MISSING;
  }

  /** Returns the frame once its second field is known. A frame with one received field arrived. */
  PastFrame with(PictureFacts second, PictureType secondType, boolean secondIntact) {
    int distance = (int) (second.time() - time());
    return new PastFrame(
        facts,
        isReceived() ? type : secondType,
        isReceived() ? intact : secondIntact,
        run,
        Fields.BOTH,
        facts.structure() == Structure.TOP_FIELD ? distance : -distance);
  }

  PastFrame unpaired() {
    return new PastFrame(facts, type, intact, run, Fields.UNPAIRED, bottomOffset);
  }
}
