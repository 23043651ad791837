package io.mend264.streams.internal.loss;

/**
 * What the channel carries or loses in one piece: a NAL unit, or an RTP fragment of one.
 *
 * @param picture the picture it belongs to
 * @param unit the unit it is, or is a part of
 * @param offset where its bytes start in the unit; never 0, as the header byte is not payload
 * @param length how many of the unit's bytes it carries
 */
public record Packet(PictureUnits picture, PictureUnits.Unit unit, int offset, int length) {
  /** Returns whether the packet is only a part of its unit. */
  public boolean isFragment() {
    return length < unit.nal().size() - 1;
  }
}
