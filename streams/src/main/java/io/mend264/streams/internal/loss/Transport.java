package io.mend264.streams.internal.loss;

/**
 * How units become packets, and which packets a loss model may touch.
 *
 * @param mtu the largest RTP packet in bytes, with its 12-byte header, or 0 for one packet per unit
 * @param splice whether the fragments after a lost one are joined on, and not discarded
 * @param pictures the pictures exposed to loss, in decoding order
 * @param intraOnly whether only intra pictures are exposed
 * @param exposeParameterSets whether parameter sets can be lost too
 */
public record Transport(
    int mtu,
    boolean splice,
    NumberRanges pictures,
    boolean intraOnly,
    boolean exposeParameterSets) {
  /** One packet per unit, with everything but parameter sets exposed. */
  public static final Transport DEFAULT = new Transport(0, false, NumberRanges.ALL, false, false);

  private static final int MIN_MTU = 32;
  private static final int MAX_MTU = 65535;
  private static final int RTP_HEADER_BYTES = 12;
  private static final int FRAGMENT_HEADER_BYTES = 2;

  /** Checks the MTU. */
  public Transport {
    if (mtu != 0 && (mtu < MIN_MTU || mtu > MAX_MTU)) {
      throw new IllegalArgumentException(
          "the MTU must be from " + MIN_MTU + " to " + MAX_MTU + " bytes, not " + mtu);
    }
  }

  /** Returns how many bytes after a unit's header byte fit one packet (RFC 6184, 5.6 and 5.8). */
  int payloadBytes(int unitSize) {
    boolean fits = mtu == 0 || unitSize + RTP_HEADER_BYTES <= mtu;
    return fits ? unitSize - 1 : mtu - RTP_HEADER_BYTES - FRAGMENT_HEADER_BYTES;
  }

  /** Returns whether a picture may be damaged. */
  public boolean exposes(long index, boolean intra) {
    return pictures.contains(index) && (!intraOnly || intra);
  }
}
