package io.mend264.codec.internal.parse;

import io.mend264.codec.internal.picture.Macroblocks;
import io.mend264.codec.internal.syntax.SyntaxException;
import org.jcodec.codecs.h264.H264Const;

/** Reads the levels of a block that has some, under CABAC (7.3.5.3.3). */
final class CabacLevels {
  private static final int[] BY_POSITION = H264Const.identityMapping16.clone();
  private static final int[] SIGNIFICANT_8X8 = H264Const.sig_coeff_map_8x8.clone();
  private static final int[] LAST_8X8 = H264Const.last_sig_coeff_map_8x8.clone();
  private static final int PREFIX_LIMIT = 15;

  private CabacLevels() {}

  static void read(CabacEngine engine, BlockKind kind, Macroblocks out, int start) {
    int[] scan = kind.scan;
    long significant = readMap(engine, kind);
    int ones = 0;
    int larger = 0;
    int largerLimit = kind == BlockKind.CHROMA_DC ? 3 : 4;
    do {
      int index = 63 - Long.numberOfLeadingZeros(significant);
      significant ^= 1L << index;
      int magnitude = 1;
      if (engine.decision(kind.levelContext + (larger != 0 ? 0 : Math.min(4, 1 + ones))) == 0) {
        ones++;
      } else {
        magnitude = readLarge(engine, kind.levelContext + 5 + Math.min(largerLimit, larger++));
      }
      out.addLevel(start + scan[index], engine.signed(magnitude));
    } while (significant != 0);
  }

  private static long readMap(CabacEngine engine, BlockKind kind) {
    boolean large = kind == BlockKind.LUMA_8X8;
    int[] significantOffsets = large ? SIGNIFICANT_8X8 : BY_POSITION;
    int[] lastOffsets = large ? LAST_8X8 : BY_POSITION;
    int last = kind.scan.length - 1;
    long significant = 0;
    int i = 0;
    while (true) {
      if (engine.decision(kind.significantContext + significantOffsets[i]) != 0) {
        significant |= 1L << i;
        if (engine.decision(kind.lastContext + lastOffsets[i]) != 0) {
          return significant;
        }
      }
      if (++i == last) {
        return significant | 1L << last;
      }
    }
  }

  private static int readLarge(CabacEngine engine, int context) {
    int magnitude = 2;
    while (engine.decision(context) != 0) {
      if (++magnitude == PREFIX_LIMIT) {
        return SyntaxException.check("a level", magnitude + engine.expGolomb(0), 0, 1 << 15);
      }
    }
    return magnitude;
  }
}
