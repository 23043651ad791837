package io.mend264.codec.internal.parse;

import io.mend264.codec.internal.syntax.Rbsp;
import io.mend264.codec.internal.syntax.SyntaxException;
import org.jcodec.common.io.VLC;

/**
 * One of JCodec's CAVLC code tables, rearranged for a single look-up that notices invalid codes.
 * Every code is some zeros, a one and at most five more bits, or is all zeros.
 */
final class CodeTable {
  private static final int TAIL_BITS = 5;
  private static final int MAX_ZEROS = 16;

  private final String name;

  /** By the count of leading zeros and the bits after the one: {@code symbol << 8 | length}. */
  private final short[] entries = new short[(MAX_ZEROS + 1) << TAIL_BITS];

  /** A symbol is the index of its code in {@code table}. */
  CodeTable(String name, VLC table) {
    this.name = name;
    int[] codes = table.getCodes();
    int[] lengths = table.getCodeSizes();
    for (int key = 0; key < entries.length; key++) {
      int bits = ((1 << TAIL_BITS | key) << (31 - TAIL_BITS)) >>> (key >> TAIL_BITS);
      for (int symbol = 0; symbol < codes.length; symbol++) {
        if ((bits ^ codes[symbol]) >>> (32 - lengths[symbol]) == 0) {
          entries[key] = (short) (symbol << 8 | lengths[symbol]);
        }
      }
    }
  }

  int read(Rbsp in) {
    int bits = in.peek();
    int zeros = Math.min(MAX_ZEROS, Integer.numberOfLeadingZeros(bits));
    int entry = entries[zeros << TAIL_BITS | bits << (zeros + 1) >>> (32 - TAIL_BITS)];
    if (entry == 0) {
      throw new SyntaxException(name + " has an invalid code");
    }
    in.skip(entry & 0xff);
    return entry >> 8;
  }
}
