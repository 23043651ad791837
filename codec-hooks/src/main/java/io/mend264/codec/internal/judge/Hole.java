package io.mend264.codec.internal.judge;

/** What the judge finds between two pictures that are neighbours in display order. */
public sealed interface Hole {
  /** Nothing is missing. */
  record None(Reason reason) implements Hole {}

  /** Pictures are missing that left no trace in {@code frame_num}. */
  record Missing(int count, Reason reason) implements Hole {}

  /** The later picture is one too many, and is not shown. */
  record Surplus(Reason reason) implements Hole {}

  /** The stream has only begun, and a few more pictures are needed to tell. */
  record TooEarly() implements Hole {}
}
