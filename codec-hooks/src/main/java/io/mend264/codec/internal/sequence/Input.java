package io.mend264.codec.internal.sequence;

import io.mend264.codec.NalUnit;
import io.mend264.codec.internal.syntax.SliceHeader;
import org.jspecify.annotations.Nullable;

/** One entry of the input queue: a unit, or a signal from the caller. */
final class Input {
  enum Kind {
    SLICE,
    PARTITION,
    SPS,
    PPS,
    /** An access unit delimiter, which only matters as a sign that a picture has ended. */
    DELIMITER,
    END_OF_SEQUENCE,
    END_OF_PICTURE,
    END_OF_INPUT
  }

  final Kind kind;
  final NalUnit unit;

  /** Whether the transport lost data just before this entry. */
  final boolean afterLoss;

  /** The header as a look-ahead read it; null if it is damaged or has not been read. */
  @Nullable SliceHeader previewed;

  /** The {@link ParameterSets#version} under which {@link #previewed} was read. */
  long previewVersion = -1;

  Input(Kind kind, NalUnit unit, boolean afterLoss) {
    this.kind = kind;
    this.unit = unit;
    this.afterLoss = afterLoss;
  }

  /** Returns the kind of a unit, or null if the decoder has no use for it. */
  static @Nullable Kind kindOf(NalUnit unit) {
    return switch (unit.type()) {
      case 1, 5 -> Kind.SLICE;
      case 2, 3, 4 -> Kind.PARTITION;
      case 7 -> Kind.SPS;
      case 8 -> Kind.PPS;
      case 9 -> unit.size() <= 2 ? Kind.DELIMITER : null;
      case 10, 11 -> unit.size() == 1 ? Kind.END_OF_SEQUENCE : null;
      default -> null;
    };
  }
}
