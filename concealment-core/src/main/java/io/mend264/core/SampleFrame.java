package io.mend264.core;

import java.util.List;

/**
 * A picture of any chroma format and bit depth. Either all of its planes are {@linkplain
 * SamplePlane#isWide wide} or none is, even where one of them has only 8 bits.
 *
 * @param chroma the size of the chroma planes relative to luma
 * @param luma the brightness samples, or green
 * @param cb the blue-difference samples, or blue
 * @param cr the red-difference samples, or red
 */
public record SampleFrame(ChromaFormat chroma, SamplePlane luma, SamplePlane cb, SamplePlane cr) {
  /** Checks the planes' sizes and storage. */
  public SampleFrame {
    int width = chroma.chromaWidth(luma.width());
    int height = chroma.chromaHeight(luma.height());
    if (cb.width() != width
        || cr.width() != width
        || cb.height() != height
        || cr.height() != height) {
      throw new IllegalArgumentException(
          chroma.label() + " chroma planes must be " + width + "x" + height);
    }
    if (cb.isWide() != luma.isWide() || cr.isWide() != luma.isWide()) {
      throw new IllegalArgumentException("the planes must be all of bytes or all of shorts");
    }
  }

  /** Returns a view of the samples of an 8-bit 4:2:0 frame. */
  public static SampleFrame of(Frame frame) {
    return new SampleFrame(
        ChromaFormat.YUV420,
        SamplePlane.of(frame.luma()),
        SamplePlane.of(frame.cb()),
        SamplePlane.of(frame.cr()));
  }

  /** Returns a new frame whose samples are all zero. */
  public static SampleFrame allocate(
      int width, int height, ChromaFormat chroma, int lumaDepth, int chromaDepth) {
    boolean wide = lumaDepth != 8 || chromaDepth != 8;
    int chromaWidth = chroma.chromaWidth(width);
    int chromaHeight = chroma.chromaHeight(height);
    return new SampleFrame(
        chroma,
        SamplePlane.allocate(width, height, lumaDepth, wide),
        SamplePlane.allocate(chromaWidth, chromaHeight, chromaDepth, wide),
        SamplePlane.allocate(chromaWidth, chromaHeight, chromaDepth, wide));
  }

  /** Returns the width in luma samples. */
  public int width() {
    return luma.width();
  }

  /** Returns the height in luma samples. */
  public int height() {
    return luma.height();
  }

  /** Returns luma, Cb and Cr, in that order. */
  public List<SamplePlane> planes() {
    return List.of(luma, cb, cr);
  }

  /** Returns a view of a part of this frame, given in luma samples. */
  public SampleFrame crop(int x, int y, int width, int height) {
    int chromaX = x >> chroma.shiftX();
    int chromaY = y >> chroma.shiftY();
    int chromaWidth = chroma.chromaWidth(width);
    int chromaHeight = chroma.chromaHeight(height);
    return new SampleFrame(
        chroma,
        luma.crop(x, y, width, height),
        cb.crop(chromaX, chromaY, chromaWidth, chromaHeight),
        cr.crop(chromaX, chromaY, chromaWidth, chromaHeight));
  }

  /**
   * Returns a view of the top field (parity 0) or of the bottom field (parity 1).
   *
   * @throws IllegalArgumentException if the chroma rows do not divide between the fields as luma's
   *     do
   */
  public SampleFrame field(int parity) {
    return new SampleFrame(chroma, luma.field(parity), cb.field(parity), cr.field(parity));
  }

  /** Returns an independent frame with the same samples. */
  public SampleFrame copy() {
    return new SampleFrame(chroma, luma.copy(), cb.copy(), cr.copy());
  }

  /** Returns whether this is 8-bit 4:2:0 or monochrome, so that {@link #toFrame} copies nothing. */
  public boolean isFrame() {
    return !luma.isWide() && chroma.shiftY() == 1;
  }

  /**
   * Returns the picture as 8-bit 4:2:0: a view of the same samples if {@link #isFrame}, and
   * otherwise a new frame with rounded samples and averaged chroma.
   */
  public Frame toFrame() {
    if (isFrame()) {
      return new Frame(luma.asPlane(), cb.asPlane(), cr.asPlane());
    }
    Frame frame = Frame.allocate(width(), height());
    luma.copyTo(SamplePlane.of(frame.luma()));
    shrink(cb, frame.cb());
    shrink(cr, frame.cr());
    return frame;
  }

  private void shrink(SamplePlane from, Plane to) {
    int stepX = 1 - chroma.shiftX();
    int stepY = 1 - chroma.shiftY();
    int shift = from.bitDepth() - 6;
    for (int y = 0; y < to.height(); y++) {
      int top = y << stepY;
      int bottom = Math.min(top + stepY, from.height() - 1);
      for (int x = 0; x < to.width(); x++) {
        int left = x << stepX;
        int right = Math.min(left + stepX, from.width() - 1);
        int sum =
            from.get(left, top)
                + from.get(right, top)
                + from.get(left, bottom)
                + from.get(right, bottom);
        to.set(x, y, Math.min(255, (sum + (1 << (shift - 1))) >> shift));
      }
    }
  }
}
