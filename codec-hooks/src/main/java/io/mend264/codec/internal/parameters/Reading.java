package io.mend264.codec.internal.parameters;

import io.mend264.codec.DropReason;
import io.mend264.codec.internal.syntax.CodedSlice;

/** What the parameter sets make of a slice. */
public sealed interface Reading {
  /**
   * The slice can be read.
   *
   * @param substituted whether its own sets are lost, and others stand in for them
   */
  record Usable(CodedSlice slice, boolean substituted) implements Reading {}

  /** The slice is of no use. */
  record Unusable(DropReason reason) implements Reading {}

  /** Later units are needed to tell. */
  record Pending() implements Reading {}
}
