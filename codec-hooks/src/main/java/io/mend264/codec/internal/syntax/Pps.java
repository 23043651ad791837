package io.mend264.codec.internal.syntax;

import io.mend264.codec.NalUnit;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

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
  final int picInitQs;
  final boolean deblockingControlPresent;
  final boolean redundantPicCntPresent;
  private final @Nullable Tail subsampledTail;
  private final @Nullable Tail fullChromaTail;
  private final byte[] payload;

  /** The end of a set, whose layout depends on whether the sequence is 4:4:4. */
  record Tail(ScalingLists scalingLists, int cbQpOffset, int crQpOffset) {}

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
    // The lower bound is that of 14-bit video, as the depth is not known here.
    picInitQp = 26 + in.se("pic_init_qp_minus26", -62, 25);
    picInitQs = 26 + in.se("pic_init_qs_minus26", -26, 25);
    int cbQpOffset = in.se("chroma_qp_index_offset", -12, 12);
    deblockingControlPresent = in.flag();
    constrainedIntraPred = in.flag();
    redundantPicCntPresent = in.flag();
    if (in.isOverrun()) {
      throw new SyntaxException("the PPS ends too early");
    }
    // A stop bit followed by bytes that are no valid extension is followed by a recorder's data.
    int start = in.position();
    boolean extended =
        in.hasMoreData()
            && (!in.isAtTrailingBits() || fillsUnit(in, start, 2) || fillsUnit(in, start, 6));
    in.seek(start);
    transform8x8Mode = extended && in.flag();
    Tail plain = new Tail(ScalingLists.ABSENT, cbQpOffset, cbQpOffset);
    subsampledTail = extended ? readTail(in, start, 2, cbQpOffset) : plain;
    fullChromaTail = extended ? readTail(in, start, 6, cbQpOffset) : plain;
    if (subsampledTail == null && fullChromaTail == null) {
      throw new SyntaxException("the end of the PPS is damaged");
    }
    payload = in.payload();
  }

  private static boolean fillsUnit(Rbsp in, int start, int lists8x8) {
    return readTail(in, start, lists8x8, 0) != null && !in.hasMoreData();
  }

  private static @Nullable Tail readTail(Rbsp in, int start, int lists8x8, int cbQpOffset) {
    in.seek(start);
    try {
      int count = in.flag() ? 6 + lists8x8 : 6;
      ScalingLists lists = in.flag() ? ScalingLists.read(in, count) : ScalingLists.ABSENT;
      Tail tail = new Tail(lists, cbQpOffset, in.se("second_chroma_qp_index_offset", -12, 12));
      return in.isOverrun() ? null : tail;
    } catch (SyntaxException invalid) {
      return null;
    }
  }

  /** Returns the end of the set as it reads in a sequence. */
  Tail tail(Sps sps) {
    Tail tail = sps.chromaFormatIdc == 3 ? fullChromaTail : subsampledTail;
    if (tail == null) {
      throw new SyntaxException("the scaling lists of the PPS do not fit its chroma format");
    }
    return tail;
  }

  /** Returns the set as a unit. */
  public NalUnit unit() {
    return Rbsp.toUnit(0x68, payload);
  }

  /** Returns whether the two sets were sent as the same bytes. */
  public boolean isSameAs(Pps other) {
    return Arrays.equals(payload, other.payload);
  }
}
