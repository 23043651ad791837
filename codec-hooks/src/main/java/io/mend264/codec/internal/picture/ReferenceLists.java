package io.mend264.codec.internal.picture;

import io.mend264.codec.internal.syntax.SliceHeader;

/** What a slice's frame macroblocks, or those of one of its fields, are predicted from. */
public final class ReferenceLists {
  private static final int EQUAL_WEIGHT = 32;

  /** The picture order count of the frame or field that is predicted. */
  public final int poc;

  private final ReferenceList[] lists;
  private final int[] implicitWeights;

  /** Joins the two lists of a slice. */
  public ReferenceLists(SliceHeader header, int poc, ReferenceList list0, ReferenceList list1) {
    this.poc = poc;
    lists = new ReferenceList[] {list0, list1};
    boolean implicit = header.isB() && header.parameters.pps.weightedBipredIdc == 2;
    int count1 = list1.slots().length;
    implicitWeights = new int[implicit ? list0.slots().length * count1 : 0];
    for (int i = 0; i < implicitWeights.length; i++) {
      implicitWeights[i] = deriveWeight(i / count1, i % count1);
    }
  }

  private int deriveWeight(int index0, int index1) {
    int poc0 = lists[0].pocs()[index0];
    int poc1 = lists[1].pocs()[index1];
    if (poc0 == poc1 || lists[0].isLongTerm(index0) || lists[1].isLongTerm(index1)) {
      return EQUAL_WEIGHT;
    }
    int weight = ReferenceList.distanceScale(poc, poc0, poc1) >> 2;
    return weight < -64 || weight > 128 ? EQUAL_WEIGHT : weight;
  }

  /** Returns reference list 0 or 1. */
  public ReferenceList list(int list) {
    return lists[list];
  }

  /** Returns the weight of list 1, out of 64, where weights are not explicit (8.4.2.3.1). */
  public int implicitWeight(int index0, int index1) {
    return implicitWeights.length == 0
        ? EQUAL_WEIGHT
        : implicitWeights[index0 * lists[1].slots().length + index1];
  }
}
