package io.mend264.core.internal.spatial;

/** Estimates one block at a time from a window around it. One thread uses it at a time. */
public interface BlockFiller {
  /** Returns the window that the caller loads before each {@link #fill}. */
  Window window();

  /**
   * Returns estimates for the block, row by row, of which only those of lost samples count. The
   * array is reused by the next call. The window holds at least one known sample, and is unchanged.
   */
  float[] fill();
}
