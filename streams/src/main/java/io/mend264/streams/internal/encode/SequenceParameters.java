package io.mend264.streams.internal.encode;

import io.mend264.codec.NalUnit;
import io.mend264.codec.internal.syntax.Sps;
import io.mend264.streams.internal.raw.UnitShapes;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.stream.IntStream;
import org.jcodec.codecs.h264.io.model.AspectRatio;
import org.jcodec.codecs.h264.io.model.SeqParameterSet;
import org.jcodec.codecs.h264.io.model.VUIParameters;
import org.jcodec.common.model.ColorSpace;

/** The sequence parameter set of a stream that the encoder begins itself. */
final class SequenceParameters {
  private static final int FRAME_NUM_BITS = 8;
  private static final int MAX_ASPECT = 0xffff;
  private static final int UNSPECIFIED_VIDEO_FORMAT = 5;

  /** From table A-1: level_idc, MaxFS and MaxMBPS. */
  private static final int[][] LEVELS = {
    {30, 1620, 40_500}, {31, 3600, 108_000}, {32, 5120, 216_000}, {41, 8192, 245_760},
    {42, 8704, 522_240}, {50, 22_080, 589_824}, {51, 36_864, 983_040}, {52, 36_864, 2_073_600},
    {60, 139_264, 4_177_920}, {61, 139_264, 8_355_840}, {62, 139_264, 16_711_680}
  };

  final int columns;
  final int rows;
  private final EncoderSettings settings;
  final int width;
  final int height;

  SequenceParameters(EncoderSettings settings, int width, int height) {
    this.settings = settings;
    this.width = width;
    this.height = height;
    columns = (width + 15) / 16;
    rows = (height + 15) / 16;
    if (Math.max(columns, rows) > Sps.MAX_SIDE || columns * rows > Sps.MAX_MACROBLOCKS) {
      throw new IllegalArgumentException(
          width + "x" + height + " is larger than any H.264 level allows; scale it down");
    }
  }

  NalUnit toUnit() {
    SeqParameterSet sps = new SeqParameterSet();
    sps.profileIdc = Sps.BASELINE;
    sps.constraintSet0Flag = true;
    // Constrained Baseline, which every player has, excludes FMO.
    sps.constraintSet1Flag = settings.groups().count() == 1;
    sps.levelIdc = level();
    sps.chromaFormatIdc = ColorSpace.YUV420J;
    sps.log2MaxFrameNumMinus4 = FRAME_NUM_BITS - 4;
    sps.picOrderCntType = 2;
    sps.numRefFrames = 1;
    sps.picWidthInMbsMinus1 = columns - 1;
    sps.picHeightInMapUnitsMinus1 = rows - 1;
    sps.frameMbsOnlyFlag = true;
    sps.direct8x8InferenceFlag = true;
    sps.frameCropRightOffset = (16 * columns - width) / 2;
    sps.frameCropBottomOffset = (16 * rows - height) / 2;
    sps.frameCroppingFlag = sps.frameCropRightOffset + sps.frameCropBottomOffset > 0;
    sps.vuiParams = usability();
    ByteBuffer raw = ByteBuffer.allocate(128).put((byte) (0x60 | UnitShapes.SPS));
    sps.write(raw);
    return UnitWriter.escape(raw.array(), raw.position());
  }

  private int level() {
    double rate = columns * rows * settings.display().picturesPerSecond();
    int side = Math.max(columns, rows);
    for (int[] level : LEVELS) {
      if (columns * rows <= level[1] && side * side <= 8 * level[1] && rate <= level[2]) {
        return level[0];
      }
    }
    return LEVELS[LEVELS.length - 1][0];
  }

  private VUIParameters usability() {
    DisplayInfo display = settings.display();
    VUIParameters vui = new VUIParameters();
    if (display.hasAspect()) {
      int common =
          BigInteger.valueOf(display.aspectWidth())
              .gcd(BigInteger.valueOf(display.aspectHeight()))
              .intValue();
      vui.aspectRatio = AspectRatio.Extended_SAR;
      vui.sarWidth = display.aspectWidth() / common;
      vui.sarHeight = display.aspectHeight() / common;
      vui.aspectRatioInfoPresentFlag = Math.max(vui.sarWidth, vui.sarHeight) <= MAX_ASPECT;
    }
    // Matrix 0 means RGB, which 4:2:0 cannot be.
    vui.matrixCoefficients = display.matrix() > 0 ? display.matrix() : DisplayInfo.UNSPECIFIED;
    vui.colourPrimaries = settings.primaries();
    vui.transferCharacteristics = settings.transfer();
    vui.colourDescriptionPresentFlag =
        IntStream.of(vui.matrixCoefficients, vui.colourPrimaries, vui.transferCharacteristics)
            .anyMatch(code -> code != DisplayInfo.UNSPECIFIED);
    vui.videoSignalTypePresentFlag = display.fullRange() || vui.colourDescriptionPresentFlag;
    vui.videoFormat = UNSPECIFIED_VIDEO_FORMAT;
    vui.videoFullRangeFlag = display.fullRange();
    vui.timingInfoPresentFlag = display.hasRate();
    vui.numUnitsInTick = display.rateDenominator();
    vui.timeScale = 2 * display.rateNumerator(); // a tick is a field, and the value is unsigned
    vui.bitstreamRestriction = new VUIParameters.BitstreamRestriction();
    vui.bitstreamRestriction.motionVectorsOverPicBoundariesFlag = true;
    vui.bitstreamRestriction.log2MaxMvLengthHorizontal = 11;
    vui.bitstreamRestriction.log2MaxMvLengthVertical = 11;
    vui.bitstreamRestriction.maxDecFrameBuffering = 1;
    return vui;
  }
}
