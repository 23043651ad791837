package io.mend264.codec.internal.parse;

import io.mend264.codec.internal.picture.Macroblocks;
import io.mend264.codec.internal.syntax.Rbsp;
import io.mend264.codec.internal.syntax.SyntaxException;
import org.jcodec.codecs.h264.H264Const;
import org.jcodec.common.io.VLC;

/** Reads the levels of a block under CAVLC (9.2). */
final class CavlcLevels {
  /** By {@code nC / 2}, with nC at most 8. */
  private static final CodeTable[] TOKENS;

  private static final CodeTable[] DC_TOKENS =
      tables("coeff_token", H264Const.coeffTokenChromaDCY420, H264Const.coeffTokenChromaDCY422);
  private static final CodeTable[] DC_422_TOTAL_ZEROS =
      tables("total_zeros", H264Const.totalZeros8);
  private static final CodeTable[] TOTAL_ZEROS = tables("total_zeros", H264Const.totalZeros16);
  private static final CodeTable[] DC_TOTAL_ZEROS = tables("total_zeros", H264Const.totalZeros4);
  private static final CodeTable[] RUNS = tables("run_before", H264Const.run);

  /** {@code TotalCoeff * 4 + TrailingOnes} for each row of table 9-5. */
  private static final byte[] TOKEN_VALUES = new byte[62];

  static {
    VLC[] byCount = H264Const.CoeffToken;
    CodeTable[] distinct = tables("coeff_token", byCount[0], byCount[2], byCount[4], byCount[8]);
    TOKENS = new CodeTable[] {distinct[0], distinct[1], distinct[2], distinct[2], distinct[3]};
    int row = 0;
    for (int value = 0; row < TOKEN_VALUES.length; value++) {
      if ((value & 3) <= value >> 2) {
        TOKEN_VALUES[row++] = (byte) value;
      }
    }
  }

  private Rbsp in;
  private final int maxPrefix;
  private final Macroblocks out;
  private final int[] levels = new int[16];

  CavlcLevels(Rbsp in, Macroblocks out, int bitDepth) {
    maxPrefix = 11 + bitDepth;
    this.in = in;
    this.out = out;
  }

  void readFrom(Rbsp source) {
    in = source;
  }

  Rbsp source() {
    return in;
  }

  private static CodeTable[] tables(String name, VLC... sources) {
    CodeTable[] tables = new CodeTable[sources.length];
    for (int i = 0; i < tables.length; i++) {
      tables[i] = new CodeTable(name, sources[i]);
    }
    return tables;
  }

  /**
   * Stores a block's levels and returns their number.
   *
   * @param nC the predicted number of levels; ignored for the DC of subsampled chroma
   * @param phase for an 8x8 block, which of its four interleaved parts this is; otherwise 0
   */
  int read(int nC, BlockKind kind, int phase, int start) {
    int[] scan = kind.scan;
    int size = Math.min(16, scan.length);
    int token =
        TOKEN_VALUES[(size <= 8 ? DC_TOKENS[size >> 3] : TOKENS[Math.min(nC, 8) >> 1]).read(in)];
    int total = token >> 2;
    if (total == 0) {
      return 0;
    }
    int step = scan.length == 64 ? 4 : 1;
    SyntaxException.check("TotalCoeff", total, 0, size);
    readLevels(total, token & 3);
    int zeros = 0;
    if (total < size) {
      zeros =
          (size > 8 ? TOTAL_ZEROS : size == 4 ? DC_TOTAL_ZEROS : DC_422_TOTAL_ZEROS)
              [total - 1].read(in);
      SyntaxException.check("total_zeros", zeros, 0, size - total);
    }
    for (int i = 0; i < total; i++) {
      int remaining = total - 1 - i;
      out.addLevel(start + scan[(remaining + zeros) * step + phase], levels[i]);
      if (zeros > 0 && remaining > 0) {
        zeros -=
            SyntaxException.check("run_before", RUNS[Math.min(zeros, 7) - 1].read(in), 0, zeros);
      }
    }
    return total;
  }

  private void readLevels(int total, int trailingOnes) {
    int signs = in.peek();
    in.skip(trailingOnes);
    for (int i = 0; i < 3; i++) {
      levels[i] = (signs << i >> 31) | 1;
    }
    int suffixLength = total > 10 && trailingOnes < 3 ? 1 : 0;
    for (int i = trailingOnes; i < total; i++) {
      int code = readLevelCode(suffixLength) + (i == trailingOnes && trailingOnes < 3 ? 2 : 0);
      int magnitude = (code + 2) >> 1;
      levels[i] = (code & 1) == 0 ? magnitude : -magnitude;
      suffixLength = Math.max(1, suffixLength);
      if (magnitude > 3 << (suffixLength - 1) && suffixLength < 6) {
        suffixLength++;
      }
    }
  }

  private int readLevelCode(int suffixLength) {
    int bits = in.peek();
    int prefix = Integer.numberOfLeadingZeros(bits);
    if (prefix < 14) {
      in.skip(prefix + 1 + suffixLength);
      // The bits read are the prefix's closing one and the suffix.
      return ((prefix - 1) << suffixLength) + (bits >>> (31 - prefix - suffixLength));
    }
    in.skip(SyntaxException.check("level_prefix", prefix, 0, maxPrefix) + 1);
    if (prefix == 14) {
      return (14 << suffixLength) + in.bits(suffixLength == 0 ? 4 : suffixLength);
    }
    int code = (15 << suffixLength) + in.bits(prefix - 3) + (suffixLength == 0 ? 15 : 0);
    return SyntaxException.check(
        "a level's code", code + (1 << (prefix - 3)) - 4096, 0, 1 << (maxPrefix - 3));
  }
}
