package io.mend264.codec.internal.syntax;

import io.mend264.codec.PictureType;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A slice header (7.3.3), with the NAL unit header before it. */
public final class SliceHeader {
  /** No valid header is longer than this many bytes. */
  public static final int MAX_SIZE = 2048;

  private static final PictureType[] TYPES = {
    PictureType.P, PictureType.B, PictureType.I, PictureType.P, PictureType.I
  };

  public final Parameters parameters;
  public final boolean idr;
  public final boolean reference;

  /** The raster address of the first macroblock, within its field or frame. */
  public final int firstMb;

  public final PictureType type;

  /** Whether this is an SP or SI slice. */
  public final boolean switching;

  public final int frameNum;
  public final boolean fieldPic;
  public final boolean bottomField;

  /** MbaffFrameFlag. */
  public final boolean mbaff;

  /** {@code colour_plane_id}, which is 0 unless planes are coded separately. */
  public final int colourPlane;

  public final int idrPicId;
  public final int pocLsb;

  /** {@code delta_pic_order_cnt[0]}. */
  public final int deltaPoc;

  /** {@code delta_pic_order_cnt_bottom} or {@code delta_pic_order_cnt[1]}. */
  public final int deltaPocBottom;

  public final boolean redundant;
  public final int redundantCount;
  public final boolean directSpatial;

  /** The length of each reference list. */
  public final int[] referenceCounts = new int[2];

  public final List<List<Modification>> modifications;
  public final @Nullable WeightTable weights;
  public final Marking marking;
  public final int cabacInitIdc;

  /** SliceQPy, which is negative for the finest steps of deep video. */
  public final int qp;

  /** QSy of an SP or SI slice. */
  public final int qs;

  /** {@code sp_for_switch_flag}. */
  public final boolean forSwitch;

  public final int disableDeblockingIdc;
  public final int alphaOffset;
  public final int betaOffset;
  public final int changeCycle;

  /** {@code slice_id} if this is the header of data partition A, and otherwise -1. */
  public final int sliceId;

  /** The bit at which {@code frame_num} starts. */
  public final int frameNumPosition;

  /** The bit at which {@code pic_order_cnt_lsb} starts, if there is one. */
  public final int pocLsbPosition;

  /** The bit at which the slice data starts. */
  public final int dataPosition;

  /**
   * One step of a reference list modification (7.3.3.1).
   *
   * @param value the long-term picture number, or the signed difference of picture numbers
   */
  public record Modification(boolean longTerm, int value) {}

  /** Returns the {@code pic_parameter_set_id} of a slice. */
  public static int ppsId(Rbsp in) {
    in.seek(8);
    in.ue("first_mb_in_slice", Sps.MAX_MACROBLOCKS - 1);
    in.ue("slice_type", 9);
    return in.ue("pic_parameter_set_id", 255);
  }

  /**
   * Reads a header under the parameter sets that it names.
   *
   * @throws SyntaxException if it is damaged
   */
  public SliceHeader(Rbsp in, Parameters parameters) {
    Sps sps = parameters.sps;
    Pps pps = parameters.pps;
    this.parameters = parameters;
    idr = (in.headerByte() & 0x1f) == 5;
    reference = (in.headerByte() & 0x60) != 0;
    in.seek(8);
    int first = in.ue("first_mb_in_slice", sps.macroblocks() - 1);
    int sliceType = in.ue("slice_type", 9) % 5;
    type = TYPES[sliceType];
    switching = sliceType > 2;
    in.ue(); // pic_parameter_set_id
    colourPlane =
        sps.separatePlanes ? SyntaxException.check("colour_plane_id", in.bits(2), 0, 2) : 0;
    frameNumPosition = in.position();
    frameNum = in.bits(sps.log2MaxFrameNum);
    if (idr && (type != PictureType.I || !reference)) {
      throw new SyntaxException("an IDR slice is not an intra reference");
    }
    if (switching ? sps.profileIdc != Sps.EXTENDED : isB() && sps.profileIdc == Sps.BASELINE) {
      throw new SyntaxException("the slice type is outside the profile");
    }
    fieldPic = !sps.frameMbsOnly && in.flag();
    bottomField = fieldPic && in.flag();
    mbaff = sps.mbaff && !fieldPic;
    if (fieldPic || mbaff) {
      SyntaxException.check("first_mb_in_slice", first, 0, sps.macroblocks() / 2 - 1);
    }
    firstMb = mbaff ? MacroblockOrder.pairedAddress(2 * first, sps.widthInMbs) : first;
    idrPicId = idr ? in.ue("idr_pic_id", 65_535) : 0;
    pocLsbPosition = in.position();
    pocLsb = in.bits(sps.poc.log2MaxLsb);
    boolean hasDelta = sps.poc.type == 1 && !sps.poc.deltaAlwaysZero;
    deltaPoc = hasDelta ? in.se() : 0;
    boolean hasBottom = pps.bottomFieldPicOrderPresent && !fieldPic;
    deltaPocBottom = hasBottom && (hasDelta || sps.poc.type == 0) ? in.se() : 0;
    redundantCount = pps.redundantPicCntPresent ? in.ue("redundant_pic_cnt", 127) : 0;
    redundant = redundantCount > 0;
    directSpatial = isB() && in.flag();
    readReferenceCounts(in, pps);
    modifications = List.of(readModifications(in, 0), readModifications(in, 1));
    boolean weighted =
        isB() ? pps.weightedBipredIdc == 1 : type == PictureType.P && pps.weightedPred;
    weights = weighted ? new WeightTable(in, referenceCounts, sps.chromaArrayType != 0) : null;
    marking = reference ? Marking.read(in, idr, fieldPic, sps) : Marking.SLIDING_WINDOW;
    cabacInitIdc = pps.cabac && type != PictureType.I ? in.ue("cabac_init_idc", 2) : 0;
    qp =
        SyntaxException.check(
            "the slice's quantiser", pps.picInitQp + in.se(), -sps.lumaQpOffset(), 51);
    forSwitch = switching && type == PictureType.P && in.flag();
    qs =
        switching ? pps.picInitQs + in.se("slice_qs_delta", -pps.picInitQs, 51 - pps.picInitQs) : 0;
    disableDeblockingIdc =
        pps.deblockingControlPresent ? in.ue("disable_deblocking_filter_idc", 2) : 0;
    boolean hasOffsets = pps.deblockingControlPresent && disableDeblockingIdc != 1;
    alphaOffset = hasOffsets ? 2 * in.se("slice_alpha_c0_offset_div2", -6, 6) : 0;
    betaOffset = hasOffsets ? 2 * in.se("slice_beta_offset_div2", -6, 6) : 0;
    changeCycle = pps.sliceGroups.readChangeCycle(in, sps);
    sliceId = (in.headerByte() & 0x1f) == 2 ? in.ue("slice_id", sps.macroblocks() - 1) : -1;
    dataPosition = in.position();
    if (dataPosition > in.size()) {
      throw new SyntaxException("the slice header ends too early");
    }
  }

