package io.mend264.streams.internal.encode;

import io.mend264.codec.NalUnit;
import io.mend264.codec.internal.syntax.Sps;
import io.mend264.streams.internal.raw.UnitShapes;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import org.jcodec.codecs.h264.io.model.AspectRatio;
import org.jcodec.codecs.h264.io.model.SeqParameterSet;
import org.jcodec.codecs.h264.io.model.VUIParameters;
import org.jcodec.common.model.ColorSpace;

/** The parameter sets and slice headers of one sequence. */
final class Headers {
  /** Level 3.0, the lowest that is used, allows vectors of this many whole samples. */
  static final int MAX_VECTOR = 255;

  private static final int FRAME_NUM_BITS = 8;
  private static final int IDR_IDS = 16;
  private static final int ALL_P = 5;
  private static final int ALL_I = 7;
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

  /**
   * Where a picture stands in its sequence.
   *
   * @param sinceIdr the pictures since the last IDR picture, so 0 for one itself
   * @param idrCount the IDR pictures before that one
   */
  record Place(long sinceIdr, long idrCount) {
    boolean isIdr() {
      return sinceIdr == 0;
    }
  }

  Headers(EncoderSettings settings, int width, int height) {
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

  NalUnit sequenceParameters() {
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
    sps.vuiParams = usability(settings.display());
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

  private static VUIParameters usability(DisplayInfo display) {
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
    vui.colourDescriptionPresentFlag =
        display.matrix() > 0 && display.matrix() != DisplayInfo.UNSPECIFIED;
    vui.videoSignalTypePresentFlag = display.fullRange() || vui.colourDescriptionPresentFlag;
    vui.videoFormat = UNSPECIFIED_VIDEO_FORMAT;
    vui.videoFullRangeFlag = display.fullRange();
    vui.colourPrimaries = DisplayInfo.UNSPECIFIED;
    vui.transferCharacteristics = DisplayInfo.UNSPECIFIED;
    vui.matrixCoefficients = display.matrix();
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

  /** Writes 7.3.2.2 itself, because JCodec's writer overruns an explicit group map. */
  NalUnit pictureParameters() {
    UnitWriter out = new UnitWriter(64 + columns * rows);
    out.begin(UnitShapes.PPS);
    out.ue(0); // pic_parameter_set_id
    out.ue(0); // seq_parameter_set_id
    out.flag(false); // entropy_coding_mode_flag
    out.flag(false); // bottom_field_pic_order_in_frame_present_flag
    writeSliceGroups(out, settings.groups());
    out.ue(0); // num_ref_idx_l0_default_active_minus1
    out.ue(0); // num_ref_idx_l1_default_active_minus1
    out.flag(false); // weighted_pred_flag
    out.put(0, 2); // weighted_bipred_idc
    out.se(settings.qp() - 26);
    out.se(0); // pic_init_qs_minus26
    out.se(0); // chroma_qp_index_offset
    out.flag(!settings.deblocks()); // deblocking_filter_control_present_flag
    out.flag(settings.constrainedIntra());
    out.flag(false); // redundant_pic_cnt_present_flag
    return out.finish();
  }

  private void writeSliceGroups(BitSink out, SliceGroups groups) {
    out.ue(groups.count() - 1);
    if (groups.count() == 1) {
      return;
    }
    out.ue(groups.mapType());
    if (groups.mapType() == SliceGroups.INTERLEAVED) {
      for (int group = 0; group < groups.count(); group++) {
        out.ue(columns - 1); // run_length_minus1
      }
    } else if (groups.mapType() == SliceGroups.EXPLICIT) {
      out.ue(columns * rows - 1);
      int bits = Integer.SIZE - Integer.numberOfLeadingZeros(groups.count() - 1);
      for (int group : groups.map(columns, rows)) {
        out.put(group, bits);
      }
    }
  }

  /** Starts a slice's unit with its header (7.3.3). */
  void beginSlice(UnitWriter out, Place place, int firstMacroblock) {
    out.begin(place.isIdr() ? UnitShapes.IDR_SLICE : UnitShapes.SLICE);
    out.ue(firstMacroblock);
    out.ue(place.isIdr() ? ALL_I : ALL_P);
    out.ue(0); // pic_parameter_set_id
    out.put((int) (place.sinceIdr() % (1 << FRAME_NUM_BITS)), FRAME_NUM_BITS);
    if (place.isIdr()) {
      out.ue((int) (place.idrCount() % IDR_IDS));
      out.flag(false); // no_output_of_prior_pics_flag
      out.flag(false); // long_term_reference_flag
    } else {
      out.flag(false); // num_ref_idx_active_override_flag
      out.flag(false); // ref_pic_list_modification_flag_l0
      out.flag(false); // adaptive_ref_pic_marking_mode_flag
    }
    out.se(0); // slice_qp_delta
    if (!settings.deblocks()) {
      out.ue(1); // disable_deblocking_filter_idc
    }
  }
}
