package io.mend264.codec.internal.input;

import io.mend264.codec.NalUnit;
import io.mend264.codec.internal.syntax.Pps;
import io.mend264.codec.internal.syntax.Sps;
import java.util.List;

/** What can wait in the input queue. Units that only say something of a slice become its marks. */
public sealed interface Input {
  /** A sequence parameter set that could be read. */
  record SequenceSet(Sps sps) implements Input {}

  /** A picture parameter set that could be read. */
  record PictureSet(Pps pps) implements Input {}

  /**
   * A slice, or a data partition A.
   *
   * @param partitions the partitions B and C that came straight after it, in that order
   */
  record SliceUnit(NalUnit unit, List<NalUnit> partitions, Marks marks) implements Input {}

  /** A boundary that the stream or the caller has marked. */
  enum Boundary implements Input {
    END_OF_PICTURE,
    END_OF_SEQUENCE,
    END_OF_INPUT
  }
}
