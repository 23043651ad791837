package io.mend264.codec.internal.dsp;

import static io.mend264.codec.internal.dsp.IntraNxN.LEFT;
import static io.mend264.codec.internal.dsp.IntraNxN.TOP;
import static io.mend264.codec.internal.dsp.IntraNxN.TOP_LEFT;
import static io.mend264.codec.internal.dsp.IntraNxN.TOP_RIGHT;

import java.util.Arrays;

/**
 * Intra prediction of shorts. Every sample of a 4x4 or 8x8 block is one of the neighbours, or of
 * their values smoothed at whole or half positions, and a table for each mode says which.
 */
final class WideIntra implements IntraKernel {
  private static final int CORNER = 16;

  /** Where the smoothed values start in {@link #line}, two for each neighbour. */
  private static final int SMOOTHED = 36;

  /** By mode and {@code 8 * y + x}, the place in {@link #line}. */
  private static final byte[][] SOURCES = new byte[9][64];

  static {
    for (int y = 0; y < 8; y++) {
      for (int x = 0; x < 8; x++) {
        for (int mode = 0; mode < 9; mode++) {
          SOURCES[mode][8 * y + x] = (byte) sourceOf(mode, x, y);
        }
      }
    }
  }

  private final PlainIntra plain = new PlainIntra();

  /** The neighbours in the order of {@link PlainIntra}, and then the smoothed values. */
  private final short[] line = new short[3 * SMOOTHED];

  private static int sourceOf(int mode, int x, int y) {
    return switch (mode) {
      case 0 -> CORNER + 1 + x;
      case 1 -> CORNER - 1 - y;
      case IntraNxN.DC -> CORNER;
      default -> SMOOTHED + PlainIntra.halvesOf(mode, x, y);
    };
  }

  @Override
  public void block(Surface plane, int at, int size, int mode, int available) {
    short[] s = plane.shorts;
    short[] values = line;
    int stride = plane.stride;
    gather(s, at, stride, size, available);
    if (mode == IntraNxN.DC) {
      values[CORNER] = (short) mean(plane.depth, size, available);
    } else if (mode > IntraNxN.DC) {
      interpolate(mode, size);
    }
    byte[] sources = SOURCES[mode];
    for (int y = 0; y != size; y++) {
      for (int x = 0; x != size; x += 4) {
        int to = at + y * stride + x;
        int from = 8 * y + x;
        s[to] = values[sources[from]];
        s[to + 3] = values[sources[from + 3]];
        s[to + 1] = values[sources[from + 1]];
        s[to + 2] = values[sources[from + 2]];
      }
    }
  }

  private void gather(short[] s, int at, int stride, int size, int available) {
    short[] values = line;
    System.arraycopy(s, at - stride - 1, values, CORNER, 2 * size + 1);
    for (int y = 0; y != size; y++) {
      values[CORNER - 1 - y] = s[at - 1 + y * stride];
      if ((available & TOP_RIGHT) == 0) {
        values[CORNER + 1 + size + y] = values[CORNER + size];
      }
    }
    repeatEnds(size);
    if (size == 8) {
      smooth((available & TOP_LEFT) != 0);
      repeatEnds(size);
    }
  }

  private void repeatEnds(int size) {
    line[CORNER - size - 1] = line[CORNER - size];
    line[CORNER + 2 * size + 1] = line[CORNER + 2 * size];
  }

  /** The reference sample filter of 8.3.2.2.1. */
  private void smooth(boolean hasCorner) {
    short[] values = line;
    int corner = values[CORNER];
    int left = values[CORNER - 1];
    int top = values[CORNER + 1];
    int beforeLeft = values[CORNER - 2];
    int afterTop = values[CORNER + 2];
    int before = values[CORNER - 9];
    for (int i = CORNER - 8; i != CORNER + 17; i++) {
      int value = values[i];
      values[i] = (short) ((before + 2 * value + values[i + 1] + 2) >> 2);
      before = value;
    }
    values[CORNER - 1] = (short) ((beforeLeft + 2 * left + (hasCorner ? corner : left) + 2) >> 2);
    values[CORNER + 1] = (short) (((hasCorner ? corner : top) + 2 * top + afterTop + 2) >> 2);
  }

  /** Smooths the neighbours that a diagonal mode reads. */
  private void interpolate(int mode, int size) {
    short[] values = line;
    int first = CORNER - size;
    int end = CORNER + size;
    if (mode == 3 || mode == 7) {
      first = CORNER + 1;
      end += size + 1;
    } else if (mode == 8) {
      // Horizontal-up runs on below the left column, whose last sample stands for the rest.
      first -= size / 2;
      end = CORNER;
      Arrays.fill(values, first - 1, CORNER - size, values[CORNER - size]);
    }
    for (int i = first; i != end; i++) {
      int pair = values[i] + values[i + 1] + 1;
      values[SMOOTHED + 2 * i] = (short) ((pair + values[i - 1] + values[i] + 1) >> 2);
      values[SMOOTHED + 2 * i + 1] = (short) (pair >> 1);
    }
  }

  private int mean(int depth, int size, int available) {
    int left = 0;
    int top = 0;
    for (int i = 0; i != size; i++) {
      left += line[CORNER - 1 - i];
      top += line[CORNER + 1 + i];
    }
    return (available & (LEFT | TOP)) == 0
        ? 1 << (depth - 1)
        : IntraMacroblock.mean(left, top, size == 4 ? 2 : 3, available);
  }

  @Override
  public void macroblock(Surface plane, int at, int mode, int available) {
    plain.macroblock(plane, at, mode, available);
  }

  @Override
  public void chroma(Surface plane, int at, int height, int mode, int available) {
    plain.chroma(plane, at, height, mode, available);
  }
}
