package io.mend264.core.internal.temporal;

import io.mend264.core.SampleFrame;
import io.mend264.core.SamplePlane;

/** Where a macroblock lies in one plane of a frame. */
record BlockShape(SamplePlane plane, int x, int y, int width, int height) {
  /** Locates a macroblock in plane 0 (luma), 1 or 2. */
  static BlockShape of(SampleFrame frame, int index, int column, int row) {
    int width = index == 0 ? 16 : 16 >> frame.chroma().shiftX();
    int height = index == 0 ? 16 : 16 >> frame.chroma().shiftY();
    return new BlockShape(
        DamagedScene.plane(frame, index), column * width, row * height, width, height);
  }

  int area() {
    return width * height;
  }

  /** Returns the macroblock's samples as a view. */
  SamplePlane view() {
    return plane.crop(x, y, width, height);
  }

  void load(float[] tile) {
    SampleTiles.load(plane, x, y, width, height, tile);
  }

  void store(float[] tile) {
    SampleTiles.store(tile, plane, x, y, width, height);
  }
}
