package io.mend264.codec.internal.judge;

/** The evidence on which a verdict rests. */
public enum Reason {
  IN_SEQUENCE("its number follows the last one"),
  FIRST_PICTURE("it is the first picture"),
  IDR_PICTURE("it is an IDR picture"),
  NEW_FORMAT("the picture format changes"),
  SPLICE("the stream marks a splice before it"),
  COUNTS_RESTART("the order counts start again"),
  LEADING_PICTURE("it is shown before the picture at which decoding began"),
  SECOND_FIELD("it completes a frame"),
  REPEATED_NUMBER("the encoder repeats a number"),
  NEXT_SLICE_DISAGREES("the next slice goes on from the old number"),
  UNCONFIRMED("no later slice confirms so long a jump"),
  UNREADABLE("its number jumps and its data makes no sense"),
  GAPS_ALLOWED("the sequence parameter set allows gaps"),
  EARLY_WRAP("frame_num wraps before its declared limit"),
  FULL_RANGE("frame_num passes the value at which it wrapped before"),
  NUMBER_SKIPS("frame_num skips it"),
  NUMBER_RESTARTS("frame_num starts again without an IDR picture"),
  COUNTS_SHOW_IDR("the order counts start again without an IDR picture"),
  SETS_SHOW_IDR("parameter sets announce an IDR picture that did not come"),
  IDR_IS_DUE("frame_num starts again where an IDR picture was due"),
  CLOCK_AND_NUMBER("frame_num and the timestamps skip it"),
  CLOCK_SHOWS_IDR("the timestamps skip it, and frame_num starts again"),
  LONE_FIELD("only the frame's other field arrived"),
  UNPAIRED_FIELD("nothing shows that the field had a partner"),
  ORDER_HOLE("the order counts skip it"),
  CLOCK_HOLE("the timestamps skip it where data was lost"),
  NO_ROOM("the pictures are neighbours"),
  PAUSE("time passes, but nothing shows a loss"),
  PLACE_TAKEN("another picture has its place");

  private final String phrase;

  Reason(String phrase) {
    this.phrase = phrase;
  }

  /** Returns the reason as it stands in a damage report. */
  public String phrase() {
    return phrase;
  }
}
