package io.mend264.codec.internal.picture;

import io.mend264.codec.LossCause;
import io.mend264.codec.NalUnit;
import io.mend264.codec.internal.syntax.CodedSlice;
import io.mend264.codec.internal.syntax.MacroblockOrder;
import io.mend264.codec.internal.syntax.SliceHeader;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One slice of a picture: its header, its reference lists and how its parsing ended. */
public final class Slice {
  public final CodedSlice source;
  public final NalUnit unit;
  public final SliceHeader header;
  public final MacroblockOrder order;
  public final SliceReferences references;

  /** The slice's number in its picture. */
  public final int number;

  private final ReferenceLists[] lists;
  private int macroblocks;
  private @Nullable LossCause cause;
  private String fault = "";

  /** Creates a slice without data partitions and without field macroblocks. */
  public Slice(
      NalUnit unit,
      SliceHeader header,
      int number,
      int poc,
      ReferenceList list0,
      ReferenceList list1) {
    this(
        new CodedSlice(header, unit),
        number,
        new SliceReferences(List.of(new ReferenceLists(header, poc, list0, list1)), 0));
  }

  /** Creates a slice that has not been parsed yet. */
  public Slice(CodedSlice source, int number, SliceReferences references) {
    this.source = source;
    this.number = number;
    this.references = references;
    unit = source.unit();
    header = source.header();
    order = header.order();
    lists = references.lists().toArray(new ReferenceLists[0]);
  }

  /** Returns reference list 0 or 1 of the slice's frame or field. */
  public ReferenceList list(int list) {
    return lists[0].list(list);
  }

  /**
   * Returns the lists for an MBAFF frame's field macroblocks of a parity, or with {@link
   * Samples#FRAME} those for all other macroblocks.
   */
  public ReferenceLists lists(int parity) {
    return lists[parity + 1];
  }

  /** Returns how many macroblocks were read, in {@link #order} from the header's first. */
  public int macroblocks() {
    return macroblocks;
  }

  /** Returns whether a picture has none of the slice's first macroblocks yet. */
  public boolean findsRoom(Macroblocks picture, int count) {
    int address = header.firstMb;
    for (int i = 0; i < count; i++, address = order.next(address)) {
      if (picture.isPresent(address)) {
        return false;
      }
    }
    return true;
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

  /** Returns the kind of damage, or null if the slice is intact. */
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
