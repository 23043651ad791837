package io.mend264.core;

import java.util.Arrays;
import java.util.Objects;

/**
 * A rectangle of unsigned 8-bit samples: a view of an array, which it shares and never copies.
 * Sample (x, y) is {@code data()[offset() + y * stride() + x] & 0xff}.
 */
public final class Plane {
  private final byte[] data;
  private final int offset;
  private final int stride;
  private final int width;
  private final int height;

  private Plane(byte[] data, int offset, int stride, int width, int height) {
    this.data = data;
    this.offset = offset;
    this.stride = stride;
    this.width = width;
    this.height = height;
  }

  /** Returns a new black plane whose rows follow each other without gaps. */
  public static Plane allocate(int width, int height) {
    requirePositive(width, height);
    return new Plane(new byte[Math.multiplyExact(width, height)], 0, width, width, height);
  }

  /** Returns a view of {@code data} whose first sample is at {@code offset}. */
  public static Plane wrap(byte[] data, int offset, int stride, int width, int height) {
    requirePositive(width, height);
    long end = offset + (long) (height - 1) * stride + width;
    if (offset < 0 || stride < width || end > data.length) {
      throw new IllegalArgumentException(
          "%dx%d samples at offset %d with stride %d do not fit in %d bytes"
              .formatted(width, height, offset, stride, data.length));
    }
    return new Plane(data, offset, stride, width, height);
  }

  private static void requirePositive(int width, int height) {
    if (width <= 0 || height <= 0) {
      throw new IllegalArgumentException("a plane cannot be " + width + "x" + height);
    }
  }

  /** Returns the array behind this view. */
  public byte[] data() {
    return data;
  }

  /** Returns the index of sample (0, 0) in {@link #data()}. */
  public int offset() {
    return offset;
  }

  /** Returns the distance in {@link #data()} from one row to the next. */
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

  /** Returns a sample, from 0 to 255. */
  public int get(int x, int y) {
    return data[index(x, y)] & 0xff;
  }

  /** Stores the low eight bits of {@code value}. */
  public void set(int x, int y, int value) {
    data[index(x, y)] = (byte) value;
  }

  /** Sets every sample to {@code value}. */
  public void fill(int value) {
    for (int y = 0; y < height; y++) {
      int start = offset + y * stride;
      Arrays.fill(data, start, start + width, (byte) value);
    }
  }

  /** Returns a view of a part of this plane. */
  public Plane crop(int x, int y, int cropWidth, int cropHeight) {
    Objects.checkFromIndexSize(x, cropWidth, width);
    Objects.checkFromIndexSize(y, cropHeight, height);
    return wrap(data, index(x, y), stride, cropWidth, cropHeight);
  }

  /** Copies every sample into a plane of the same size. */
  public void copyTo(Plane target) {
    if (target.width != width || target.height != height) {
      throw new IllegalArgumentException(
          "cannot copy %dx%d samples into %dx%d"
              .formatted(width, height, target.width, target.height));
    }
    for (int y = 0; y < height; y++) {
      System.arraycopy(
          data, offset + y * stride, target.data, target.offset + y * target.stride, width);
    }
  }

  /** Returns an independent plane with the same samples, its rows without gaps. */
  public Plane copy() {
    Plane copy = allocate(width, height);
    copyTo(copy);
    return copy;
  }

  private int index(int x, int y) {
    return offset + Objects.checkIndex(y, height) * stride + Objects.checkIndex(x, width);
  }
}
