package io.mend264.codec.internal.picture;

import io.mend264.codec.internal.dsp.Lanes;
import io.mend264.core.Frame;
import io.mend264.core.Plane;

/**
 * The three planes of a picture, each inside a margin that repeats its border. Prediction from
 * outside the picture then only has to clamp a block's position.
 */
public final class Samples {
  /** The luma margin; chroma has half. */
  public static final int MARGIN = 32;

  public final int width;
  public final int height;
  public final byte[] luma;
  public final byte[] cb;
  public final byte[] cr;
  public final int lumaStride;
  public final int chromaStride;

  /** The index of luma sample (0, 0). */
  public final int lumaOrigin;

  /** The index of chroma sample (0, 0). */
  public final int chromaOrigin;

  /** The planes without their margins, before cropping. */
  public final Frame frame;

  /** Allocates the planes of a picture with the given size in macroblocks. */
  public Samples(int columns, int rows) {
    width = 16 * columns;
    height = 16 * rows;
    lumaStride = width + 2 * MARGIN;
    chromaStride = lumaStride / 2;
    lumaOrigin = MARGIN * lumaStride + MARGIN;
    chromaOrigin = MARGIN / 2 * chromaStride + MARGIN / 2;
    luma = new byte[lumaStride * (height + 2 * MARGIN)];
    cb = new byte[luma.length / 4];
    cr = new byte[luma.length / 4];
    frame =
        new Frame(
            Plane.wrap(luma, lumaOrigin, lumaStride, width, height),
            Plane.wrap(cb, chromaOrigin, chromaStride, width / 2, height / 2),
            Plane.wrap(cr, chromaOrigin, chromaStride, width / 2, height / 2));
  }

  /** Returns the index of a macroblock's first luma sample. */
  public int lumaAt(int column, int row) {
    return lumaOrigin + 16 * (row * lumaStride + column);
  }

  /** Returns the index of a macroblock's first chroma sample. */
  public int chromaAt(int column, int row) {
    return chromaOrigin + 8 * (row * chromaStride + column);
  }

  /** Fills the margins that belong to the luma lines from {@code from} up to {@code to}. */
  public void extendBorders(int from, int to) {
    extend(frame.luma(), MARGIN, from, to);
    extend(frame.cb(), MARGIN / 2, from / 2, to / 2);
    extend(frame.cr(), MARGIN / 2, from / 2, to / 2);
  }

  private static void extend(Plane plane, int margin, int from, int to) {
    byte[] data = plane.data();
    int stride = plane.stride();
    for (int y = from; y < to; y++) {
      int start = plane.offset() + y * stride;
      int end = start + plane.width();
      long left = (data[start] & 0xff) * Lanes.BYTES;
      long right = (data[end - 1] & 0xff) * Lanes.BYTES;
      for (int x = 0; x < margin; x += 8) {
        Lanes.store8(data, start - margin + x, left);
        Lanes.store8(data, end + x, right);
      }
    }
    int top = plane.offset() - margin;
    int bottom = top + (plane.height() - 1) * stride;
    for (int y = 1; from == 0 && y <= margin; y++) {
      System.arraycopy(data, top, data, top - y * stride, stride);
    }
    for (int y = 1; to == plane.height() && y <= margin; y++) {
      System.arraycopy(data, bottom, data, bottom + y * stride, stride);
    }
  }
}
