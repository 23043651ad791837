package io.mend264.codec.internal.syntax;

/** The part of a sequence parameter set that says how picture order counts are coded. */
public final class PocSyntax {
  public final int type;
  public final int log2MaxLsb;
  public final boolean deltaAlwaysZero;
  public final int offsetForNonRefPic;
  public final int offsetForTopToBottomField;
  public final int[] offsetForRefFrame;

  PocSyntax(Rbsp in) {
    type = in.ue("pic_order_cnt_type", 2);
    log2MaxLsb = type == 0 ? in.ue("log2_max_pic_order_cnt_lsb_minus4", 12) + 4 : 0;
    deltaAlwaysZero = type == 1 && in.flag();
    offsetForNonRefPic = type == 1 ? in.se() : 0;
    offsetForTopToBottomField = type == 1 ? in.se() : 0;
    offsetForRefFrame =
        new int[type == 1 ? in.ue("num_ref_frames_in_pic_order_cnt_cycle", 255) : 0];
    for (int i = 0; i < offsetForRefFrame.length; i++) {
      offsetForRefFrame[i] = in.se();
    }
  }
}
