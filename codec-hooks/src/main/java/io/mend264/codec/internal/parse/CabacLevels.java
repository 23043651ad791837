package io.mend264.codec.internal.parse;

import io.mend264.codec.internal.picture.Macroblocks;
import io.mend264.codec.internal.syntax.SyntaxException;

/** Reads the levels of a block that has some, under CABAC (7.3.5.3.3). */
final class CabacLevels {

  private static final int PREFIX_LIMIT = 15;

  private CabacLevels() {}

  static void read(CabacEngine engine, BlockKind kind, Macroblocks out, int start, int limit) {
    int[] scan = kind.scan;
    long significant = readMap(engine, kind);
    int ones = 0;
    int larger = 0;
    int largerLimit = kind.largerLimit;
    do {
      int index = 63 - Long.numberOfLeadingZeros(significant);
      significant ^= 1L << index;
      int magnitude = 1;
      if (engine.decision(kind.levelContext + (larger != 0 ? 0 : Math.min(4, 1 + ones))) == 0) {
        ones++;
      } else {
        magnitude =
            readLarge(engine, kind.levelContext + 5 + Math.min(largerLimit, larger++), limit);
      }
      out.addLevel(start + scan[index], engine.signed(magnitude));
    } while (significant != 0);
  }

  private static long readMap(CabacEngine engine, BlockKind kind) {
    int[] significantContexts = kind.significantContexts;
    int[] lastContexts = kind.lastContexts;
    int last = kind.scan.length - 1;
    long significant = 0;
    int i = 0;
    while (true) {
      if (engine.decision(significantContexts[i]) != 0) {
        significant |= 1L << i;
        if (engine.decision(lastContexts[i]) != 0) {
          return significant;
        }
      }
      if (++i == last) {
        return significant | 1L << last;
      }
    }
  }

  private static int readLarge(CabacEngine engine, int context, int limit) {
    int magnitude = 2;
    while (engine.decision(context) != 0) {
      if (++magnitude == PREFIX_LIMIT) {
        return SyntaxException.check("a level", magnitude + engine.expGolomb(0), 0, limit);
      }
    }
    return magnitude;
  }
}