  private void readReferenceCounts(Rbsp in, Pps pps) {
    int lists = isB() ? 2 : type == PictureType.P ? 1 : 0;
    boolean overridden = lists > 0 && in.flag();
    for (int list = 0; list < lists; list++) {
      referenceCounts[list] =
          overridden ? in.ue("num_ref_idx_active_minus1", 31) + 1 : pps.numRefIdxDefault[list];
      SyntaxException.check(
          "the length of a reference list", referenceCounts[list], 1, mbaff ? 16 : 32);
    }
  }

  private List<Modification> readModifications(Rbsp in, int list) {
    if (referenceCounts[list] == 0 || !in.flag()) {
      return List.of();
    }
    List<Modification> steps = new ArrayList<>();
    int maxPicNum = parameters.sps.maxFrameNum() * (fieldPic ? 2 : 1);
    while (true) {
      int idc = in.ue("modification_of_pic_nums_idc", 3);
      if (idc == 3) {
        return steps;
      }
      if (steps.size() == referenceCounts[list]) {
        throw new SyntaxException("a reference list has more modifications than entries");
      }
      if (idc == 2) {
        steps.add(new Modification(true, in.ue("long_term_pic_num", 31)));
      } else {
        int difference = in.ue("abs_diff_pic_num_minus1", maxPicNum - 1) + 1;
        steps.add(new Modification(false, idc == 0 ? -difference : difference));
      }
    }
  }

  /** Returns the number of macroblocks in the slice's field or frame. */
  public int macroblocks() {
    return parameters.sps.macroblocks() / (fieldPic ? 2 : 1);
  }

  /** Returns the order in which the slice visits macroblocks. */
  public MacroblockOrder order() {
    return parameters.order(fieldPic, changeCycle);
  }

  /** Moves a reader of this slice's partition B or C to its data (7.3.2.9.2). */
  public void skipPartitionHeader(Rbsp in) {
    in.ue(); // slice_id
    in.skip(parameters.sps.separatePlanes ? 2 : 0);
    if (parameters.pps.redundantPicCntPresent) {
      in.ue();
    }
  }

  /** Returns whether this is a B slice. */
  public boolean isB() {
    return type == PictureType.B;
  }

  /**
   * Returns whether two slices belong to one picture (7.4.1.2.4). The slices of a picture may name
   * different picture parameter sets, so that comparison is left to the caller.
   */
  public boolean isSamePicture(SliceHeader other) {
    return frameNum == other.frameNum
        && fieldPic == other.fieldPic
        && bottomField == other.bottomField
        && reference == other.reference
        && idr == other.idr
        && idrPicId == other.idrPicId
        && pocLsb == other.pocLsb
        && deltaPoc == other.deltaPoc
        && deltaPocBottom == other.deltaPocBottom
        && parameters.sps.isSameAs(other.parameters.sps);
  }
}
