package io.mend264.codec.internal.syntax;

import org.jcodec.codecs.h264.H264Const;
import org.jspecify.annotations.Nullable;

/** A picture parameter set joined to its sequence parameter set, with the tables they give. */
public final class Parameters {
  /** The lowest quantisation parameter, which 14-bit video has. */
  private static final int LOWEST_QP = -36;

  public final Sps sps;
  public final Pps pps;
  private final int[][][] levelScales;
  private final boolean oneChromaQp;
  private final int[] chromaQps = new int[2 * (52 - LOWEST_QP)];
  private @Nullable CachedOrder cached;

  private record CachedOrder(boolean field, int changeCycle, MacroblockOrder order) {}

  /**
   * Joins two sets, of which the first must be supported.
   *
   * @throws SyntaxException if they contradict each other
   */
  public Parameters(Sps sps, Pps pps) {
    pps.sliceGroups.checkFits(sps);
    this.sps = sps;
    this.pps = pps;
    Pps.Tail tail = pps.tail(sps);
    oneChromaQp = tail.cbQpOffset() == tail.crQpOffset();
    levelScales = ScalingLists.levelScales(sps.scalingLists, tail.scalingLists());
    for (int i = 0; i < chromaQps.length; i++) {
      int offset = i % 2 == 0 ? tail.cbQpOffset() : tail.crQpOffset();
      int index = Math.max(-sps.chromaQpOffset(), Math.min(51, i / 2 + LOWEST_QP + offset));
      chromaQps[i] = index < 0 ? index : H264Const.QP_SCALE_CR[index];
    }
  }

  /** Returns QPc of Cb (0) or Cr (1) for QPy; neither includes the offset for bit depth. */
  public int chromaQp(int component, int lumaQp) {
    return chromaQps[2 * (lumaQp - LOWEST_QP) + component];
  }

  /** Returns whether both sets have the same content as those of other parameters. */
  public boolean isSameAs(Parameters other) {
    return sps.isSameAs(other.sps) && pps.isSameAs(other.pps);
  }

  /** Returns whether Cb and Cr have the same quantiser. */
  public boolean hasOneChromaQp() {
    return oneChromaQp;
  }

  /** Returns QP' of luma (0), Cb (1) or Cr (2) for QPy, which scaling uses. */
  public int planeQp(int plane, int lumaQp) {
    return plane == 0
        ? lumaQp + sps.lumaQpOffset()
        : chromaQp(plane - 1, lumaQp) + sps.chromaQpOffset();
  }

  /** Returns LevelScale4x4 in raster order for luma (0), Cb (1) or Cr (2). */
  public int[] levelScale4x4(boolean intra, int plane, int qp) {
    return levelScales[intra ? plane : 3 + plane][qp % 6];
  }

  /** Returns LevelScale8x8 in raster order for luma (0), Cb (1) or Cr (2). */
  public int[] levelScale8x8(boolean intra, int plane, int qp) {
    return levelScales[(intra ? 6 : 7) + 2 * plane][qp % 6];
  }

  /** Returns the order of macroblocks in a field or a frame. Any thread may call this. */
  public MacroblockOrder order(boolean field, int changeCycle) {
    boolean pairs = sps.mbaff && !field;
    if (pps.sliceGroups.count == 1 && !pairs) {
      return MacroblockOrder.RASTER;
    }
    // The record and the order have only final fields, so a race merely repeats the work.
    CachedOrder known = cached;
    if (known == null || known.field != field || known.changeCycle != changeCycle) {
      int[] groups = pps.sliceGroups.map(sps, field, changeCycle);
      known =
          new CachedOrder(
              field, changeCycle, new MacroblockOrder(groups, pairs ? sps.widthInMbs : 0));
      cached = known;
    }
    return known.order;
  }
}
