package io.mend264.codec.internal.dsp;

import static io.mend264.codec.internal.dsp.IntraNxN.LEFT;
import static io.mend264.codec.internal.dsp.IntraNxN.TOP;
import static io.mend264.codec.internal.dsp.IntraNxN.TOP_LEFT;
import static io.mend264.codec.internal.dsp.IntraNxN.TOP_RIGHT;

import java.util.Arrays;

/** Intra prediction one sample at a time, for any bit depth. */
final class PlainIntra implements IntraKernel {
  private static final int CORNER = 16;

  /**
   * The neighbours of a block, from the bottom of its left column, round the corner, to the end of
   * its top row. Each end is repeated beyond it.
   */
  private final int[] line = new int[CORNER + 18];

  private final int[] unfiltered = new int[line.length];

  @Override
  public void block(Surface plane, int at, int size, int mode, int available) {
    int lastAbove = (available & TOP_RIGHT) != 0 ? 2 * size - 1 : size - 1;
    for (int i = 0; i <= 2 * size; i++) {
      line[CORNER + 1 + i] = plane.get(at - plane.stride + Math.min(i, lastAbove));
      line[CORNER - i] = plane.get(at - 1 + Math.min(i - 1, size - 1) * plane.stride);
    }
    if (size == 8) {
      smooth((available & TOP_LEFT) != 0);
    }
    if (mode == IntraNxN.DC) {
      int left = 0;
      int top = 0;
      for (int i = 1; i <= size; i++) {
        left += line[CORNER - i];
        top += line[CORNER + i];
      }
      fill(plane, at, size, mean(plane, left, top, size, available));
      return;
    }
    for (int y = 0; y < size; y++) {
      for (int x = 0; x < size; x++) {
        plane.set(at + y * plane.stride + x, directional(mode, x, y));
      }
    }
  }

  /** The reference sample filter of 8.3.2.2.1. */
  private void smooth(boolean hasCorner) {
    int[] raw = unfiltered;
    System.arraycopy(line, 0, raw, 0, line.length);
    for (int i = CORNER - 8; i <= CORNER + 16; i++) {
      int before = i == CORNER + 1 && !hasCorner ? raw[i] : raw[i - 1];
      int after = i == CORNER - 1 && !hasCorner ? raw[i] : raw[i + 1];
      line[i] = (before + 2 * raw[i] + after + 2) >> 2;
    }
    Arrays.fill(line, 0, CORNER - 8, line[CORNER - 8]);
    line[CORNER + 17] = line[CORNER + 16];
  }

  private int directional(int mode, int x, int y) {
    return switch (mode) {
      case 0 -> line[CORNER + 1 + x];
      case 1 -> line[CORNER - 1 - y];
      default -> halfway(halvesOf(mode, x, y));
    };
  }

  /** Returns where on the line a diagonal mode takes a sample from, in half samples. */
  static int halvesOf(int mode, int x, int y) {
    return switch (mode) {
      case 3 -> 2 * (CORNER + 2 + x + y);
      case 4 -> 2 * (CORNER + x - y);
      case 5 -> steep(2 * x - y, 1);
      case 6 -> steep(2 * y - x, -1);
      case 7 -> 2 * (CORNER + 1 + x) + y + 1;
      default -> 2 * (CORNER - 1 - y) - x - 1;
    };
  }

  /** Vertical-right with zVR and side 1, or horizontal-down with zHD and side -1. */
  private static int steep(int z, int side) {
    return 2 * CORNER + (z >= 0 ? 1 : 2) * side * (z + 1);
  }

  /** Returns the smoothed line at a position that counts half samples. */
  private int halfway(int halves) {
    int i = halves >> 1;
    return (halves & 1) == 0 ? threeTaps(i) : (line[i] + line[i + 1] + 1) >> 1;
  }

  private int threeTaps(int i) {
    return (line[i - 1] + 2 * line[i] + line[i + 1] + 2) >> 2;
  }

