package io.mend264.codec.internal.syntax;

import java.util.Arrays;

/** A picture parameter set (7.3.2.2). It can be read before its sequence parameter set. */
public final class Pps {
  public final int id;
  public final int spsId;
  public final boolean cabac;
  public final SliceGroups sliceGroups;
  public final int weightedBipredIdc;
  public final boolean constrainedIntraPred;
  public final boolean transform8x8Mode;
  final boolean bottomFieldPicOrderPresent;
  final int[] numRefIdxDefault = new int[2];
  final boolean weightedPred;
  final int picInitQp;
  final int[] chromaQpOffset = new int[2];
  final boolean deblockingControlPresent;
  final boolean redundantPicCntPresent;
  final ScalingLists scalingLists;
  private final byte[] payload;

  /**
   * Reads a set.
   *
   * @throws SyntaxException if it is damaged
   */
  public Pps(Rbsp in) {
    id = in.ue("pic_parameter_set_id", 255);
    spsId = in.ue("seq_parameter_set_id", 31);
    cabac = in.flag();
    bottomFieldPicOrderPresent = in.flag();
    sliceGroups = new SliceGroups(in);
    numRefIdxDefault[0] = in.ue("num_ref_idx_l0_default_active_minus1", 31) + 1;
    numRefIdxDefault[1] = in.ue("num_ref_idx_l1_default_active_minus1", 31) + 1;
    weightedPred = in.flag();
    weightedBipredIdc = SyntaxException.check("weighted_bipred_idc", in.bits(2), 0, 2);
    // The lower bound is that of 14-bit video, so that such a stream is refused for its depth.
    picInitQp = 26 + in.se("pic_init_qp_minus26", -62, 25);
    in.se("pic_init_qs_minus26", -26, 25);
    chromaQpOffset[0] = in.se("chroma_qp_index_offset", -12, 12);
    deblockingControlPresent = in.flag();
    constrainedIntraPred = in.flag();
    redundantPicCntPresent = in.flag();
    // A stop bit followed by bytes that are no valid extension is followed by a recorder's data.
    boolean extended = in.hasMoreData() && !(in.isAtTrailingBits() && isExtensionInvalid(in));
    transform8x8Mode = extended && in.flag();
    scalingLists = extended ? readScalingLists(in, transform8x8Mode) : ScalingLists.ABSENT;
    chromaQpOffset[1] = extended ? readSecondOffset(in) : chromaQpOffset[0];
    if (in.isOverrun()) {
      throw new SyntaxException("the PPS ends too early");
    }
    payload = in.payload();
  }

  private static boolean isExtensionInvalid(Rbsp in) {
    int start = in.position();
    try {
      readScalingLists(in, in.flag());
      readSecondOffset(in);
      return in.hasMoreData() || in.isOverrun();
    } catch (SyntaxException invalid) {
      return true;
    } finally {
      in.seek(start);
    }
  }

  private static ScalingLists readScalingLists(Rbsp in, boolean with8x8) {
    return in.flag() ? ScalingLists.read(in, with8x8 ? 8 : 6) : ScalingLists.ABSENT;
  }

  private static int readSecondOffset(Rbsp in) {
    return in.se("second_chroma_qp_index_offset", -12, 12);
  }

  /** Returns whether the two sets were sent as the same bytes. */
  public boolean isSameAs(Pps other) {
    return Arrays.equals(payload, other.payload);
  }
}
