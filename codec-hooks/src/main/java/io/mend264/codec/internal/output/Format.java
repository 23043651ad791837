package io.mend264.codec.internal.output;

import io.mend264.codec.VideoFormat;
import io.mend264.codec.internal.syntax.Sps;
import io.mend264.codec.internal.syntax.Vui;
import io.mend264.core.ChromaFormat;

/** What a sequence parameter set says about its pictures; equal when it says the same. */
record Format(
    int width,
    int height,
    int cropLeft,
    int cropTop,
    boolean isMonochrome,
    int profile,
    int level,
    int referenceFrames,
    int frameRateNumerator,
    int frameRateDenominator,
    int sampleAspectWidth,
    int sampleAspectHeight,
    boolean isFullRange,
    int matrixCoefficients,
    int colourPrimaries,
    int transferCharacteristics,
    ChromaFormat chromaFormat,
    int lumaBitDepth,
    int chromaBitDepth,
    boolean allowsFields)
    implements VideoFormat {

  static Format of(Sps sps) {
    Vui vui = sps.vui;
    return new Format(
        16 * sps.widthInMbs - sps.crop.left() - sps.crop.right(),
        16 * sps.heightInMbs - sps.crop.top() - sps.crop.bottom(),
        sps.crop.left(),
        sps.crop.top(),
        sps.chromaFormatIdc == 0,
        sps.profileIdc,
        sps.levelIdc,
        sps.maxNumRefFrames,
        vui.rateNumerator(),
        vui.rateDenominator(),
        vui.sarWidth(),
        vui.sarHeight(),
        vui.fullRange(),
        vui.matrix(),
        vui.primaries(),
        vui.transfer(),
        sps.chroma,
        sps.lumaDepth,
        sps.chromaDepth,
        !sps.frameMbsOnly);
  }
}
