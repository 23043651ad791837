package io.mend264.codec.internal.judge;

import io.mend264.codec.internal.input.Marks;
import io.mend264.codec.internal.syntax.SliceHeader;
import io.mend264.codec.internal.syntax.Sps;
import java.util.List;
import java.util.Optional;

/**
 * A slice that begins a picture, and what is known of its surroundings.
 *
 * @param faulty whether a trial found that its data makes no sense
 * @param next the header of the next slice, if the judge asked for it and there is one
 * @param later a header for each later picture up to the next that is no B picture, likewise
 */
public record Arrival(
    SliceHeader header,
    Marks marks,
    boolean faulty,
    Optional<SliceHeader> next,
    List<SliceHeader> later) {
  /** Creates an arrival of which nothing more is known. */
  public Arrival(SliceHeader header, Marks marks) {
    this(header, marks, false, Optional.empty(), List.of());
  }

  Sps sps() {
    return header.parameters.sps;
  }
}
