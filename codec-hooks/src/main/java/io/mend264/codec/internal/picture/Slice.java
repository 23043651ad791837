package io.mend264.codec.internal.picture;

import io.mend264.codec.LossCause;
import io.mend264.codec.NalUnit;
import io.mend264.codec.internal.syntax.MacroblockOrder;
import io.mend264.codec.internal.syntax.SliceHeader;
import org.jspecify.annotations.Nullable;

/** One slice of a picture: its header, its reference lists and how its parsing ended. */
public final class Slice {
  private static final int EQUAL_WEIGHT = 32;

  public final NalUnit unit;
  public final SliceHeader header;
  public final MacroblockOrder order;

  /** The picture order count of the slice's picture. */
  public final int poc;

  /** The slice's number in its picture. */
  public final int number;

  private final ReferenceList[] lists;
  private final int[] implicitWeights;
  private int macroblocks;
  private @Nullable LossCause cause;
  private String fault = "";

  /** Creates a slice that has not been parsed yet. */
  public Slice(
      NalUnit unit,
      SliceHeader header,
      int number,
      int poc,
      ReferenceList list0,
      ReferenceList list1) {
    this.unit = unit;
    this.header = header;
    this.number = number;
    this.poc = poc;
    order = header.order();
    lists = new ReferenceList[] {list0, list1};
    boolean implicit = header.isB() && header.parameters.pps.weightedBipredIdc == 2;
    int count1 = list1.slots().length;
    implicitWeights = new int[implicit ? list0.slots().length * count1 : 0];
    for (int i = 0; i < implicitWeights.length; i++) {
      implicitWeights[i] = deriveWeight(poc, list0, i / count1, list1, i % count1);
    }
  }

  private static int deriveWeight(
      int poc, ReferenceList list0, int index0, ReferenceList list1, int index1) {
    int poc0 = list0.pocs()[index0];
    int poc1 = list1.pocs()[index1];
    if (poc0 == poc1 || list0.isLongTerm(index0) || list1.isLongTerm(index1)) {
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

  /** Returns how many macroblocks were read, in {@link #order} from the header's first. */
  public int macroblocks() {
    return macroblocks;
  }

  /** Records how many macroblocks were read. */
  public void setMacroblocks(int count) {
    macroblocks = count;
  }

  /** Records that the slice is damaged, after or within the macroblocks that were read. */
  public void fail(LossCause kind, String what) {
    cause = kind;
    fault = what;
  }

  /** Forgets the outcome of parsing, so that the slice can be parsed again. */
  public void reset() {
    macroblocks = 0;
    cause = null;
    fault = "";
  }

  /** Returns the kind of damage, or null if the slice is sound. */
  public @Nullable LossCause cause() {
    return cause;
  }

  /** Returns whether the slice is damaged, so that its last macroblocks may be garbage. */
  public boolean isFaulty() {
    return cause != null;
  }

  /** Returns what was wrong, or an empty string. */
  public String fault() {
    return fault;
  }
}
