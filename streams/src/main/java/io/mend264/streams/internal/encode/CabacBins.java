package io.mend264.streams.internal.encode;

import java.nio.ByteBuffer;
import org.jcodec.codecs.common.biari.MEncoder;
import org.jcodec.codecs.h264.decode.CABACContst;

/** JCodec's arithmetic encoder, with its contexts set up for a slice and its bins counted. */
final class CabacBins {
  private final ByteBuffer out;

  /** The state of each context, then its most probable symbol. */
  private final int[][] contexts;

  private MEncoder encoder;
  private long bins;

  /** P slices have {@code cabac_init_idc} 0. */
  CabacBins(ByteBuffer out, boolean intra, int qp) {
    this.out = out;
    int[] m = intra ? CABACContst.cabac_context_init_I_A : CABACContst.cabac_context_init_PB_A[0];
    int[] n = intra ? CABACContst.cabac_context_init_I_B : CABACContst.cabac_context_init_PB_B[0];
    contexts = new int[2][m.length];
    for (int i = 0; i < m.length; i++) {
      int state = Math.max(1, Math.min(126, ((m[i] * qp) >> 4) + n[i])) - 64;
      contexts[0][i] = state < 0 ? ~state : state;
      contexts[1][i] = state < 0 ? 0 : 1;
    }
    encoder = new MEncoder(out, contexts);
  }

  /** Writes a bin, and returns it. */
  boolean put(int context, boolean bin) {
    bins++;
    encoder.encodeBin(context, bin ? 1 : 0);
    return bin;
  }

  void bypass(boolean bin) {
    bins++;
    encoder.encodeBinBypass(bin ? 1 : 0);
  }

  /** Writes the Exp-Golomb suffix of 9.3.2.3. */
  void expGolomb(int value, int order) {
    int rest = value;
    int length = order;
    for (; rest >= 1 << length; length++) {
      bypass(true);
      rest -= 1 << length;
    }
    bypass(false);
    for (int bit = length - 1; bit >= 0; bit--) {
      bypass((rest >> bit & 1) != 0);
    }
  }

  /** Writes the bin that ends a slice or announces I_PCM; after a one, whole bytes may follow. */
  void terminate(boolean bin) {
    bins++;
    encoder.encodeBinFinal(bin ? 1 : 0);
    if (bin) {
      encoder.finishEncoding();
      encoder = new MEncoder(out, contexts);
    }
  }

  long count() {
    return bins;
  }
}
