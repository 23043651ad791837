package io.mend264.codec.internal.input;

import static io.mend264.codec.NalUnit.NO_TIMESTAMP;
import static io.mend264.codec.NalUnit.UNCOUNTED;

import io.mend264.codec.internal.syntax.Sei;

/**
 * What the transport and the units before a slice say about it, as opposed to its header. A picture
 * has the marks of its first slice.
 *
 * @param timestampUs the presentation time, or {@code NO_TIMESTAMP}
 * @param estimated whether that time was derived from counters, so that it is no evidence
 * @param lostPackets how many packets were lost since the slice before, as in {@link NalUnit}
 * @param afterSps whether a sequence parameter set came since then
 * @param afterPps whether a picture parameter set did
 * @param afterEnd whether an end-of-sequence unit did
 */
public record Marks(
    long timestampUs,
    boolean estimated,
    int lostPackets,
    boolean afterSps,
    boolean afterPps,
    boolean afterEnd,
    Sei sei) {

  /** The marks of a slice about which nothing is known. */
  public static final Marks NONE = at(NO_TIMESTAMP, false, 0);

  /** Returns marks that come from the transport alone. */
  public static Marks at(long timestampUs, boolean estimated, int lostPackets) {
    return new Marks(timestampUs, estimated, lostPackets, false, false, false, Sei.NONE);
  }

  /** Returns marks that come from the stream alone. */
  public static Marks after(boolean sps, boolean pps, boolean end, Sei sei) {
    return new Marks(NO_TIMESTAMP, false, 0, sps, pps, end, sei);
  }

  /** Returns these marks together with later ones, whose time holds. */
  public Marks and(Marks later) {
    return new Marks(
        later.timestampUs,
        later.estimated,
        (int) Math.min(UNCOUNTED, (long) lostPackets + later.lostPackets),
        afterSps || later.afterSps,
        afterPps || later.afterPps,
        afterEnd || later.afterEnd,
        sei.and(later.sei));
  }

  /** Returns whether the timestamp is one that the sender gave. */
  public boolean isTimed() {
    return timestampUs != NO_TIMESTAMP && !estimated;
  }

  /** Returns whether both have a time from the sender, and not the same one. */
  public boolean isAtAnotherTime(Marks other) {
    return isTimed() && other.isTimed() && timestampUs != other.timestampUs;
  }

  /** Returns whether the transport lost data just before the slice. */
  public boolean isAfterLoss() {
    return lostPackets > 0;
  }

  /** Returns whether both kinds of parameter set came just before the slice. */
  public boolean isAfterBothSets() {
    return afterSps && afterPps;
  }
}
