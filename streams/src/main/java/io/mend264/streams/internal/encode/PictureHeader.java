package io.mend264.streams.internal.encode;

import io.mend264.codec.internal.picture.Samples;
import io.mend264.codec.internal.syntax.Marking;
import io.mend264.codec.internal.syntax.PocSyntax;
import io.mend264.codec.internal.syntax.Sps;
import io.mend264.streams.internal.raw.UnitShapes;

/**
 * What all slice headers of one frame, field or colour plane say.
 *
 * @param parity 0 for a top field, 1 for a bottom field, or {@link #FRAME}
 * @param colourPlane {@code colour_plane_id}
 * @param referenceDistance 0 for I slices; else the reference's picture number is so much lower, or
 *     it is {@link #FIRST_LISTED}
 */
record PictureHeader(Slot slot, int parity, int colourPlane, int referenceDistance, int qp) {
  static final int FRAME = Samples.FRAME;

  /** Stands for the reference that heads the initial list. */
  static final int FIRST_LISTED = -1;

  private static final int ALL_P = 5;
  private static final int ALL_I = 7;

  PictureHeader inPlane(int plane) {
    return new PictureHeader(slot, parity, plane, referenceDistance, qp);
  }

  boolean isIntra() {
    return referenceDistance == 0;
  }

  /** Starts a slice's unit with its header (7.3.3); the address is in raster order. */
  void write(UnitWriter out, Sps sps, PictureParameters pps, int address) {
    out.begin(slot.idr() ? UnitShapes.IDR_SLICE : UnitShapes.SLICE, slot.reference());
    boolean pairs = sps.mbaff && parity == FRAME;
    out.ue(
        pairs
            ? address / (2 * sps.widthInMbs) * sps.widthInMbs + address % sps.widthInMbs
            : address);
    out.ue(isIntra() ? ALL_I : ALL_P);
    out.ue(pps.id());
    if (sps.separatePlanes) {
      out.put(colourPlane, 2);
    }
    out.put(Math.floorMod(slot.frameNum(), sps.maxFrameNum()), sps.log2MaxFrameNum);
    if (!sps.frameMbsOnly) {
      out.flag(parity != FRAME);
    }
    if (parity != FRAME) {
      out.put(parity, 1);
    }
    if (slot.idr()) {
      out.ue(slot.idrPicId());
    }
    writeOrderCount(out, sps.poc);
    if (!isIntra()) {
      out.flag(false); // num_ref_idx_active_override_flag
      out.flag(referenceDistance != FIRST_LISTED);
    }
    if (referenceDistance > 0) {
      out.ue(0); // subtract
      out.ue(referenceDistance - 1);
      out.ue(3); // the end of the modifications
    }
    if (slot.reference()) {
      writeMarking(out);
    }
    if (pps.cabac() && !isIntra()) {
      out.ue(0); // cabac_init_idc
    }
    out.se(qp - pps.qp());
    if (!pps.deblocks()) {
      out.ue(1); // disable_deblocking_filter_idc
    }
  }

  private void writeOrderCount(BitSink out, PocSyntax poc) {
    int own = parity == 1 ? slot.bottomPoc() : slot.topPoc();
    int bottomDelta = slot.bottomPoc() - slot.topPoc();
    if (poc.type == 0) {
      out.put(own & ((1 << poc.log2MaxLsb) - 1), poc.log2MaxLsb);
    } else if (poc.type == 1 && !poc.deltaAlwaysZero) {
      out.se(own - expectedCount(poc) - (parity == 1 ? poc.offsetForTopToBottomField : 0));
      bottomDelta -= poc.offsetForTopToBottomField;
    } else {
      return;
    }
    if (parity == FRAME) {
      out.se(bottomDelta);
    }
  }

  /** Returns expectedPicOrderCnt (8.2.1.2). */
  private int expectedCount(PocSyntax poc) {
    int[] offsets = poc.offsetForRefFrame;
    int frames = offsets.length == 0 ? 0 : slot.frameNum() - (slot.reference() ? 0 : 1);
    int count = slot.reference() ? 0 : poc.offsetForNonRefPic;
    for (int i = 0; i < Math.min(frames, offsets.length); i++) {
      count += offsets[i] * ((frames - 1 - i) / offsets.length + 1);
    }
    return count;
  }

  private void writeMarking(BitSink out) {
    Marking marking = slot.marking();
    if (slot.idr()) {
      out.flag(false); // no_output_of_prior_pics_flag
      out.flag(marking.longTermIdr());
      return;
    }
    out.flag(marking.adaptive());
    if (marking.adaptive()) {
      for (Marking.Operation operation : marking.operations()) {
        int code = operation.code();
        out.ue(code);
        if (code <= 3) {
          out.ue(code == 2 ? operation.picture() : operation.picture() - 1);
        }
        if (code == 3 || code == 4 || code == 6) {
          out.ue(operation.index());
        }
      }
      out.ue(0);
    }
  }
}
