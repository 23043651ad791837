package io.mend264.codec.internal.syntax;

/** Explicit prediction weights (7.3.3.2). Planes are numbered luma 0, Cb 1, Cr 2. */
public final class WeightTable {
  private final int lumaLog2Denominator;
  private final int chromaLog2Denominator;
  private final int[][] weights = new int[2][];
  private final int[][] offsets = new int[2][];

  WeightTable(Rbsp in, int[] referenceCounts, boolean hasChroma) {
    lumaLog2Denominator = in.ue("luma_log2_weight_denom", 7);
    chromaLog2Denominator = hasChroma ? in.ue("chroma_log2_weight_denom", 7) : 0;
    for (int list = 0; list < 2; list++) {
      weights[list] = new int[3 * referenceCounts[list]];
      offsets[list] = new int[3 * referenceCounts[list]];
      boolean sent = false;
      for (int i = 0; i < weights[list].length; i++) {
        int plane = i % 3;
        if (plane < 2) {
          sent = (plane == 0 || hasChroma) && in.flag();
        }
        weights[list][i] = sent ? in.se("a weight", -128, 128) : 1 << log2Denominator(plane);
        offsets[list][i] = sent ? in.se("a weight's offset", -128, 127) : 0;
      }
    }
  }

  /** Returns logWD. */
  public int log2Denominator(int plane) {
    return plane == 0 ? lumaLog2Denominator : chromaLog2Denominator;
  }

  /** Returns whether prediction from one reference alone leaves its samples as they are. */
  public boolean isNeutral(int list, int refIdx) {
    for (int plane = 0; plane < 3; plane++) {
      if (weight(list, refIdx, plane) != 1 << log2Denominator(plane)
          || offset(list, refIdx, plane) != 0) {
        return false;
      }
    }
    return true;
  }

  /** Returns a reference's weight. */
  public int weight(int list, int refIdx, int plane) {
    return weights[list][3 * refIdx + plane];
  }

  /** Returns a reference's offset. */
  public int offset(int list, int refIdx, int plane) {
    return offsets[list][3 * refIdx + plane];
  }
}
