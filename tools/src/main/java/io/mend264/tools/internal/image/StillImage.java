package io.mend264.tools.internal.image;

import io.mend264.core.Frame;
import io.mend264.core.Plane;
import java.io.IOException;
import java.util.List;

/**
 * An image's samples as its file holds them, without gamma or profile conversion. They are laid out
 * as in PNG and PNM: pixel after pixel, grey or RGB and then any alpha, high byte first.
 */
public final class StillImage {
  /** The most bytes of samples; it leaves room in one array for PNG's byte per row. */
  private static final long MAX_BYTES = 1L << 30;

  private final int width;
  private final int height;
  private final int channels;
  private final int sampleBytes;
  private final byte[] samples;
  private byte[] pngChunks = new byte[0];

  StillImage(int width, int height, int channels, int sampleBytes, byte[] samples) {
    this.width = width;
    this.height = height;
    this.channels = channels;
    this.sampleBytes = sampleBytes;
    this.samples = samples;
  }

  /** Returns a black image of 1 to 4 channels, with 1 or 2 bytes in a sample. */
  public static StillImage allocate(int width, int height, int channels, int sampleBytes)
      throws IOException {
    byte[] samples = new byte[requireSize(width, height, channels * sampleBytes)];
    return new StillImage(width, height, channels, sampleBytes, samples);
  }

  /** Returns a grey image with a copy of a plane's samples. */
  public static StillImage of(Plane plane) {
    return new StillImage(plane.width(), plane.height(), 1, 1, plane.copy().data());
  }

  /** Returns the number of bytes that an image takes, if its size is within the limit. */
  static int requireSize(int width, int height, int pixelBytes) throws IOException {
    if (width <= 0 || height <= 0) {
      throw new IOException("its header gives no usable size");
    }
    if ((long) width * height > MAX_BYTES / pixelBytes) {
      throw new IOException(width + "x" + height + " pixels exceed the limit of 1 GiB of samples");
    }
    return width * height * pixelBytes;
  }

  /** Returns the width in pixels. */
  public int width() {
    return width;
  }

  /** Returns the height in pixels. */
  public int height() {
    return height;
  }

  /** Returns the number of samples in a pixel, alpha included. */
  public int channels() {
    return channels;
  }

  /** Returns 1 for grey and 3 for RGB. */
  public int colourChannels() {
    return channels < 3 ? 1 : 3;
  }

  /** Returns whether the last channel is alpha. */
  public boolean hasAlpha() {
    return channels % 2 == 0;
  }

  /** Returns the largest value that a sample can have: 255 or 65535. */
  public int maxValue() {
    return sampleBytes == 1 ? 0xff : 0xffff;
  }

  /** Returns whether this is 8-bit grey without alpha, so that {@link #luma} is a view of it. */
  public boolean isPlainGrey() {
    return channels == 1 && sampleBytes == 1;
  }

  /** Returns a sample of the pixel {@code y * width() + x}. */
  public int get(int pixel, int channel) {
    int index = pixel * channels + channel;
    return sampleBytes == 1
        ? samples[index] & 0xff
        : (samples[2 * index] & 0xff) << 8 | (samples[2 * index + 1] & 0xff);
  }

  /** Returns a sample scaled to 8 bits. */
  public int get8(int pixel, int channel) {
    return sampleBytes == 1 ? get(pixel, channel) : (get(pixel, channel) + 128) / 257;
  }

  /** Sets a sample of the pixel {@code y * width() + x}. */
  public void set(int pixel, int channel, int value) {
    int index = pixel * channels + channel;
    if (sampleBytes == 1) {
      samples[index] = (byte) value;
    } else {
      samples[2 * index] = (byte) (value >> 8);
      samples[2 * index + 1] = (byte) value;
    }
  }

  /** Returns the 8-bit brightness, with BT.601's weights for colour. */
  public Plane luma() {
    return isPlainGrey()
        ? Plane.wrap(samples, 0, width, width, height)
        : ColourPlanes.split(this, 0, maxValue(), 1).get(0);
  }

  /** Returns an independent full-range BT.601 frame, without alpha. */
  public Frame toFrame() {
    Frame frame = Frame.allocate(width, height);
    List<Plane> planes = ColourPlanes.split(this, 0, maxValue(), colourChannels());
    planes.get(0).copyTo(frame.luma());
    if (planes.size() == 1) {
      frame.cb().fill(128);
      frame.cr().fill(128);
    } else {
      halve(planes.get(1), frame.cb());
      halve(planes.get(2), frame.cr());
    }
    return frame;
  }

  /** Returns the PNG chunks, whole, that say how the samples are to be shown. */
  byte[] pngChunks() {
    return pngChunks;
  }

  void setPngChunks(byte[] chunks) {
    pngChunks = chunks;
  }

  int sampleBytes() {
    return sampleBytes;
  }

  byte[] samples() {
    return samples;
  }

  private static void halve(Plane full, Plane half) {
    for (int y = 0; y < half.height(); y++) {
      int below = Math.min(2 * y + 1, full.height() - 1);
      for (int x = 0; x < half.width(); x++) {
        int right = Math.min(2 * x + 1, full.width() - 1);
        int upper = full.get(2 * x, 2 * y) + full.get(right, 2 * y);
        half.set(x, y, (upper + full.get(2 * x, below) + full.get(right, below) + 2) >> 2);
      }
    }
  }
}