  @Override
  public void macroblock(Surface plane, int at, int mode, int available) {
    switch (mode) {
      case 0 -> vertical(plane, at, 16, 16);
      case 1 -> horizontal(plane, at, 16, 16);
      case 2 -> {
        int left = sum(plane, at - 1, plane.stride, 16);
        int top = sum(plane, at - plane.stride, 1, 16);
        fill(plane, at, 16, mean(plane, left, top, 16, IntraNxN.whole(available)));
      }
      default -> slope(plane, at, 16, 16);
    }
  }

  @Override
  public void chroma(Surface plane, int at, int height, int mode, int available) {
    switch (mode) {
      case 0 -> chromaMeans(plane, at, height, available);
      case 1 -> horizontal(plane, at, 8, height);
      case 2 -> vertical(plane, at, 8, height);
      default -> slope(plane, at, 8, height);
    }
  }

  /** A block that touches only one side of the macroblock prefers that side (8.3.4.1 to 3). */
  private static void chromaMeans(Surface plane, int at, int height, int macroblock) {
    for (int y = 0; y < height; y += 4) {
      int left = sum(plane, at - 1 + y * plane.stride, plane.stride, 4);
      int available = (macroblock & TOP) | IntraNxN.leftOfHalf(macroblock, 2 * y / height);
      for (int x = 0; x < 8; x += 4) {
        int preferred = available & (x > 0 && y == 0 ? TOP : x == 0 && y > 0 ? LEFT : 0);
        int top = sum(plane, at - plane.stride + x, 1, 4);
        int value = mean(plane, left, top, 4, preferred != 0 ? preferred : available);
        fill(plane, at + y * plane.stride + x, 4, value);
      }
    }
  }

  private static int mean(Surface plane, int left, int top, int size, int available) {
    int log2Size = Integer.numberOfTrailingZeros(size);
    return (available & (LEFT | TOP)) == 0
        ? 1 << (plane.depth - 1)
        : IntraMacroblock.mean(left, top, log2Size, available);
  }

  private static int sum(Surface plane, int at, int step, int count) {
    int sum = 0;
    for (int i = 0; i < count; i++) {
      sum += plane.get(at + i * step);
    }
    return sum;
  }

  private static void fill(Surface plane, int at, int size, int value) {
    for (int y = 0; y < size; y++) {
      for (int x = 0; x != size; x++) {
        plane.set(at + y * plane.stride + x, value);
      }
    }
  }

  private static void vertical(Surface plane, int at, int width, int height) {
    for (int y = 0; y < height; y++) {
      plane.copy(at - plane.stride, plane, at + y * plane.stride, width);
    }
  }

  private static void horizontal(Surface plane, int at, int width, int height) {
    for (int row = at; row < at + height * plane.stride; row += plane.stride) {
      int value = plane.get(row - 1);
      for (int x = 0; x < width; x++) {
        plane.set(row + x, value);
      }
    }
  }

  private static void slope(Surface plane, int at, int width, int height) {
    int above = at - plane.stride;
    int a = 16 * (plane.get(above + width - 1) + plane.get(at - 1 + (height - 1) * plane.stride));
    int b = gradient(plane, above, 1, width);
    int c = gradient(plane, at - 1, plane.stride, height);
    for (int y = 0; y < height; y++) {
      int first = a + b * (1 - width / 2) + c * (y + 1 - height / 2) + 16;
      for (int x = 0; x < width; x++) {
        plane.set(at + y * plane.stride + x, plane.clip((first + b * x) >> 5));
      }
    }
  }

  private static int gradient(Surface plane, int first, int step, int length) {
    int middle = first + (length / 2 - 1) * step;
    int sum = 0;
    for (int i = 1; i <= length / 2; i++) {
      sum += i * (plane.get(middle + i * step) - plane.get(middle - i * step));
    }
    return ((length == 16 ? 5 : 34) * sum + 32) >> 6;
  }
}
