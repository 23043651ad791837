package io.mend264.streams.internal.timeline;

import io.mend264.codec.NalUnit;
import io.mend264.codec.internal.syntax.Parameters;
import io.mend264.codec.internal.syntax.Pps;
import io.mend264.codec.internal.syntax.Rbsp;
import io.mend264.codec.internal.syntax.SliceHeader;
import io.mend264.codec.internal.syntax.Sps;
import io.mend264.codec.internal.syntax.SyntaxException;
import io.mend264.streams.internal.raw.UnitShapes;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Keeps the parameter sets that pass, and reads slice headers with them. */
final class SliceHeaders {
  private static final int MAX_SET_SIZE = 256 << 10;

  private final Rbsp in = new Rbsp();
  private final Map<Integer, Sps> active = new HashMap<>();

  /** A changed SPS takes effect at an IDR picture; anywhere else it is damaged. */
  private final Map<Integer, Sps> announced = new HashMap<>();

  private final Map<Integer, Pps> pictureSets = new HashMap<>();
  private final Map<Integer, Parameters> joined = new HashMap<>();
  private @Nullable Parameters last;

  /** Returns whether a slice of this type has a header. */
  static boolean hasHeader(NalUnit unit) {
    return unit.type() == 1 || unit.type() == 2 || unit.type() == 5;
  }

  boolean hasSets() {
    return !active.isEmpty() && !pictureSets.isEmpty();
  }

  /** Takes note of a unit if it is a parameter set that can be read. */
  void add(NalUnit unit) {
    try {
      if (unit.type() == UnitShapes.SPS) {
        Sps sps = new Sps(in.load(unit, MAX_SET_SIZE));
        Sps known = active.putIfAbsent(sps.id, sps);
        announced.put(sps.id, known != null && known.isSameAs(sps) ? known : sps);
      } else if (unit.type() == UnitShapes.PPS) {
        Pps pps = new Pps(in.load(unit, MAX_SET_SIZE));
        pictureSets.merge(pps.id, pps, (known, fresh) -> known.isSameAs(fresh) ? known : fresh);
      }
    } catch (SyntaxException damaged) {
      // The set before it stays in force.
    }
  }

  /** Returns a slice's header, or null if it is damaged or no parameter sets have come. */
  @Nullable SliceHeader read(NalUnit slice) {
    if (slice.type() == UnitShapes.IDR_SLICE) {
      active.putAll(announced);
    }
    try {
      in.load(slice, SliceHeader.MAX_SIZE);
      Parameters parameters = parameters(SliceHeader.ppsId(in));
      if (parameters == null) {
        return null;
      }
      SliceHeader header = new SliceHeader(in, parameters);
      last = parameters;
      return header;
    } catch (SyntaxException damaged) {
      return null;
    }
  }

  @SuppressWarnings("ReferenceEquality") // A set that is repeated keeps its first instance.
  private @Nullable Parameters parameters(int id) {
    Pps pps = pictureSets.get(id);
    Sps sps = pps == null ? null : active.get(pps.spsId);
    if (pps == null || sps == null) {
      return last;
    }
    Parameters known = joined.get(id);
    if (known == null || known.sps != sps || known.pps != pps) {
      known = new Parameters(sps, pps);
      joined.put(id, known);
    }
    return known;
  }
}
