package io.mend264.codec.internal.dsp;

/**
 * Predicts one partition (8.4.2.2, 8.4.2.3) in two buffers of three planes each: luma 0, Cb 1 and
 * Cr 2. A buffer holds the strips of {@link Interpolator}, two of them for luma.
 */
public final class BlockPredictor {
  private static final int[] STARTS = {0, 32, 40};

  private final Interpolator interpolator = new Interpolator();
  private final long[] first = new long[48];
  private final long[] second = new long[48];
  private int width;
  private int height;

  /** Starts a partition whose luma sides are 4, 8 or 16. */
  public void begin(int partitionWidth, int partitionHeight) {
    width = partitionWidth;
    height = partitionHeight;
  }

  /** Interpolates luma into a buffer; the fraction is {@code yFrac * 4 + xFrac}. */
  public void luma(int buffer, byte[] ref, int at, int stride, int fraction) {
    long[] out = buffer == 0 ? first : second;

    int strip = 0;
    do {
      interpolator.luma(ref, at + strip, stride, fraction, height, out, 2 * strip);
      strip += 8;
    } while (strip < width);
  }

  /** Interpolates both chroma planes into a buffer; the fraction is {@code yFrac * 8 + xFrac}. */
  public void chroma(int buffer, byte[] cb, byte[] cr, int at, int stride, int fraction) {
    long[] out = buffer == 0 ? first : second;
    Interpolator.chroma(cb, at, stride, fraction, height >> 1, out, STARTS[1]);
    Interpolator.chroma(cr, at, stride, fraction, height >> 1, out, STARTS[2]);
  }

  /** Replaces buffer 0 with the rounded mean of both. */
  public void average() {
    Weighting.average(first, second, 0, rows(0));
    Weighting.average(first, second, STARTS[1], 8 + rows(2));
  }

  /** Replaces a plane of buffer 0 as {@link Weighting#blend} does. */
  public void blend(int plane, int w0, int w1, int shift, int offset) {
    Weighting.blend(first, second, STARTS[plane], rows(plane), w0, w1, shift, offset);
  }

  private int rows(int plane) {
    return plane > 0 ? height >> 1 : width > 8 ? 16 + height : height;
  }

  /** Writes a plane of buffer 0. */
  public void store(int plane, byte[] target, int at, int stride) {
    long[] strips = first;
    int from = STARTS[plane];
    int columns = plane == 0 ? width : width >> 1;
    int rows = plane == 0 ? height : height >> 1;
    if (columns == 16) {

      for (int row = 0; row < rows; row++) {
        Lanes.store8(target, at + row * stride, strips[row]);
        Lanes.store8(target, at + row * stride + 8, strips[16 + row]);
      }
      return;
    }
    for (int row = 0; row < rows; row++) {
      long samples = strips[from + row];
      int to = at + row * stride;
      if (columns == 8) {
        Lanes.store8(target, to, samples);
      } else if (columns == 4) {
        Lanes.store4(target, to, (int) samples);
      } else {
        target[to] = (byte) samples;
        target[to + 1] = (byte) (samples >> 8);
      }
    }
  }
}
