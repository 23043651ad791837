package io.mend264.core.internal.temporal;

/** How much work one lost macroblock gets. */
enum SearchLevel {
  /** For pictures small enough that even a whole lost one is mended in real time. */
  THOROUGH(6, 8, 250_000),
  /** For large pictures. */
  QUICK(4, 3, 140_000),
  /** When time has run out: one prediction, without any search. */
  MINIMAL(0, 1, 0);

  /** The most macroblocks in a picture that gets {@link #THOROUGH}: 720x576. */
  private static final int SMALL_PICTURE = 1620;

  /** The depth, in samples, of the band that is matched around a loss. */
  final int bandDepth;

  /** The most hypotheses that are blended. */
  final int blended;

  /** The most samples of a picture in which dense motion is measured; a larger one is reduced. */
  final int flowSamples;

  SearchLevel(int bandDepth, int blended, int flowSamples) {
    this.flowSamples = flowSamples;
    this.bandDepth = bandDepth;
    this.blended = blended;
  }

  /** Returns the most vectors that are tried beyond the seeds. */
  int searchSteps(boolean hasInterNeighbour, boolean seedsMatchPoorly) {
    return switch (this) {
      case THOROUGH -> 24;
      case QUICK -> hasInterNeighbour ? 0 : seedsMatchPoorly ? 20 : 6;
      case MINIMAL -> 0;
    };
  }

  static SearchLevel forPicture(int macroblocks) {
    return macroblocks <= SMALL_PICTURE ? THOROUGH : QUICK;
  }
}
