package io.mend264.streams.internal.audio;

/** The kinds of syntactic element in a raw AAC frame, by their three-bit codes. */
public final class AacElements {
  public static final int SINGLE = 0;
  public static final int PAIR = 1;
  public static final int LOW_FREQUENCY = 3;
  public static final int DATA = 4;
  public static final int FILL = 6;
  public static final int END = 7;

  private static final int[][] LAYOUTS = {
    {},
    {SINGLE},
    {PAIR},
    {SINGLE, PAIR},
    {SINGLE, PAIR, SINGLE},
    {SINGLE, PAIR, PAIR},
    {SINGLE, PAIR, PAIR, LOW_FREQUENCY},
    {SINGLE, PAIR, PAIR, PAIR, LOW_FREQUENCY}
  };

  private AacElements() {}

  /** Returns the channel elements that each frame of such a stream has, in their order. */
  public static int[] channelsOf(AacConfig config) {
    return LAYOUTS[config.channelLayout()].clone();
  }
}
