package io.mend264.codec.internal.parse;

import io.mend264.codec.PictureType;
import io.mend264.codec.internal.syntax.Rbsp;
import io.mend264.codec.internal.syntax.SliceHeader;
import io.mend264.codec.internal.syntax.SyntaxException;
import org.jcodec.codecs.common.biari.MConst;
import org.jcodec.codecs.h264.decode.CABACContst;

/**
 * The arithmetic decoder of 9.3.1.2 and 9.3.3.2, on JCodec's tables. It reads 32 bits ahead: {@code
 * offset} is codIOffset followed by {@code spare} bits that renormalisation has not reached yet.
 */
final class CabacEngine {
  private static final int CONTEXTS = 1024;

  /** The contexts that all formats but 4:4:4 get by with. */
  private static final int COMMON_CONTEXTS = 460;

  /** By {@code state * 4 + qCodIRangeIdx}, where a state is {@code pStateIdx * 2 + valMPS}. */
  private static final byte[] LPS_RANGES = new byte[512];

  /** The next state: by state after a likely bin, and by its complement after an unlikely one. */
  private static final byte[] TRANSITIONS = new byte[256];

  static {
    for (int state = 0; state < 128; state++) {
      int index = state >> 1;
      for (int quarter = 0; quarter < 4; quarter++) {
        LPS_RANGES[4 * state + quarter] = (byte) MConst.rangeLPS[quarter][index];
      }
      TRANSITIONS[state] = (byte) (index < 62 ? state + 2 : state);
      TRANSITIONS[255 - state] =
          (byte) (2 * MConst.transitLPS[index] + ((state & 1) ^ (index == 0 ? 1 : 0)));
    }
  }

  private final byte[] states = new byte[CONTEXTS];
  private final Rbsp in;
  private int contexts = CONTEXTS;
  private long offset;
  private int range;
  private int spare;
  private int nextByte;

  private final byte[] markedStates = new byte[CONTEXTS];
  private long markedOffset;
  private int markedRange;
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
      states[i] = (byte) (pre <= 63 ? 2 * (63 - pre) : 2 * (pre - 64) + 1);
    }
  }

  /** Starts decoding at the reader's position, which is at a byte boundary. */
  void start() {
    nextByte = in.position() >> 3;
    offset = 0;
    spare = -9;
    range = 510;
    refill();
    if (offset >> spare >= range) {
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
    markedOffset = offset >> spare;
    markedRange = range;
    markedPosition = position();
  }

  /** Goes back to the mark, and reads ahead afresh. */
  void rewind() {
    System.arraycopy(markedStates, 0, states, 0, contexts);
    range = markedRange;
    nextByte = (markedPosition >> 3) + 4;
    spare = 32 - (markedPosition & 7);
    offset = markedOffset << spare | (in.wordAt(nextByte - 4) & ((1L << spare) - 1));
  }

  /** Decodes a bin with a context. */
  int decision(int context) {
    int state = states[context];
    int lpsRange = LPS_RANGES[(4 * state + (range >> 6 & 3)) & 511] & 0xff;
    int mpsRange = range - lpsRange;
    long threshold = (long) mpsRange << spare;
    long unlikely = (threshold - 1 - offset) >> 63;
    offset -= threshold & unlikely;
    int narrowed = mpsRange + ((lpsRange - mpsRange) & (int) unlikely);
    state ^= (int) unlikely;
    states[context] = TRANSITIONS[state & 255];
    int shift = Integer.numberOfLeadingZeros(narrowed) - 23;
    range = narrowed << shift;
    spare -= shift;
    if (spare < 0) {
      refill();
    }
    return state & 1;
  }

  /** Decodes a bin without a context. */
  int bypass() {
    if (--spare < 0) {
      refill();
    }
    long threshold = (long) range << spare;
    long one = (threshold - 1 - offset) >> 63;
    offset -= threshold & one;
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
    range -= 2;
    if (offset >= (long) range << spare) {
      return true;
    }
    if (range < 256) {
      range <<= 1;
      if (--spare < 0) {
        refill();
      }
    }
    return false;
  }

  private void refill() {
    offset = offset << 32 | Integer.toUnsignedLong(in.wordAt(nextByte));
    nextByte += 4;
    spare += 32;
  }
}
