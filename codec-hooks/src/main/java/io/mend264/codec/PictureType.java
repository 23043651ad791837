package io.mend264.codec;

/** The most general kind of slice that a picture has. */
public enum PictureType {
  /** Intra only. */
  I,
  /** Predicted from one list of references. */
  P,
  /** Predicted from two lists of references. */
  B,
  /** No slice arrived: the decoder made the picture up. */
  MISSING
}
