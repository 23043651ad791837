package io.mend264.core;

/** How lost macroblocks are filled from other pictures. */
public enum TemporalMethod {
  /** Never: the spatial method is the only one. */
  OFF,
  /** The baseline that copies the same place from the nearest reference picture. */
  COPY,
  /** The baseline that takes the neighbours' vector that fits best at the macroblock's border. */
  BOUNDARY_MATCHING,
  /** Recovers motion, blends candidates, and leaves to the spatial method what does not match. */
  ADAPTIVE
}
