package io.mend264.codec.internal.dsp;

import io.mend264.core.SamplePlane;

/**
 * A plane as the kernels address it: an array of bytes or of shorts, with a readable margin around
 * the picture. Kernels take positions as indices into that array.
 */
public final class Surface {
  /** The samples, or an empty array if they are wide. */
  public final byte[] bytes;

  /** The samples if they are wide, or else an empty array. */
  public final short[] shorts;

  public final boolean wide;
  public final int depth;

  /** The largest sample. */
  public final int max;

  /** The index of sample (0, 0). */
  public final int origin;

  public final int stride;
  public final int width;
  public final int height;

  /** Addresses the samples of a plane. */
  public Surface(SamplePlane plane) {
    bytes = plane.bytes();
    shorts = plane.shorts();
    wide = plane.isWide();
    depth = plane.bitDepth();
    max = plane.maxValue();
    origin = plane.offset();
    stride = plane.stride();
    width = plane.width();
    height = plane.height();
  }

  /** Returns the index of a sample, which may lie in the margin. */
  public int at(int x, int y) {
    return origin + y * stride + x;
  }

  /** Returns a sample. */
  public int get(int at) {
    return wide ? shorts[at] : bytes[at] & 0xff;
  }

  /** Stores a sample that is within range. */
  public void set(int at, int value) {
    if (wide) {
      shorts[at] = (short) value;
    } else {
      bytes[at] = (byte) value;
    }
  }

  /** Returns the nearest value that a sample can have. */
  public int clip(int value) {
    return Math.min(max, Math.max(0, value));
  }

  /** Copies a run of samples into a surface of the same kind. */
  public void copy(int from, Surface target, int to, int count) {
    if (wide) {
      System.arraycopy(shorts, from, target.shorts, to, count);
    } else {
      System.arraycopy(bytes, from, target.bytes, to, count);
    }
  }
}
