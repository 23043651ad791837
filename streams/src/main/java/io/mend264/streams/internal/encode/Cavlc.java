package io.mend264.streams.internal.encode;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jcodec.codecs.h264.H264Const;
import org.jcodec.common.io.BitWriter;
import org.jcodec.common.io.VLC;

/** Writes {@code residual_block_cavlc} (7.3.5.3.2, 9.2) with JCodec's code tables. */
final class Cavlc {
  /** The largest level that always fits the Baseline profile's level_prefix of 15. */
  static final int MAX_LEVEL = 2063;

  private static final int MAX_CONTEXT = 8;
  private static final int ESCAPE_PREFIX = 15;
  private static final int ESCAPE_BITS = 12;
  private static final int[][] TOKENS =
      Arrays.stream(H264Const.CoeffToken, 0, MAX_CONTEXT + 1)
          .map(table -> tokens(table, 16))
          .toArray(int[][]::new);
  private static final int[] CHROMA_DC_TOKENS = tokens(H264Const.coeffTokenChromaDCY420, 4);
  private static final int[] CHROMA_422_TOKENS = tokens(H264Const.coeffTokenChromaDCY422, 8);
  private static final int[][] CHROMA_422_ZEROS = pack(H264Const.totalZeros8);
  private static final int[][] TOTAL_ZEROS = pack(H264Const.totalZeros16);
  private static final int[][] CHROMA_DC_ZEROS = pack(H264Const.totalZeros4);
  private static final int[][] RUNS = pack(H264Const.run);

  private final int[] values = new int[16];
  private final int[] places = new int[16];
  private final BitSink.Counter counter = new BitSink.Counter();

  /** Returns {@code coeff_token} by {@code 4 * TotalCoeff + TrailingOnes}. */
  private static int[] tokens(VLC table, int mostCoefficients) {
    int[] tokens = new int[4 * (mostCoefficients + 1)];
    for (int total = 0; total <= mostCoefficients; total++) {
      for (int ones = 0; ones <= Math.min(3, total); ones++) {
        tokens[4 * total + ones] = code(table, H264Const.coeffToken(total, ones));
      }
    }
    return tokens;
  }

  private static int[][] pack(VLC[] tables) {
    return Arrays.stream(tables)
        .map(
            table -> IntStream.range(0, table.getCodes().length).map(i -> code(table, i)).toArray())
        .toArray(int[][]::new);
  }

  /** Has JCodec write a symbol once, and returns it as {@code code << 5 | length}. */
  private static int code(VLC table, int symbol) {
    ByteBuffer bytes = ByteBuffer.allocate(Long.BYTES);
    BitWriter out = new BitWriter(bytes);
    table.writeVLC(out, symbol);
    int length = out.position();
    out.flush();
    return bytes.getInt(0) >>> (32 - length) << 5 | length;
  }

  int bits(int[] levels, int from, int size, int context) {
    write(counter.reset(), levels, from, size, context);
    return counter.position();
  }

  /** Writes {@code size} levels in scan order; {@code context} is nC, unless they are chroma DC. */
  void write(BitSink out, int[] levels, int from, int size, int context) {
    int total = 0;
    for (int i = size - 1; i >= 0; i--) {
      int level = levels[from + i];
      values[total] = level;
      places[total] = i;
      total += (level | -level) >>> 31;
    }
    int ones = 0;
    int signs = 0;
    while (ones < Math.min(3, total) && Math.abs(values[ones]) == 1) {
      signs = signs << 1 | values[ones++] >>> 31;
    }
    int[] tokens =
        size == 4
            ? CHROMA_DC_TOKENS
            : size == 8 ? CHROMA_422_TOKENS : TOKENS[Math.min(context, MAX_CONTEXT)];
    put(out, tokens[4 * total + ones]);
    if (total == 0) {
      return;
    }
    out.put(signs, ones);
    writeLevels(out, total, ones);
    int zerosLeft = places[0] + 1 - total;
    if (total < size) {
      int[][] codes = size == 4 ? CHROMA_DC_ZEROS : size == 8 ? CHROMA_422_ZEROS : TOTAL_ZEROS;
      put(out, codes[total - 1][zerosLeft]);
    }
    for (int i = 0; i < total - 1 && zerosLeft > 0; i++) {
      int run = places[i] - places[i + 1] - 1;
      put(out, RUNS[Math.min(zerosLeft, RUNS.length) - 1][run]);
      zerosLeft -= run;
    }
  }

  private void writeLevels(BitSink out, int total, int ones) {
    int suffixLength = total > 10 && ones < 3 ? 1 : 0;
    for (int i = ones; i < total; i++) {
      int magnitude = Math.abs(values[i]);
      int code = 2 * magnitude - 2 + (values[i] >>> 31) - (i == ones && ones < 3 ? 2 : 0);
      int escape = suffixLength == 0 ? 30 : ESCAPE_PREFIX << suffixLength;
      if (code >= escape) {
        putLevel(out, ESCAPE_PREFIX, code - escape, ESCAPE_BITS);
      } else if (suffixLength == 0 && code >= 14) {
        putLevel(out, 14, code - 14, 4);
      } else {
        putLevel(out, code >> suffixLength, code & ((1 << suffixLength) - 1), suffixLength);
      }
      suffixLength = Math.max(1, suffixLength);
      if (magnitude > 3 << (suffixLength - 1) && suffixLength < 6) {
        suffixLength++;
      }
    }
  }

  private static void putLevel(BitSink out, int prefix, int suffix, int suffixLength) {
    out.put(1 << suffixLength | suffix, prefix + 1 + suffixLength);
  }

  private static void put(BitSink out, int packed) {
    out.put(packed >>> 5, packed & 31);
  }
}
