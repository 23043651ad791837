package io.mend264.codec.internal.access;

/** How a slice's first macroblock lies to the slices that a picture has already. */
public enum Overlap {
  NONE,
  /** Another slice covers it. */
  INSIDE,
  /** Another slice begins at it. */
  SAME_START
}
