package io.mend264.codec.internal.dsp;

/** Inter prediction one sample at a time, for any bit depth. */
final class PlainInter implements InterKernel {
  private static final int SIDE = 16;

  /** By buffer and plane, in rows of {@link #SIDE}. */
  private final int[][][] buffers = new int[2][3][SIDE * SIDE];

  /** The unrounded horizontal half samples, from two rows above the block. */
  private final int[] sums = new int[SIDE * (SIDE + 5)];

  private final int[] neighbour = new int[SIDE * SIDE];
  private int width;
  private int height;
  private int chromaHeight;

  @Override
  public void begin(int partitionWidth, int partitionHeight, int partitionChromaHeight) {
    width = partitionWidth;
    height = partitionHeight;
    chromaHeight = partitionChromaHeight;
  }

  /** A quarter sample is the mean of the two nearest on the grid of half samples (8.4.2.2.1). */
  @Override
  public void luma(int buffer, Surface reference, int at, int fraction) {
    int[] out = buffers[buffer][0];
    int x = fraction & 3;
    int y = fraction >> 2;
    if ((x & y & 1) != 0) {
      halfSamples(reference, at, 1, y - 1, out);
      halfSamples(reference, at, x - 1, 1, neighbour);
    } else {
      halfSamples(reference, at, x / 2, y / 2, out);
      if (((x | y) & 1) == 0) {
        return;
      }
      halfSamples(reference, at, (x + 1) / 2, (y + 1) / 2, neighbour);
    }
    for (int i = 0; i < SIDE * height; i++) {
      out[i] = (out[i] + neighbour[i] + 1) >> 1;
    }
  }

  /** Interpolates the block that lies 0, 1 or 2 half samples to the right and down. */
  private void halfSamples(Surface ref, int at, int halvesX, int halvesY, int[] out) {
    int start = at + halvesX / 2 + halvesY / 2 * ref.stride;
    if (halvesX == 1 && halvesY == 1) {
      centre(ref, start, out);
      return;
    }
    int step = halvesX == 1 ? 1 : halvesY == 1 ? ref.stride : 0;
    for (int y = 0; y < height; y++) {
      for (int x = 0; x < width; x++) {
        int p = start + y * ref.stride + x;
        out[SIDE * y + x] = step == 0 ? ref.get(p) : ref.clip((sixTaps(ref, p, step) + 16) >> 5);
      }
    }
  }

  private void centre(Surface ref, int at, int[] out) {
    int[] s = sums;
    for (int y = 0; y < height + 5; y++) {
      for (int x = 0; x < width; x++) {
        s[SIDE * y + x] = sixTaps(ref, at + (y - 2) * ref.stride + x, 1);
      }
    }
    for (int y = 0; y < height; y++) {
      for (int i = SIDE * y; i < SIDE * y + width; i++) {
        int sum =
            s[i]
                + s[i + 5 * SIDE]
                - 5 * (s[i + SIDE] + s[i + 4 * SIDE])
                + 20 * (s[i + 2 * SIDE] + s[i + 3 * SIDE]);
        out[i] = ref.clip((sum + 512) >> 10);
      }
    }
  }

  private static int sixTaps(Surface s, int at, int step) {
    return s.get(at - 2 * step)
        + s.get(at + 3 * step)
        - 5 * (s.get(at - step) + s.get(at + 2 * step))
        + 20 * (s.get(at) + s.get(at + step));
  }

  @Override
  public void chroma(int buffer, Surface cb, Surface cr, int at, int fraction) {
    bilinear(cb, at, fraction & 7, fraction >> 3, buffers[buffer][1]);
    bilinear(cr, at, fraction & 7, fraction >> 3, buffers[buffer][2]);
  }

  private void bilinear(Surface ref, int at, int right, int below, int[] out) {
    for (int y = 0; y < chromaHeight; y++) {
      for (int x = 0; x < width / 2; x++) {
        int p = at + y * ref.stride + x;
        int upper = (8 - right) * ref.get(p) + right * ref.get(p + 1);
        int lower = (8 - right) * ref.get(p + ref.stride) + right * ref.get(p + ref.stride + 1);
        out[SIDE * y + x] = ((8 - below) * upper + below * lower + 32) >> 6;
      }
    }
  }

  @Override
  public void storeLuma(Surface target, int at, Weights weights) {
    store(0, target, at, weights);
  }

  @Override
  public void storeChroma(Surface cb, Surface cr, int at, Weights forCb, Weights forCr) {
    store(1, cb, at, forCb);
    store(2, cr, at, forCr);
  }

  private void store(int plane, Surface target, int at, Weights weights) {
    int[] first = buffers[0][plane];
    int[] second = buffers[1][plane];
    int columns = plane == 0 ? width : width / 2;
    int rows = plane == 0 ? height : chromaHeight;

    for (int y = 0; y < rows; y++) {
      for (int x = 0; x < columns; x++) {
        int value = weights.apply(first[SIDE * y + x], second[SIDE * y + x]);
        target.set(at + y * target.stride + x, target.clip(value));
      }
    }
  }
}
