package io.mend264.codec;

import io.mend264.core.ChromaFormat;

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

  /** Returns whether samples use all their values and not the video range. */
  boolean isFullRange();

  /**
   * Returns {@code matrix_coefficients} of table E-5: 1 is BT.709, 2 unspecified, 6 BT.601, and 0
   * is RGB.
   */
  int matrixCoefficients();

  /** Returns {@code colour_primaries} of table E-3, which is 2 if the stream does not say. */
  int colourPrimaries();

  /**
   * Returns {@code transfer_characteristics} of table E-4, which is 2 if the stream does not say.
   */
  int transferCharacteristics();

  /** Returns the chroma format of {@link DecodedPicture#samples}. */
  ChromaFormat chromaFormat();

  /** Returns the bits of a luma sample, from 8 to 14. */
  int lumaBitDepth();

  /** Returns the bits of a chroma sample; in monochrome video, those of luma. */
  int chromaBitDepth();

  /**
   * Returns whether the sequence may code fields. {@link DecodedPicture#fieldOrder} tells whether a
   * picture is interlaced.
   */
  boolean allowsFields();
}
