package io.mend264.streams.internal.encode;

import io.mend264.core.SamplePlane;

/**
 * One plane of the input beside the same plane of the reconstruction, laid out alike so that one
 * index serves both. Errors are on the scale of 8-bit samples.
 */
final class PlanePair {
  final int origin;
  final int stride;
  private final SamplePlane source;
  private final SamplePlane samples;
  private final int extraBits;
  private final int[] scratch = new int[16];

  PlanePair(SamplePlane source, SamplePlane samples) {
    this.source = source;
    this.samples = samples;
    origin = samples.offset();
    stride = samples.stride();
    extraBits = samples.bitDepth() - 8;
  }

  int source(int at) {
    return Distortion.sample(source, at);
  }

  /** Stores what the prediction of a square leaves over, in raster order. */
  void difference(int at, int side, int[] out) {
    if (source.isWide()) {
      short[] a = source.shorts();
      short[] b = samples.shorts();
      for (int to = 0, from = at; to < side * side; to += side, from += stride) {
        for (int x = 0; x < side; x++) {
          out[to + x] = a[from + x] - b[from + x];
        }
      }
      return;
    }
    byte[] a = source.bytes();
    byte[] b = samples.bytes();
    for (int to = 0, from = at; to < side * side; to += side, from += stride) {
      for (int x = 0; x < side; x += 4) {
        out[to + x] = (a[from + x] & 0xff) - (b[from + x] & 0xff);
        out[to + x + 1] = (a[from + x + 1] & 0xff) - (b[from + x + 1] & 0xff);
        out[to + x + 2] = (a[from + x + 2] & 0xff) - (b[from + x + 2] & 0xff);
        out[to + x + 3] = (a[from + x + 3] & 0xff) - (b[from + x + 3] & 0xff);
      }
    }
  }

  int squaredError(int at, int width, int height) {
    if (!source.isWide()) {
      return Distortion.squared(source.bytes(), samples.bytes(), at, stride, width, height);
    }
    long sum = Distortion.squared(source.shorts(), samples.shorts(), at, stride, width, height);
    return (int) (sum >> (2 * extraBits));
  }

  int transformedError(int at, int width, int height) {
    if (!source.isWide()) {
      return Distortion.transformed(source.bytes(), at, samples.bytes(), at, stride, width, height);
    }
    int sum = 0;
    for (int y = 0; y < height; y += 4) {
      for (int x = 0; x < width; x += 4) {
        difference(at + y * stride + x, 4, scratch);
        ForwardTransform.hadamard(scratch);
        for (int value : scratch) {
          sum += Math.abs(value);
        }
      }
    }
    return sum >> (1 + extraBits);
  }
}
