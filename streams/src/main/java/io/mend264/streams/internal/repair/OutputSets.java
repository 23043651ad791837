package io.mend264.streams.internal.repair;

import io.mend264.codec.NalUnit;
import io.mend264.codec.internal.syntax.Parameters;
import io.mend264.codec.internal.syntax.Pps;
import io.mend264.codec.internal.syntax.Rbsp;
import io.mend264.codec.internal.syntax.Sps;
import io.mend264.codec.internal.syntax.SyntaxException;
import io.mend264.streams.internal.raw.UnitShapes;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The source's parameter sets as the output has them so far. It keeps out the sets that the scan
 * did not believe, and supplies the ones that the scan found elsewhere.
 */
final class OutputSets {
  private static final int LAST_PPS_ID = 255;

  /** Above the ids that encoders count up from 0, and still short to write. */
  private static final int FIRST_SPARE_ID = 14;

  private final Map<Integer, Sps> sequences = new TreeMap<>();
  private final Map<Integer, Pps> pictures = new TreeMap<>();

  static boolean isSet(NalUnit unit) {
    return unit.type() == UnitShapes.SPS || unit.type() == UnitShapes.PPS;
  }

  /** Takes a set unless it is invalid or contradicts all those that a frame uses under its id. */
  boolean accept(NalUnit unit, List<Parameters> used) {
    try {
      Rbsp bits = new Rbsp().load(unit);
      return unit.type() == UnitShapes.SPS
          ? accept(new Sps(bits), used)
          : accept(new Pps(bits), used);
    } catch (SyntaxException damaged) {
      return false;
    }
  }

  private boolean accept(Sps sps, List<Parameters> used) {
    if (used.stream().anyMatch(each -> each.sps.id == sps.id && !each.sps.isSameAs(sps))) {
      return false;
    }
    define(sps);
    return true;
  }

  private boolean accept(Pps pps, List<Parameters> used) {
    if (used.stream().anyMatch(each -> each.pps.id == pps.id)
        && used.stream().noneMatch(each -> each.pps.isSameAs(pps))) {
      return false;
    }
    pictures.put(pps.id, pps);
    return true;
  }

  /** Adds to some units the sets that a slice needs and the output lacks. */
  void require(Parameters needed, List<NalUnit> units) {
    if (define(needed.sps)) {
      units.add(needed.sps.unit());
    }
    Pps before = pictures.put(needed.pps.id, needed.pps);
    if (before == null || !before.isSameAs(needed.pps)) {
      units.add(needed.pps.unit());
    }
  }

  /** Returns whether the set is new. Decoders then forget the sets that built on the old one. */
  private boolean define(Sps sps) {
    Sps before = sequences.put(sps.id, sps);
    boolean changed = before != null && !before.isSameAs(sps);
    if (changed) {
      pictures.values().removeIf(pps -> pps.spsId == sps.id);
    }
    return before == null || changed;
  }

  /** Returns an id for the encoder's PPS that the source has not used, unless it uses them all. */
  int spareId() {
    int id = FIRST_SPARE_ID;
    while (id < LAST_PPS_ID && pictures.containsKey(id)) {
      id++;
    }
    return id;
  }

  /** Says that the encoder's PPS has taken an id. */
  void giveUp(int ppsId) {
    pictures.remove(ppsId);
  }

  /** Returns all sets, for a decoder that starts here. */
  List<NalUnit> units() {
    List<NalUnit> units = new ArrayList<>();
    sequences.values().forEach(sps -> units.add(sps.unit()));
    pictures.values().forEach(pps -> units.add(pps.unit()));
    return units;
  }
}
