package io.mend264.codec.internal.syntax;

/** How a slice that was parsed on trial fits its parameter sets. */
public enum SliceFit {
  FAULTY,
  INTACT,
  /** Intact, and ends exactly where the picture does. */
  COMPLETES_PICTURE
}
