package io.mend264.codec.internal.dsp;

import static io.mend264.codec.internal.dsp.IntraNxN.LEFT;
import static io.mend264.codec.internal.dsp.IntraNxN.TOP;
import static io.mend264.codec.internal.dsp.IntraNxN.TOP_LEFT;
import static io.mend264.codec.internal.dsp.Lanes.BYTES;
import static io.mend264.codec.internal.dsp.Lanes.load8;
import static io.mend264.codec.internal.dsp.Lanes.store8;

/**
 * Intra 16x16 (8.3.3) and chroma (8.3.4) prediction, in place. Availability bits are those of
 * {@link IntraNxN}.
 */
public final class IntraMacroblock {
  private static final int[] LUMA_NEEDS = {TOP, LEFT, 0, LEFT | TOP | TOP_LEFT};
  private static final int[] CHROMA_NEEDS = {0, LEFT, TOP, LEFT | TOP | TOP_LEFT};

  private IntraMacroblock() {}

  /** Returns whether an {@code Intra16x16PredMode} reads only available samples. */
  public static boolean isLumaAllowed(int mode, int available) {
    return (LUMA_NEEDS[mode] & ~IntraNxN.whole(available)) == 0;
  }

  /** Returns whether an {@code intra_chroma_pred_mode} reads only available samples. */
  public static boolean isChromaAllowed(int mode, int available) {
    return (CHROMA_NEEDS[mode] & ~IntraNxN.whole(available)) == 0;
  }

  /** Predicts 16x16 luma samples. The plane must have a margin around its samples. */
  public static void predictLuma(byte[] plane, int at, int stride, int mode, int available) {
    switch (mode) {
      case 0 -> vertical(plane, at, stride, 16);
      case 1 -> horizontal(plane, at, stride, 16);
      case 2 -> {
        int left = sum(plane, at - 1, stride, 16);
        long row = mean(left, sum(plane, at - stride, 1, 16), 4, available) * BYTES;
        for (int y = 0; y < 16; y++) {
          store8(plane, at + y * stride, row);
          store8(plane, at + y * stride + 8, row);
        }
      }
      default -> slope(plane, at, stride, 16);
    }
  }

  /** Predicts the 8x8 samples of one chroma component. */
  public static void predictChroma(byte[] plane, int at, int stride, int mode, int available) {
    switch (mode) {
      case 0 -> chromaMeans(plane, at, stride, available);
      case 1 -> horizontal(plane, at, stride, 8);
      case 2 -> vertical(plane, at, stride, 8);
      default -> slope(plane, at, stride, 8);
    }
  }

  /** Returns the DC prediction from the sums of two sides of {@code 1 << log2Size} samples. */
  static int mean(int left, int top, int log2Size, int available) {
    int size = 1 << log2Size;
    return switch (available & (LEFT | TOP)) {
      case LEFT | TOP -> (left + top + size) >> (log2Size + 1);
      case LEFT -> (left + size / 2) >> log2Size;
      case TOP -> (top + size / 2) >> log2Size;
      default -> 128;
    };
  }

  private static void chromaMeans(byte[] plane, int at, int stride, int available) {
    int top0 = sum(plane, at - stride, 1, 4);
    int top1 = sum(plane, at - stride + 4, 1, 4);
    int left0 = sum(plane, at - 1, stride, 4);
    int left1 = sum(plane, at - 1 + 4 * stride, stride, 4);
    int preferTop = (available & TOP) != 0 ? TOP : available;
    int preferLeft = (available & LEFT) != 0 ? LEFT : available;
    long upper = mean(left0, top0, 2, available) | (long) mean(left0, top1, 2, preferTop) << 32;
    long lower = mean(left1, top0, 2, preferLeft) | (long) mean(left1, top1, 2, available) << 32;
    for (int y = 0; y < 4; y++) {
      store8(plane, at + y * stride, upper * 0x01010101L);
      store8(plane, at + (y + 4) * stride, lower * 0x01010101L);
    }
  }

  private static int sum(byte[] plane, int at, int step, int count) {
    int sum = 0;
    for (int i = 0; i < count; i++) {
      sum += plane[at + i * step] & 0xff;
    }
    return sum;
  }

  private static void vertical(byte[] plane, int at, int stride, int size) {
    long first = load8(plane, at - stride);
    long last = load8(plane, at - stride + size - 8);
    for (int y = 0; y < size; y++) {
      store8(plane, at + y * stride, first);
      store8(plane, at + y * stride + size - 8, last);
    }
  }

  private static void horizontal(byte[] plane, int at, int stride, int size) {
    for (int y = 0; y < size; y++) {
      long row = (plane[at + y * stride - 1] & 0xff) * BYTES;
      store8(plane, at + y * stride, row);
      store8(plane, at + y * stride + size - 8, row);
    }
  }

  private static void slope(byte[] plane, int at, int stride, int size) {
    int middle = size / 2 - 1;
    int top = at - stride + middle;
    int left = at - 1 + middle * stride;
    int h = 0;
    int v = 0;
    for (int i = 1; i <= size / 2; i++) {
      h += i * ((plane[top + i] & 0xff) - (plane[top - i] & 0xff));
      v += i * ((plane[left + i * stride] & 0xff) - (plane[left - i * stride] & 0xff));
    }
    int gain = size == 16 ? 5 : 34;
    int b = (gain * h + 32) >> 6;
    int c = (gain * v + 32) >> 6;
    int a = 16 * ((plane[top + size / 2] & 0xff) + (plane[left + size / 2 * stride] & 0xff));
    for (int y = 0; y < size; y++) {
      int value = a + c * (y - middle) - b * middle + 16;
      int row = at + y * stride;
      for (int x = 0; x < size; x++) {
        plane[row + x] = (byte) Lanes.clip((value + b * x) >> 5);
      }
    }
  }
}
