package io.mend264.codec.internal.syntax;

import org.jcodec.codecs.h264.H264Const;

/** A picture parameter set joined to its sequence parameter set, with the tables they give. */
public final class Parameters {
  public final Sps sps;
  public final Pps pps;
  private final int[][][] levelScales;
  private final int[] chromaQps = new int[2 * 52];
  private MacroblockOrder order = MacroblockOrder.RASTER;
  private int orderCycle = -1;

  /**
   * Joins two sets, of which the first must be supported.
   *
   * @throws SyntaxException if they contradict each other
   */
  public Parameters(Sps sps, Pps pps) {
    pps.sliceGroups.checkFits(sps);
    this.sps = sps;
    this.pps = pps;
    levelScales = ScalingLists.levelScales(sps.scalingLists, pps.scalingLists);
    for (int i = 0; i < chromaQps.length; i++) {
      int index = Math.max(0, Math.min(51, i / 2 + pps.chromaQpOffset[i % 2]));
      chromaQps[i] = H264Const.QP_SCALE_CR[index];
    }
  }

  /** Returns the quantisation parameter of Cb (0) or Cr (1). */
  public int chromaQp(int component, int lumaQp) {
    return chromaQps[2 * lumaQp + component];
  }

  /** Returns LevelScale4x4 in raster order for luma (0), Cb (1) or Cr (2). */
  public int[] levelScale4x4(boolean intra, int plane, int qp) {
    return levelScales[intra ? plane : 3 + plane][qp % 6];
  }

  /** Returns LevelScale8x8 in raster order. */
  public int[] levelScale8x8(boolean intra, int qp) {
    return levelScales[intra ? 6 : 7][qp % 6];
  }

  /** Returns the order of macroblocks. Only the parsing thread may call this. */
  public MacroblockOrder order(int changeCycle) {
    if (pps.sliceGroups.count > 1 && changeCycle != orderCycle) {
      order = new MacroblockOrder(pps.sliceGroups.map(sps, changeCycle));
      orderCycle = changeCycle;
    }
    return order;
  }
}
