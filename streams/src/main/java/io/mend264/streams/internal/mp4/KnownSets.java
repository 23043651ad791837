package io.mend264.streams.internal.mp4;

import io.mend264.codec.NalUnit;
import io.mend264.codec.UnusableStreamException;
import io.mend264.codec.internal.syntax.Parameters;
import io.mend264.codec.internal.syntax.Pps;
import io.mend264.codec.internal.syntax.Rbsp;
import io.mend264.codec.internal.syntax.SliceHeader;
import io.mend264.codec.internal.syntax.Sps;
import io.mend264.codec.internal.syntax.SyntaxException;
import io.mend264.streams.internal.raw.UnitShapes;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The parameter sets of one video track, as far as a reader needs them to recognise its slices. */
final class KnownSets {
  private static final int MAX_SET_SIZE = 4 << 10;

  private final Rbsp bits = new Rbsp();
  private final Map<Integer, Parameters> byPps = new HashMap<>();
  private byte[] spsBytes = new byte[0];
  private @Nullable Sps sps;

  static KnownSets of(List<NalUnit> units) {
    KnownSets sets = new KnownSets();
    units.forEach(sets::add);
    return sets;
  }

  boolean isEmpty() {
    return sps == null;
  }

  boolean hasSameSps(KnownSets other) {
    return Arrays.equals(spsBytes, other.spsBytes);
  }

  /** Takes any unit, and returns false if it is not an intact parameter set. */
  boolean add(NalUnit unit) {
    try {
      if (unit.type() == UnitShapes.SPS && unit.size() <= MAX_SET_SIZE) {
        sps = new Sps(bits.load(unit));
        spsBytes = unit.toByteArray();
        return true;
      }
      if (unit.type() == UnitShapes.PPS && unit.size() <= MAX_SET_SIZE && sps != null) {
        Pps pps = new Pps(new Rbsp().load(unit));
        byPps.put(pps.id, new Parameters(sps, pps));
        return true;
      }
      return false;
    } catch (SyntaxException | UnusableStreamException leftToTheDecoder) {
      return false;
    }
  }

  /** Returns a slice's header, or null if it makes no sense under these sets. */
  @Nullable SliceHeader header(NalUnit slice) {
    try {
      Parameters parameters = byPps.get(SliceHeader.ppsId(bits.load(slice, SliceHeader.MAX_SIZE)));
      return parameters == null
          ? null
          : new SliceHeader(bits.load(slice, SliceHeader.MAX_SIZE), parameters);
    } catch (SyntaxException | UnusableStreamException notOfThisTrack) {
      return null;
    }
  }
}
