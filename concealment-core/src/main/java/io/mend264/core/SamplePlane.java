package io.mend264.core;

import java.util.Arrays;
import java.util.Objects;

/**
 * A rectangle of samples of 8 to 14 bits: a view of an array of bytes or of shorts, which it shares
 * and never copies. Sample (x, y) is at index {@code offset() + y * stride() + x}.
 */
public final class SamplePlane {
  private static final byte[] NO_BYTES = {};
  private static final short[] NO_SHORTS = {};

  private final byte[] bytes;
  private final short[] shorts;
  private final int bitDepth;
  private final int offset;
  private final int stride;
  private final int width;
  private final int height;

  private SamplePlane(
      byte[] bytes, short[] shorts, int bitDepth, int offset, int stride, int width, int height) {
    if (bitDepth < 8 || bitDepth > 14) {
      throw new IllegalArgumentException("a sample cannot have " + bitDepth + " bits");
    }
    int length = Math.max(bytes.length, shorts.length);
    long end = offset + (long) (height - 1) * stride + width;
    if (width <= 0 || height <= 0 || offset < 0 || stride < width || end > length) {
      throw new IllegalArgumentException(
          "%dx%d samples at offset %d with stride %d do not fit in an array of %d"
              .formatted(width, height, offset, stride, length));
    }
    this.bytes = bytes;
    this.shorts = shorts;
    this.bitDepth = bitDepth;
    this.offset = offset;
    this.stride = stride;
    this.width = width;
    this.height = height;
  }

  /** Returns a view of the samples of an 8-bit plane. */
  public static SamplePlane of(Plane plane) {
    return new SamplePlane(
        plane.data(), NO_SHORTS, 8, plane.offset(), plane.stride(), plane.width(), plane.height());
  }

  /** Returns a view of {@code data} whose first sample is at {@code offset}. */
  public static SamplePlane wrap(
      short[] data, int bitDepth, int offset, int stride, int width, int height) {
    return new SamplePlane(NO_BYTES, data, bitDepth, offset, stride, width, height);
  }

  /** Returns a new plane of zeros without gaps: of bytes for 8 bits, and otherwise of shorts. */
  public static SamplePlane allocate(int width, int height, int bitDepth) {
    return allocate(width, height, bitDepth, bitDepth != 8);
  }

  static SamplePlane allocate(int width, int height, int bitDepth, boolean wide) {
    return wide
        ? wrap(
            new short[Math.max(0, Math.multiplyExact(width, height))],
            bitDepth,
            0,
            width,
            width,
            height)
        : of(Plane.allocate(width, height));
  }

  /** Returns whether the samples are held in {@link #shorts} and not in {@link #bytes}. */
  public boolean isWide() {
    return shorts.length > 0;
  }

  /** Returns the array of unsigned bytes behind this view, which is empty if it is wide. */
  public byte[] bytes() {
    return bytes;
  }

  /** Returns the array behind this view if it is wide, and otherwise an empty one. */
  public short[] shorts() {
    return shorts;
  }

  /**
   * Returns the same samples as an 8-bit plane.
   *
   * @throws IllegalStateException if this plane is wide
   */
  public Plane asPlane() {
    if (isWide()) {
      throw new IllegalStateException("the samples are not held in bytes");
    }
    return Plane.wrap(bytes, offset, stride, width, height);
  }

  /** Returns the bits of a sample. */
  public int bitDepth() {
    return bitDepth;
  }

  /** Returns the largest value of a sample. */
  public int maxValue() {
    return (1 << bitDepth) - 1;
  }

  /** Returns the index of sample (0, 0). */
  public int offset() {
    return offset;
  }

  /** Returns the distance in the array from one row to the next. */
  public int stride() {
    return stride;
  }

  /** Returns the number of samples in a row. */
  public int width() {
    return width;
  }

  /** Returns the number of rows. */
  public int height() {
    return height;
  }

  /** Returns a sample. */
  public int get(int x, int y) {
    return isWide() ? shorts[index(x, y)] : bytes[index(x, y)] & 0xff;
  }

  /** Stores a sample, which must be from 0 to {@link #maxValue}. */
  public void set(int x, int y, int value) {
    if (isWide()) {
      shorts[index(x, y)] = (short) value;
    } else {
      bytes[index(x, y)] = (byte) value;
    }
  }

  /** Sets every sample to {@code value}. */
  public void fill(int value) {
    for (int y = 0; y < height; y++) {
      int start = offset + y * stride;
      if (isWide()) {
        Arrays.fill(shorts, start, start + width, (short) value);
      } else {
        Arrays.fill(bytes, start, start + width, (byte) value);
      }
    }
  }

  /** Returns a view of a part of this plane. */
  public SamplePlane crop(int x, int y, int cropWidth, int cropHeight) {
    Objects.checkFromIndexSize(x, cropWidth, width);
    Objects.checkFromIndexSize(y, cropHeight, height);
    return new SamplePlane(bytes, shorts, bitDepth, index(x, y), stride, cropWidth, cropHeight);
  }

  /** Returns a view of the even rows (parity 0, the top field) or of the odd rows (parity 1). */
  public SamplePlane field(int parity) {
    int rows = (height + 1 - Objects.checkIndex(parity, 2)) / 2;
    return new SamplePlane(bytes, shorts, bitDepth, index(0, parity), 2 * stride, width, rows);
  }

  /** Copies every sample into a plane of the same size, scaled and rounded to its bit depth. */
  public void copyTo(SamplePlane target) {
    if (target.width != width || target.height != height) {
      throw new IllegalArgumentException(
          "cannot copy %dx%d samples into %dx%d"
              .formatted(width, height, target.width, target.height));
    }
    for (int y = 0; y < height; y++) {
      int from = offset + y * stride;
      int to = target.offset + y * target.stride;
      if (target.bitDepth != bitDepth || target.isWide() != isWide()) {
        convertRow(from, target, to);
      } else if (isWide()) {
        System.arraycopy(shorts, from, target.shorts, to, width);
      } else {
        System.arraycopy(bytes, from, target.bytes, to, width);
      }
    }
  }

  private void convertRow(int from, SamplePlane target, int to) {
    int max = target.maxValue();
    int half = 1 << (bitDepth - 1);
    for (int x = 0; x < width; x++) {
      int sample = isWide() ? shorts[from + x] : bytes[from + x] & 0xff;
      int scaled = Math.min(max, ((sample << target.bitDepth) + half) >> bitDepth);
      if (target.isWide()) {
        target.shorts[to + x] = (short) scaled;
      } else {
        target.bytes[to + x] = (byte) scaled;
      }
    }
  }

  /** Returns an independent plane with the same samples, its rows without gaps. */
  public SamplePlane copy() {
    SamplePlane copy = allocate(width, height, bitDepth, isWide());
    copyTo(copy);
    return copy;
  }

  private int index(int x, int y) {
    return offset + Objects.checkIndex(y, height) * stride + Objects.checkIndex(x, width);
  }
}
