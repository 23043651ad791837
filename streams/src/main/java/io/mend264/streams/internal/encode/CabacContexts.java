package io.mend264.streams.internal.encode;

import io.mend264.codec.internal.parse.BlockKind;
import org.jcodec.codecs.h264.decode.CABACContst;

/** The adaptive probabilities of a slice, and what a bin costs under them. */
final class CabacContexts {
  /** A level's unary prefix has at most so many bins. */
  static final int PREFIX_LIMIT = 14;

  private static final int COUNT = 1024;

  /** By state, the bits of the likely and then of the unlikely symbol (9.3.3.2.1.1). */
  private static final float[] BITS = new float[128];

  static {
    for (int state = 0; state < 64; state++) {
      double unlikely = 0.5 * StrictMath.pow(0.0375, state / 63.0);
      BITS[2 * state] = (float) (-StrictMath.log(1 - unlikely) / StrictMath.log(2));
      BITS[2 * state + 1] = (float) (-StrictMath.log(unlikely) / StrictMath.log(2));
    }
  }

  private final int[] states = new int[COUNT];
  private final int[] likely = new int[COUNT];

  /** Starts a slice (9.3.1.1); P slices have {@code cabac_init_idc} 0. */
  void reset(boolean intra, int qp) {
    int[] m = intra ? CABACContst.cabac_context_init_I_A : CABACContst.cabac_context_init_PB_A[0];
    int[] n = intra ? CABACContst.cabac_context_init_I_B : CABACContst.cabac_context_init_PB_B[0];
    for (int i = 0; i < COUNT; i++) {
      int state = Math.max(1, Math.min(126, ((m[i] * qp) >> 4) + n[i])) - 64;
      states[i] = state < 0 ? ~state : state;
      likely[i] = state < 0 ? 0 : 1;
    }
  }

  /** Returns the arrays that JCodec's encoder updates. */
  int[][] models() {
    return new int[][] {states, likely};
  }

  /** Returns the context of the bin that says whether a level is larger than 1. */
  static int firstBin(BlockKind kind, int ones, int larger) {
    return kind.levelContext + (larger > 0 ? 0 : Math.min(4, 1 + ones));
  }

  static int laterBins(BlockKind kind, int larger) {
    return kind.levelContext + 5 + Math.min(kind.largerLimit, larger);
  }

  float bits(int context, int bin) {
    return BITS[2 * states[context] + (bin ^ likely[context])];
  }
}
