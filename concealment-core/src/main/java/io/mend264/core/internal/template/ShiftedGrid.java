package io.mend264.core.internal.template;

import io.mend264.core.internal.spatial.Window;
import java.util.Arrays;

/**
 * The known samples of a window, kept once for each point of a template's shape and shifted by that
 * point. A template is then compared with every place at once by loops in which all arrays share
 * one index, which the JIT vectorises. Unknown samples hold a value so large that any place whose
 * template would need one fails to match, and unknown columns keep the rows apart.
 */
final class ShiftedGrid {
  final int stride;

  /** For each point of the shape, its distance in the grid from the template's origin. */
  private final int[] offsets;

  /** For each point of the shape and each place, the sample at that point of that place. */
  final int[][] views;

  private final Window window;
  private final int unknown;
  private final int padding;
  private final int[] padded;
  private final int[] filled;

  /** Makes a grid for a shape, given as x and y of each point, none beyond {@code radius}. */
  ShiftedGrid(Window window, int[][] shape, int radius, int unknown) {
    this.window = window;
    this.unknown = unknown;
    stride = window.side + radius;
    padding = radius * stride + radius;
    int places = stride * window.side;
    padded = new int[places + 2 * padding];
    filled = new int[padded.length];
    views = new int[shape.length][places];
    offsets = new int[shape.length];
    for (int point = 0; point < shape.length; point++) {
      offsets[point] = shape[point][1] * stride + shape[point][0];
    }
  }

  int places() {
    return views[0].length;
  }

  /** Returns a place's number, from coordinates whose origin is the block's first sample. */
  int place(int x, int y) {
    return (y + window.margin) * stride + x + window.margin;
  }

  /** Takes the window's known samples. */
  void load() {
    Arrays.fill(padded, unknown);
    for (int y = 0; y < window.side; y++) {
      for (int x = 0; x < window.side; x++) {
        if (window.isKnown(y * window.side + x)) {
          padded[padding + y * stride + x] = window.samples[y * window.side + x];
        }
      }
    }
    for (int point = 0; point < views.length; point++) {
      System.arraycopy(padded, padding + offsets[point], views[point], 0, places());
    }
    reset();
  }

  /** Forgets what was {@link #set}. */
  void reset() {
    System.arraycopy(padded, 0, filled, 0, padded.length);
  }

  /** Makes a sample known both as context and as a source. */
  void setSource(int place, int value) {
    set(place, value);
    for (int point = 0; point < views.length; point++) {
      int origin = place - offsets[point];
      if (origin >= 0 && origin < views[point].length) {
        views[point][origin] = value;
      }
    }
  }

  /** Makes a sample known as context only. */
  void set(int place, int value) {
    filled[padding + place] = value;
  }

  /** Returns the context's sample at a point of a place. */
  int sample(int point, int place) {
    return filled[padding + place + offsets[point]];
  }

  /** Returns whether the context has a sample at a point of a place. */
  boolean isKnown(int point, int place) {
    return sample(point, place) != unknown;
  }

  /** Returns whether a point of a place may be copied from. */
  boolean isSource(int point, int place) {
    return views[point][place] != unknown;
  }
}
