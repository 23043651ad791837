package io.mend264.codec.internal.picture;

/**
 * One reference picture list of a slice, as arrays by reference index.
 *
 * @param slots the slot of each entry, or -1 where no picture can stand there
 * @param pocs the picture order count of each entry
 * @param longTerm the entries that are long-term references, as bits
 * @param substituted the entries whose true picture is missing, as bits
 */
@SuppressWarnings("ArrayRecordComponent") // never compared, and read for each macroblock
public record ReferenceList(int[] slots, int[] pocs, int longTerm, int substituted) {
  /** The list of a slice that does not use it. */
  public static final ReferenceList EMPTY = new ReferenceList(new int[0], new int[0], 0, 0);

  /** Returns whether an entry is a long-term reference. */
  public boolean isLongTerm(int index) {
    return (longTerm >> index & 1) != 0;
  }

  /** Returns DistScaleFactor (8.4.1.2.3) for references whose counts differ. */
  public static int distanceScale(int poc, int poc0, int poc1) {
    int tb = Math.max(-128, Math.min(127, poc - poc0));
    int td = Math.max(-128, Math.min(127, poc1 - poc0));
    int tx = (16_384 + Math.abs(td / 2)) / td;
    return Math.max(-1024, Math.min(1023, (tb * tx + 32) >> 6));
  }
}
