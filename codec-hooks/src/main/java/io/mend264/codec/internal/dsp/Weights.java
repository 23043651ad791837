package io.mend264.codec.internal.dsp;

/**
 * How two predictions become one (8.4.2.3): {@code ((first * w0 + second * w1 + half) >> shift) +
 * offset}, clipped. With {@code w1} zero this is prediction from one list.
 */
public record Weights(int w0, int w1, int shift, int offset) {
  /** The first prediction as it is. */
  public static final Weights FIRST = new Weights(1, 0, 0, 0);

  /** The rounded mean of both. */
  public static final Weights MEAN = new Weights(1, 1, 1, 0);

  private static final int LOWEST_IMPLICIT = -64;
  private static final Weights[] IMPLICIT = new Weights[129 - LOWEST_IMPLICIT];

  static {
    for (int w1 = LOWEST_IMPLICIT; w1 <= 128; w1++) {
      IMPLICIT[w1 - LOWEST_IMPLICIT] = w1 == 32 ? MEAN : new Weights(64 - w1, w1, 6, 0);
    }
  }

  /** Returns the implicit weights in which the second prediction has {@code w1} parts of 64. */
  public static Weights implicit(int w1) {
    return IMPLICIT[w1 - LOWEST_IMPLICIT];
  }

  /** Returns whether the result is the first prediction. */
  public boolean isFirst() {
    return w0 == 1 << shift && (w1 | offset) == 0;
  }

  boolean isMean() {
    return w0 == w1 && 2 * w0 == 1 << shift && offset == 0;
  }

  /** Returns the sample before it is clipped. */
  int apply(int first, int second) {
    return ((first * w0 + second * w1 + half()) >> shift) + offset;
  }

  int half() {
    return (1 << shift) >> 1;
  }
}
