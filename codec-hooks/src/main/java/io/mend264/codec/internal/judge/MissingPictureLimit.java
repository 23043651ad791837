package io.mend264.codec.internal.judge;

/**
 * How many more pictures may be made up. It keeps the output in proportion to the input, whatever
 * the counters claim. A picture that timestamps vouch for costs less than one that only {@code
 * frame_num} shows, since a splice also makes that jump.
 *
 * @param credit in pictures that timestamps vouch for
 * @param opened whether a picture has come at which decoding can begin; before that there is
 *     nothing worth carrying across a gap
 */
record MissingPictureLimit(int credit, boolean opened) {
  static final MissingPictureLimit NONE = new MissingPictureLimit(0, false);

  /** A minute at 30 pictures a second. */
  private static final int MAX_CREDIT = 1800;

  /** This lets 150 untimed pictures be made up at once. */
  private static final int UNTIMED_COST = 12;

  private static final int EARNED_PER_PICTURE = 3 * UNTIMED_COST;

  boolean covers(int pictures, boolean timed) {
    return cost(pictures, timed) <= credit;
  }

  MissingPictureLimit spending(int pictures, boolean timed) {
    return new MissingPictureLimit((int) Math.max(0, credit - cost(pictures, timed)), opened);
  }

  /** Returns the limit after a received picture. */
  MissingPictureLimit earning(boolean entryPoint) {
    boolean opens = entryPoint && !opened;
    return new MissingPictureLimit(
        opens ? MAX_CREDIT : Math.min(MAX_CREDIT, credit + EARNED_PER_PICTURE), opened || opens);
  }

  private static long cost(int pictures, boolean timed) {
    return (long) pictures * (timed ? 1 : UNTIMED_COST);
  }
}
