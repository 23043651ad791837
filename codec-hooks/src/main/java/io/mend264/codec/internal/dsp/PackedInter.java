package io.mend264.codec.internal.dsp;

/**
 * Inter prediction of bytes, eight samples at a time. A buffer holds the strips of {@link
 * Interpolator}: two for luma, and one for each chroma plane.
 */
final class PackedInter implements InterKernel {
  private static final int[] STARTS = {0, 32, 48};

  private final Interpolator interpolator = new Interpolator();
  private final long[] first = new long[64];
  private final long[] second = new long[64];
  private int width;
  private int height;
  private int chromaHeight;

  @Override
  public void begin(int partitionWidth, int partitionHeight, int partitionChromaHeight) {
    width = partitionWidth;
    height = partitionHeight;
    chromaHeight = partitionChromaHeight;
  }

  @Override
  public void luma(int buffer, Surface reference, int at, int fraction) {
    long[] out = buffer == 0 ? first : second;
    int strip = 0;
    do {
      interpolator.luma(
          reference.bytes, at + strip, reference.stride, fraction, height, out, 2 * strip);
      strip += 8;
    } while (strip < width);
  }

  @Override
  public void chroma(int buffer, Surface cb, Surface cr, int at, int fraction) {
    long[] out = buffer == 0 ? first : second;
    Interpolator.chroma(cb.bytes, at, cb.stride, fraction, chromaHeight, out, STARTS[1]);
    Interpolator.chroma(cr.bytes, at, cb.stride, fraction, chromaHeight, out, STARTS[2]);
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
    if (weights.isMean()) {
      Weighting.average(first, second, STARTS[plane], rows(plane));
    } else if (!weights.isFirst()) {
      Weighting.blend(
          first,
          second,
          STARTS[plane],
          rows(plane),
          weights.w0(),
          weights.w1(),
          weights.shift(),
          weights.offset());
    }
    write(plane, target, at);
  }

  private int rows(int plane) {
    return plane > 0 ? chromaHeight : width > 8 ? 16 + height : height;
  }

  private void write(int plane, Surface surface, int at) {
    byte[] target = surface.bytes;
    int stride = surface.stride;
    long[] strips = first;
    int from = STARTS[plane];
    int columns = plane == 0 ? width : width >> 1;
    int rows = plane == 0 ? height : chromaHeight;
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
