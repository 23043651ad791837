package io.mend264.codec.internal.output;

/**
 * Learns the grid on which a stream places its picture order counts, so that an empty place on it
 * can be read as a missing picture. One damaged count also leaves a place empty, so after anything
 * irregular the grid gives no verdict for a while.
 */
final class OrderGrid {
  private static final int NEIGHBOURS = 8;
  private static final int MAX_STEP = 16;

  /** The step of nearly all encoders, which one sighting is enough to establish. */
  static final int USUAL_STEP = 2;

  private static final int SIGHTINGS = 3;
  private static final int WINDOW = 64;
  private static final int DOUBT_PICTURES = 24;

  /** How many steps an anchor may leap before any has been seen to leap half as far. */
  private static final int USUAL_LEAP = 8;

  private final long[] recent = new long[NEIGHBOURS];

  /** By distance: how often a picture's nearest recent neighbour was that far away. */
  private final int[] nearest = new int[MAX_STEP + 1];

  private int known;
  private int sightings;
  private long highest;
  private long longestLeap;
  private int doubt;
  private int shownRegular;
  private int shownApart;

  /** Notes a picture in decoding order. */
  void observeDecoded(long time, boolean restarts) {
    known = restarts ? 0 : known;
    doubt = Math.max(0, doubt - 1);
    long distance = Long.MAX_VALUE;
    for (int i = 0; i < Math.min(known, NEIGHBOURS); i++) {
      distance = Math.min(distance, Math.abs(time - recent[i]));
    }
    if (known > 0) {
      long leap = time - highest;
      long step = Math.max(USUAL_STEP, step());
      if (distance == 0 || leap > Math.max(USUAL_LEAP * step, 2 * longestLeap)) {
        distrust();
      }
      longestLeap = Math.max(longestLeap, leap);
      count(distance);
    }
    highest = known == 0 ? time : Math.max(highest, time);
    recent[known % NEIGHBOURS] = time;
    known = known + 1 < 2 * NEIGHBOURS ? known + 1 : NEIGHBOURS;
  }

  void distrust() {
    doubt = DOUBT_PICTURES;
  }

  /** Returns the empty places between two neighbours in display order; call once for each pair. */
  int missingIn(long distance) {
    int step = step();
    if (step == 0) {
      return 0;
    }
    if (distance <= 0 || distance % step != 0) {
      distrust();
      return 0;
    }
    // Where gaps are the rule, the encoder makes them.
    boolean plausible = doubt == 0 && shownApart <= shownRegular + 2;
    shownRegular += distance == step ? 1 : 0;
    shownApart += distance == step ? 0 : 1;
    if (shownRegular + shownApart == WINDOW) {
      shownRegular /= 2;
      shownApart /= 2;
    }
    return plausible ? (int) Math.min(Short.MAX_VALUE, distance / step - 1) : 0;
  }

  private void count(long distance) {
    if (distance <= MAX_STEP) {
      nearest[(int) distance]++;
    }
    if (++sightings == WINDOW) {
      sightings /= 2;
      for (int i = 0; i <= MAX_STEP; i++) {
        nearest[i] /= 2;
      }
    }
  }

  private int step() {
    for (int step = 1; step <= MAX_STEP; step++) {
      int seen = nearest[step];
      if (step == USUAL_STEP ? seen > 0 : seen >= SIGHTINGS && 4 * seen >= sightings) {
        return step;
      }
    }
    return 0;
  }
}
