package io.mend264.core;

import java.util.List;

/**
 * A 4:2:0 picture: each chroma plane has half the luma size, rounded up. A monochrome picture has
 * chroma planes of 128.
 *
 * @param luma the brightness samples
 * @param cb the blue-difference samples
 * @param cr the red-difference samples
 */
public record Frame(Plane luma, Plane cb, Plane cr) {
  /** Checks the planes' sizes. */
  public Frame {
    int chromaWidth = (luma.width() + 1) / 2;
    int chromaHeight = (luma.height() + 1) / 2;
    if (cb.width() != chromaWidth
        || cr.width() != chromaWidth
        || cb.height() != chromaHeight
        || cr.height() != chromaHeight) {
      throw new IllegalArgumentException(
          "4:2:0 chroma planes must be " + chromaWidth + "x" + chromaHeight);
    }
  }

  /** Returns a new frame whose samples are all zero. */
  public static Frame allocate(int width, int height) {
    return new Frame(
        Plane.allocate(width, height),
        Plane.allocate((width + 1) / 2, (height + 1) / 2),
        Plane.allocate((width + 1) / 2, (height + 1) / 2));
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
  public List<Plane> planes() {
    return List.of(luma, cb, cr);
  }

  /** Returns an independent frame with the same samples. */
  public Frame copy() {
    return new Frame(luma.copy(), cb.copy(), cr.copy());
  }
}
