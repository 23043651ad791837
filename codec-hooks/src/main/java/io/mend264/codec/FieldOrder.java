package io.mend264.codec;

/** Whether a picture's rows were taken at one time or at two, and in which order. */
public enum FieldOrder {
  /** All rows belong to one moment. */
  PROGRESSIVE,
  /** The even rows, counted from 0, come first. */
  TOP_FIRST,
  /** The odd rows come first. */
  BOTTOM_FIRST
}
