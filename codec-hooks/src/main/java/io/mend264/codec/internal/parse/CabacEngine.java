package io.mend264.codec.internal.parse;

import io.mend264.codec.PictureType;
import io.mend264.codec.internal.syntax.Rbsp;
import io.mend264.codec.internal.syntax.SliceHeader;
import io.mend264.codec.internal.syntax.SyntaxException;
import org.jcodec.codecs.common.biari.MConst;
import org.jcodec.codecs.h264.decode.CABACContst;

/**
 * The arithmetic decoder of 9.3.1.2 and 9.3.3.2, on JCodec's tables. codIRange and codIOffset stand
 * high in a {@code long} each. Below the offset are {@code spare} bits that have been read ahead.
 */
final class CabacEngine {
  private static final int CONTEXTS = 1024;

  /** The contexts that all formats but 4:4:4 get by with. */
  private static final int COMMON_CONTEXTS = 460;

  /** The place of the lowest bit of codIRange and codIOffset. */
  private static final int SCALE = 53;

  /**
   * The context that follows a likely bin, by state, and an unlikely one, by the state's
   * complement. A state is {@code pStateIdx * 2 + valMPS}. A context holds its state in its low
   * byte, and its four rangeTabLPS from {@link #SCALE} down.
   */
  private static final long[] TRANSITIONS = new long[256];

  /** The context that has a state. */
  private static final long[] CONTEXT_OF = new long[128];

  static {
    for (int state = 0; state < 128; state++) {
      CONTEXT_OF[state] = state;
      for (int quarter = 0; quarter < 4; quarter++) {
        CONTEXT_OF[state] |= (long) MConst.rangeLPS[quarter][state >> 1] << (SCALE - 8 * quarter);
      }
    }
    for (int state = 0; state < 128; state++) {
      int index = state >> 1;
      TRANSITIONS[state] = CONTEXT_OF[index < 62 ? state + 2 : state];
      TRANSITIONS[255 - state] =
          CONTEXT_OF[2 * MConst.transitLPS[index] + ((state & 1) ^ (index == 0 ? 1 : 0))];
    }
  }

  private final long[] states = new long[CONTEXTS];
  private final Rbsp in;
  private int contexts = CONTEXTS;
  private long offset;
  private long range;
  private int spare;
  private int nextByte;

  private final long[] markedStates = new long[CONTEXTS];
  private long markedOffset;
  private long markedRange;
  private int markedPosition;

  CabacEngine(Rbsp in) {
    this.in = in;
  }

  /** Initialises the contexts (9.3.1.1). */
  void initialiseContexts(SliceHeader header) {
    boolean intra = header.type == PictureType.I;
    int idc = header.cabacInitIdc;
    int[] m = intra ? CABACContst.cabac_context_init_I_A : CABACContst.cabac_context_init_PB_A[idc];
    int[] n = intra ? CABACContst.cabac_context_init_I_B : CABACContst.cabac_context_init_PB_B[idc];
    contexts = header.parameters.sps.chromaArrayType == 3 ? CONTEXTS : COMMON_CONTEXTS;
    int qp = Math.max(0, header.qp);
    for (int i = 0; i < contexts; i++) {
      int pre = Math.max(1, Math.min(126, ((m[i] * qp) >> 4) + n[i]));
      states[i] = CONTEXT_OF[pre <= 63 ? 2 * (63 - pre) : 2 * (pre - 64) + 1];
    }
  }

  /** Starts decoding at the reader's position, which is at a byte boundary. */
  void start() {
    nextByte = in.position() >> 3;
    offset = 0;
    spare = -9;
    range = 510L << SCALE;
    refill();
    if (offset >= range) {
      throw new SyntaxException("the arithmetic code starts out of range");
    }
  }

  /** Returns the number of bits that the standard's decoder would have read. */
  int position() {
    return 8 * nextByte - spare;
  }

  /** Remembers the state, without the bits that were only read ahead. */
  void mark() {
    System.arraycopy(states, 0, markedStates, 0, contexts);
    markedOffset = offset >> SCALE;
    markedRange = range;
    markedPosition = position();
  }

  /** Goes back to the mark, and reads ahead afresh. */
  void rewind() {
    System.arraycopy(markedStates, 0, states, 0, contexts);
    range = markedRange;
    nextByte = (markedPosition >> 3) + 4;
    spare = 32 - (markedPosition & 7);
    offset =
        (markedOffset << spare | (in.wordAt(nextByte - 4) & ((1L << spare) - 1)))
            << (SCALE - spare);
  }

  /** Decodes a bin with a context. */
  int decision(int context) {
    long state = states[context];
    long lpsRange = state << (range >>> (SCALE + 3) & 24) & (0xffL << SCALE);
    long mpsRange = range - lpsRange;
    long unlikely = (range - offset - 1 - lpsRange) >> 63;
    long narrowed = mpsRange + ((lpsRange - mpsRange) & unlikely);
    int outcome = (int) (state ^ unlikely);
    states[context] = TRANSITIONS[outcome & 255];
    int shift = Long.numberOfLeadingZeros(narrowed << 2);
    offset = (offset - (mpsRange & unlikely)) << shift;
    range = narrowed << shift;
    spare -= shift;
    if (spare < 0) {
      refill();
    }
    return outcome & 1;
  }

  /** Decodes a bin without a context. */
  int bypass() {
    offset <<= 1;
    if (--spare < 0) {
      refill();
    }
    long one = (range - 1 - offset) >> 63;
    offset -= range & one;
    return (int) -one;
  }

  /** Decodes a sign and applies it. */
  int signed(int magnitude) {
    int negative = bypass();
    return (magnitude ^ -negative) + negative;
  }

  /** Decodes the Exp-Golomb suffix of order k (9.3.2.3), which no valid value makes long. */
  int expGolomb(int order) {
    int k = order;
    int value = 0;
    while (bypass() != 0) {
      value += 1 << k;
      if (++k > 22) {
        throw new SyntaxException("an escape code is too long");
      }
    }
    while (--k >= 0) {
      value += bypass() << k;
    }
    return value;
  }

  /** Decodes the bin that ends a slice or announces I_PCM. */
  boolean terminate() {
    range -= 2L << SCALE;
    if (offset >= range) {
      return true;
    }
    if (range < 256L << SCALE) {
      range <<= 1;
      offset <<= 1;
      if (--spare < 0) {
        refill();
      }
    }
    return false;
  }

  private void refill() {
    offset |= Integer.toUnsignedLong(in.wordAt(nextByte)) << (SCALE - 32 - spare);
    nextByte += 4;
    spare += 32;
  }
}
