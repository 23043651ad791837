package io.mend264.codec.internal.output;

import static io.mend264.codec.NalUnit.NO_TIMESTAMP;

import io.mend264.codec.PictureType;
import io.mend264.codec.SliceInfo;

/**
 * Counts the pictures missing between two neighbours in display order. These are the losses that
 * {@code frame_num} cannot show: pictures that are no references, and whole turns of the counter.
 *
 * <p>Encoders also skip pictures on purpose, so a hole needs evidence. Timestamps count only near a
 * loss that the transport reported. Picture order counts only count in a stream that has pictures
 * whose loss would leave no other trace.
 */
final class HoleFinder {
  private static final int MAX_BY_ORDER = 7;
  private static final int MAX_BY_TIMESTAMP = 120;
  private static final int PICTURES_TO_LEARN = 12;

  /** For how many pictures a reported loss explains a hole; it covers the deepest reordering. */
  private static final int LOSS_MEMORY = 18;

  private final OrderGrid order = new OrderGrid();
  private final Cadence clock = new Cadence();
  private boolean hasDisposablePictures;
  private int sinceLoss = LOSS_MEMORY;
  private int sinceHole = MAX_BY_ORDER;
  private int decoded;

  /**
   * Returns whether a picture's place has been taken by one made up shortly before: its count is
   * damaged, or another's was, and the hole that was filled belonged to one of them.
   */
  boolean isSurplus(OutputPicture before, OutputPicture picture) {
    boolean surplus = sinceHole < MAX_BY_ORDER && picture.time() == before.time();
    sinceHole = surplus ? MAX_BY_ORDER : Math.min(MAX_BY_ORDER, sinceHole + 1);
    return surplus;
  }

  /** Notes a picture in decoding order. */
  void observeDecoded(OutputPicture picture, boolean restarts) {
    decoded = Math.min(PICTURES_TO_LEARN, decoded + 1);
    order.observeDecoded(picture.time(), restarts);
    if (restarts && !picture.isIdr()) {
      order.distrust();
    }
    sinceLoss = picture.facts().marks().isAfterLoss() ? 0 : Math.min(LOSS_MEMORY, sinceLoss + 1);
    hasDisposablePictures |= !picture.isReference() && isSound(picture);
  }

  private static boolean isSound(OutputPicture picture) {
    for (SliceInfo slice : picture.slices()) {
      if (!slice.fault().isEmpty()) {
        return false;
      }
    }
    return picture.type() != PictureType.MISSING;
  }

  /** Returns whether a few more pictures are needed to judge what may be a hole at the start. */
  boolean isUndecided(OutputPicture before, OutputPicture after) {
    return decoded < PICTURES_TO_LEARN
        && after.facts().parameters().sps.vui.reorderFrames() > 0
        && after.time() - before.time() > OrderGrid.USUAL_STEP;
  }

  /** Says that there is no use in waiting for more pictures. */
  void stopLearning() {
    decoded = decoded == 0 ? 0 : PICTURES_TO_LEARN;
  }

  /** Returns the usual time between pictures, or 0. */
  long intervalUs() {
    return clock.step();
  }

  /**
   * Must be called once for each pair of neighbours, in order.
   *
   * @param continues whether their counts belong to one sequence
   */
  int between(OutputPicture before, OutputPicture after, boolean continues) {
    if (!before.facts().parameters().sps.hasSameSize(after.facts().parameters().sps)) {
      return 0;
    }
    int byOrder = continues ? byOrder(after.time() - before.time()) : 0;
    if (before.timestampUs() == NO_TIMESTAMP || after.timestampUs() == NO_TIMESTAMP) {
      return byOrder;
    }
    long distanceUs = after.timestampUs() - before.timestampUs();
    int byClock = clock.missingIn(distanceUs);
    boolean steady = clock.isSteady();
    clock.observe(steady ? distanceUs : distanceUs / (byOrder + 1));
    if (!steady) {
      return byOrder;
    }
    if (sinceLoss < LOSS_MEMORY && byClock > 0) {
      return byClock <= MAX_BY_TIMESTAMP ? byClock : 0;
    }
    return byOrder == byClock ? byOrder : 0;
  }

  private int byOrder(long distance) {
    int missing = order.missingIn(distance);
    if (missing == 0 || missing > MAX_BY_ORDER || !hasDisposablePictures) {
      return 0;
    }
    sinceHole = 0;
    return missing;
  }
}
