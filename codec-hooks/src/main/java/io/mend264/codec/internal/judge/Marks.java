package io.mend264.codec.internal.judge;

import static io.mend264.codec.NalUnit.NO_TIMESTAMP;

import io.mend264.codec.internal.syntax.Sei;

/**
 * What the transport and the units before a picture say about it, as opposed to its slice headers.
 *
 * @param timestampUs the presentation time, or {@code NO_TIMESTAMP}
 * @param estimated whether that time was derived from counters, so that it is no evidence
 * @param lostPackets how many packets were lost just before the picture, as in {@code NalUnit}
 * @param afterSps whether a sequence parameter set came since the picture before
 * @param afterEnd whether an end-of-sequence unit did
 */
public record Marks(
    long timestampUs,
    boolean estimated,
    int lostPackets,
    boolean afterSps,
    boolean afterEnd,
    Sei sei) {
  /** The marks of a picture about which nothing is known. */
  public static final Marks NONE = at(NO_TIMESTAMP, false, 0);

  /** Returns marks that come from the transport alone. */
  public static Marks at(long timestampUs, boolean estimated, int lostPackets) {
    return new Marks(timestampUs, estimated, lostPackets, false, false, Sei.NONE);
  }

  /** Returns whether the timestamp is one that the sender gave. */
  public boolean isTimed() {
    return timestampUs != NO_TIMESTAMP && !estimated;
  }

  /** Returns whether the transport lost data just before the picture. */
  public boolean isAfterLoss() {
    return lostPackets > 0;
  }
}
