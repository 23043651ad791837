package io.mend264.codec.internal.parameters;

import io.mend264.codec.NalUnit;
import io.mend264.codec.internal.input.Input;
import io.mend264.codec.internal.syntax.CodedSlice;
import io.mend264.codec.internal.syntax.Parameters;
import io.mend264.codec.internal.syntax.Pps;
import io.mend264.codec.internal.syntax.Rbsp;
import io.mend264.codec.internal.syntax.SliceHeader;
import io.mend264.codec.internal.syntax.Sps;
import io.mend264.codec.internal.syntax.SyntaxException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads slice headers under given parameter sets, and joins a slice to its data partitions. */
final class SliceReader {
  /**
   * A slice is cut off at this multiple of its picture's raw size. The standard allows hardly more
   * than the raw size (A.3.1), to which emulation prevention adds at most half.
   */
  private static final int MAX_EXPANSION = 3;

  /** Room for headers and padding beside that. */
  private static final int SLACK_BYTES = 1 << 16;

  private static final int ID_BYTES = 16;

  private final @Nullable Parameters[] joined = new Parameters[256];
  private final Rbsp in = new Rbsp();

  /** Returns the id of the picture parameter set that a slice names, or -1 if that is damaged. */
  int ppsIdOf(NalUnit slice) {
    try {
      return SliceHeader.ppsId(in.load(slice, ID_BYTES));
    } catch (SyntaxException damaged) {
      return -1;
    }
  }

  /** Reads a header; returns nothing if it is damaged or the sets do not fit it. */
  Optional<SliceHeader> header(NalUnit slice, SetPair sets) {
    Sps sps = sets.sps();
    Pps pps = sets.pps();
    if (slice.type() == 2 && sps.profileIdc != Sps.EXTENDED) {
      return Optional.empty();
    }
    try {
      Parameters parameters = joined[pps.id];
      if (parameters == null || !parameters.sps.equals(sps) || !parameters.pps.equals(pps)) {
        if (sps.unsupportedFeature().isPresent()) {
          return Optional.empty();
        }
        parameters = new Parameters(sps, pps);
        joined[pps.id] = parameters;
      }
      return Optional.of(new SliceHeader(in.load(slice, SliceHeader.MAX_SIZE), parameters));
    } catch (SyntaxException damaged) {
      return Optional.empty();
    }
  }

  /** Reads a slice, with those of the partitions after it that are its own. */
  Optional<CodedSlice> slice(Input.SliceUnit input, SetPair sets) {
    Optional<SliceHeader> header = header(input.unit(), sets);
    if (header.isEmpty()) {
      return Optional.empty();
    }
    SliceHeader read = header.get();
    return Optional.of(
        new CodedSlice(
            read,
            bounded(input.unit(), sets.sps()),
            partition(input, 3, read),
            partition(input, 4, read)));
  }

  private @Nullable NalUnit partition(Input.SliceUnit input, int type, SliceHeader header) {
    for (NalUnit partition : input.partitions()) {
      if (partition.type() == type && belongsTo(header, partition)) {
        return bounded(partition, header.parameters.sps);
      }
    }
    return null;
  }

  private boolean belongsTo(SliceHeader header, NalUnit partition) {
    try {
      in.load(partition, ID_BYTES);
      return in.ue() == header.sliceId && ((in.headerByte() & 0x60) != 0) == header.reference;
    } catch (SyntaxException damaged) {
      return false;
    }
  }

  private static NalUnit bounded(NalUnit unit, Sps sps) {
    int samples = sps.chromaFormatIdc > 1 ? 768 : 384;
    long limit =
        (long) sps.macroblocks() * samples * (sps.isWide() ? 2 : 1) * MAX_EXPANSION + SLACK_BYTES;
    if (unit.size() <= limit) {
      return unit;
    }
    byte[] start = new byte[(int) limit];
    unit.bytes().get(start);
    return NalUnit.of(start);
  }
}
