package io.mend264.codec;

/**
 * The parameters of the sequence that a picture belongs to. Immutable. Only the decoder implements
 * this; methods may be added.
 */
public interface VideoFormat {
  /** Returns the width after cropping. */
  int width();

  /** Returns the height after cropping. */
  int height();

  /** Returns the luma columns cropped at the left; the macroblock grid starts that far outside. */
  int cropLeft();

  /** Returns the luma rows cropped at the top. */
  int cropTop();

  /** Returns whether the stream has no chroma. */
  boolean isMonochrome();

  /** Returns {@code profile_idc}. */
  int profile();

  /** Returns {@code level_idc}, ten times the level. */
  int level();

  /** Returns {@code max_num_ref_frames}. */
  int referenceFrames();

  /** Returns the numerator of the pictures per second, or 0 if the stream does not say. */
  int frameRateNumerator();

  /** Returns the denominator of the pictures per second, or 0 if the stream does not say. */
  int frameRateDenominator();

  /** Returns the width of a sample's aspect ratio, or 0 if the stream does not say. */
  int sampleAspectWidth();

  /** Returns the height of a sample's aspect ratio, or 0 if the stream does not say. */
  int sampleAspectHeight();

  /** Returns whether samples use 0 to 255 and not the video range. */
  boolean isFullRange();

  /** Returns {@code matrix_coefficients} of table E-5: 1 is BT.709, 2 unspecified, 6 BT.601. */
  int matrixCoefficients();
}
