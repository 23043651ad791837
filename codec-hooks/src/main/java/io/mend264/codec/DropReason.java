package io.mend264.codec;

/** Why the decoder made no use of a unit of the video. Constants may be added. */
public enum DropReason {
  /** The header of a slice or data partition holds values that no stream has. */
  DAMAGED_HEADER(true, "slices with a damaged header"),
  /** A slice names a parameter set that the stream does not have. */
  MISSING_PARAMETER_SET(true, "slices without their SPS or PPS"),
  /** An SPS or PPS cannot be read, or the slices make sense only under another copy of it. */
  DAMAGED_PARAMETER_SET(true, "damaged parameter sets"),
  /** A data partition B or C has no partition A before it. */
  ORPHANED_PARTITION(true, "data partitions without their slice"),
  /** A slice contradicts the units around it. */
  OUT_OF_PLACE(true, "slices that do not fit among their neighbours"),
  /** A slice is far longer than its picture can need. Its beginning was decoded. */
  OVERSIZED(true, "tails of overlong slices"),
  /** A slice arrived twice, and the first copy was used. */
  DUPLICATE(false, "second copies of slices"),
  /** The stream starts at an open GOP, and the slice depends on a picture from before that. */
  LEADING_PICTURE(false, "slices of B pictures from before the first key frame");

  private final boolean damage;
  private final String description;

  DropReason(boolean damage, String description) {
    this.damage = damage;
    this.description = description;
  }

  /** Returns whether such units show that the stream is damaged. */
  public boolean isDamage() {
    return damage;
  }

  /** Returns a plural phrase for a summary, such as "slices with a damaged header". */
  public String description() {
    return description;
  }
}
