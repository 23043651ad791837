package io.mend264.streams.internal.encode;

import java.nio.ByteBuffer;
import org.jcodec.codecs.common.biari.MEncoder;

/** JCodec's arithmetic encoder, with its bins counted. */
final class CabacBins {
  private final ByteBuffer out;
  private final CabacContexts contexts;
  private MEncoder encoder;
  private long bins;

  CabacBins(ByteBuffer out, CabacContexts contexts) {
    this.out = out;
    this.contexts = contexts;
    encoder = new MEncoder(out, contexts.models());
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
      encoder = new MEncoder(out, contexts.models());
    }
  }

  long count() {
    return bins;
  }
}
