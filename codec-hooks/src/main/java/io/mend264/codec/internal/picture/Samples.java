package io.mend264.codec.internal.picture;

import io.mend264.codec.internal.dsp.Lanes;
import io.mend264.codec.internal.dsp.Surface;
import io.mend264.core.ChromaFormat;
import io.mend264.core.Frame;
import io.mend264.core.Plane;
import io.mend264.core.SampleFrame;
import io.mend264.core.SamplePlane;
import java.util.Arrays;

/**
 * The three planes of a frame or field. A frame's planes lie inside a margin that repeats their
 * border, so prediction from outside the picture only has to clamp a block's position. A field
 * shares its frame's margins, which are right for it only at the sides.
 */
public final class Samples {
  /** The luma margin; chroma's is subsampled as chroma is. */
  public static final int MARGIN = 32;

  /** The parity of a frame. */
  public static final int FRAME = -1;

  /** Vector kernels may read this far past the margin's end. */
  private static final int SLACK = 64;

  public final int width;
  public final int height;

  /** 0 for a top field, 1 for a bottom field, or {@link #FRAME}. */
  public final int parity;

  /** The planes without their margins, before cropping. */
  public final SampleFrame view;

  /** Luma, Cb and Cr. */
  public final Surface[] planes;

  /** The arrays of 8-bit planes; empty for wide ones. */
  public final byte[] luma;

  public final byte[] cb;
  public final byte[] cr;
  public final int lumaStride;
  public final int chromaStride;

  /** The index of luma sample (0, 0). */
  public final int lumaOrigin;

  /** The index of chroma sample (0, 0). */
  public final int chromaOrigin;

  /** The width of a macroblock's chroma. */
  public final int chromaWidth;

  /** The height of a macroblock's chroma. */
  public final int chromaHeight;

  private final boolean monochrome;

  /** Allocates the planes of an 8-bit 4:2:0 frame with the given size in macroblocks. */
  public Samples(int columns, int rows) {
    this(FrameLayout.basic(columns, rows));
  }

  /** Allocates the planes of a frame. */
  public Samples(FrameLayout layout) {
    this(
        withChroma(
            layout, layout.chroma(), allocate(layout, ChromaFormat.YUV444, layout.lumaDepth())),
        FRAME);
  }

  private Samples(SampleFrame view, int parity) {
    this.view = view;
    this.parity = parity;
    monochrome = view.chroma() == ChromaFormat.MONOCHROME;
    width = view.width();
    height = view.height();
    planes =
        new Surface[] {new Surface(view.luma()), new Surface(view.cb()), new Surface(view.cr())};
    luma = planes[0].bytes;
    cb = planes[1].bytes;
    cr = planes[2].bytes;
    lumaStride = planes[0].stride;
    chromaStride = planes[1].stride;
    lumaOrigin = planes[0].origin;
    chromaOrigin = planes[1].origin;
    chromaWidth = view.chroma().chromaWidth(16);
    chromaHeight = view.chroma().chromaHeight(16);
  }

  private static SampleFrame withChroma(FrameLayout layout, ChromaFormat chroma, SamplePlane luma) {
    int depth = layout.chromaDepth();
    return new SampleFrame(
        chroma, luma, allocate(layout, chroma, depth), allocate(layout, chroma, depth));
  }

  private static SamplePlane allocate(FrameLayout layout, ChromaFormat scale, int depth) {
    int width = scale.chromaWidth(16 * layout.columns());
    int height = scale.chromaHeight(16 * layout.rows());
    int stride = width + 2 * scale.chromaWidth(MARGIN);
    int origin = scale.chromaHeight(MARGIN) * stride + scale.chromaWidth(MARGIN);
    int size = stride * (height + 2 * scale.chromaHeight(MARGIN)) + SLACK;
    return layout.isWide()
        ? SamplePlane.wrap(new short[size], depth, origin, stride, width, height)
        : SamplePlane.of(Plane.wrap(new byte[size], origin, stride, width, height));
  }

  /** Returns a view of one field of this frame. */
  Samples field(int fieldParity) {
    return new Samples(view.field(fieldParity), fieldParity);
  }

  /** Returns one plane of this frame as a monochrome frame. */
  Samples plane(FrameLayout layout, int plane) {
    return new Samples(
        withChroma(layout, ChromaFormat.MONOCHROME, view.planes().get(plane)), FRAME);
  }

  /** Returns the planes as 8-bit 4:2:0: a view if that is their format, and otherwise a copy. */
  public Frame frame() {
    return view.toFrame();
  }

  /** Returns whether chroma is not coded. */
  public boolean isMonochrome() {
    return monochrome;
  }

  /** Returns the index of a macroblock's first luma sample. */
  public int lumaAt(int column, int row) {
    return lumaOrigin + 16 * (row * lumaStride + column);
  }

  /** Returns the index of a macroblock's first chroma sample. */
  public int chromaAt(int column, int row) {
    return chromaOrigin + chromaHeight * row * chromaStride + chromaWidth * column;
  }

  /** Sets the planes from the given one on to mid-grey. */
  public void fillGrey(int firstPlane) {
    for (SamplePlane plane : view.planes().subList(firstPlane, 3)) {
      plane.fill(1 << (plane.bitDepth() - 1));
    }
  }

  /** Fills the margins that belong to the luma lines from {@code from} up to {@code to}. */
  public void extendBorders(int from, int to) {
    for (int index = 0; index < 3; index++) {
      Surface plane = planes[index];
      int marginX = index == 0 ? MARGIN : MARGIN * chromaWidth / 16;
      int marginY = index == 0 ? MARGIN : MARGIN * chromaHeight / 16;
      for (int y = from * marginY / MARGIN; y < to * marginY / MARGIN; y++) {
        extendRow(plane, plane.at(0, y), marginX);
      }
      int frameStride = parity == FRAME ? plane.stride : plane.stride / 2;
      if (from == 0 && to > 0 && parity != 1) {
        repeatRow(plane, plane.at(-marginX, 0), -frameStride, marginY);
      }
      if (to == height && parity != 0) {
        repeatRow(plane, plane.at(-marginX, plane.height - 1), frameStride, marginY);
      }
    }
  }

  private static void extendRow(Surface plane, int start, int margin) {
    int end = start + plane.width;
    if (plane.wide) {
      Arrays.fill(plane.shorts, start - margin, start, plane.shorts[start]);
      Arrays.fill(plane.shorts, end, end + margin, plane.shorts[end - 1]);
      return;
    }
    long left = plane.get(start) * Lanes.BYTES;
    long right = plane.get(end - 1) * Lanes.BYTES;
    for (int x = 0; x < margin; x += 8) {
      Lanes.store8(plane.bytes, start - margin + x, left);
      Lanes.store8(plane.bytes, end + x, right);
    }
  }

  private static void repeatRow(Surface plane, int row, int step, int count) {
    for (int y = 1; y <= count; y++) {
      plane.copy(row, plane, row + y * step, Math.abs(step));
    }
  }
}
