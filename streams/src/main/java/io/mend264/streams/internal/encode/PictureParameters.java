package io.mend264.streams.internal.encode;

import io.mend264.codec.NalUnit;
import io.mend264.codec.internal.syntax.Parameters;
import io.mend264.codec.internal.syntax.Pps;
import io.mend264.codec.internal.syntax.Rbsp;
import io.mend264.codec.internal.syntax.Sps;
import io.mend264.streams.internal.raw.UnitShapes;

/**
 * What differs between the picture parameter sets that the encoder writes.
 *
 * @param qp {@code pic_init_qp}
 */
record PictureParameters(
    int id,
    boolean cabac,
    boolean transform8x8,
    int qp,
    boolean constrainedIntra,
    boolean deblocks,
    SliceGroupLayout groups) {
  /** Returns the set joined to a sequence, whose scaling lists it replaces by flat ones. */
  Parameters joinedTo(Sps sps) {
    return new Parameters(sps, new Pps(new Rbsp().load(write(sps, sps.hasScalingMatrix()))));
  }

  /** Writes 7.3.2.2 itself, because JCodec's writer overruns an explicit group map. */
  private NalUnit write(Sps sps, boolean flatLists) {
    UnitWriter out = new UnitWriter(64 + sps.macroblocks());
    out.begin(UnitShapes.PPS, true);
    out.ue(id);
    out.ue(sps.id);
    out.flag(cabac);
    out.flag(sps.poc.type != 2); // bottom_field_pic_order_in_frame_present_flag
    writeSliceGroups(out, sps);
    out.ue(0); // num_ref_idx_l0_default_active_minus1
    out.ue(0); // num_ref_idx_l1_default_active_minus1
    out.flag(false); // weighted_pred_flag
    out.put(0, 2); // weighted_bipred_idc
    out.se(qp - 26);
    out.se(0); // pic_init_qs_minus26
    out.se(0); // chroma_qp_index_offset
    out.flag(!deblocks); // deblocking_filter_control_present_flag
    out.flag(constrainedIntra);
    out.flag(false); // redundant_pic_cnt_present_flag
    if (transform8x8 || flatLists) {
      out.flag(transform8x8);
      out.flag(flatLists);
      for (int list = 0; flatLists && list < (transform8x8 ? 8 : 6); list++) {
        out.flag(true);
        out.se(8); // 16
        out.se(-16); // which repeats to the end
      }
      out.se(0); // second_chroma_qp_index_offset
    }
    return out.finish();
  }

  private void writeSliceGroups(BitSink out, Sps sps) {
    out.ue(groups.count() - 1);
    if (groups.count() == 1) {
      return;
    }
    out.ue(groups.mapType());
    if (groups.mapType() == SliceGroupLayout.INTERLEAVED) {
      for (int group = 0; group < groups.count(); group++) {
        out.ue(sps.widthInMbs - 1); // run_length_minus1
      }
    } else if (groups.mapType() == SliceGroupLayout.EXPLICIT) {
      out.ue(sps.macroblocks() - 1);
      int bits = Integer.SIZE - Integer.numberOfLeadingZeros(groups.count() - 1);
      for (int group : groups.map(sps.widthInMbs, sps.heightInMbs)) {
        out.put(group, bits);
      }
    }
  }
}
