package io.mend264.streams.internal.mux;

import io.mend264.codec.NalUnit;
import io.mend264.codec.internal.syntax.Rbsp;
import io.mend264.codec.internal.syntax.Sps;
import io.mend264.codec.internal.syntax.SyntaxException;
import io.mend264.streams.internal.raw.UnitShapes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Follows the parameter sets of a stream, and repeats them in the pictures so that a player can
 * start at any key picture knowing only the container's first header.
 *
 * <p>A set's slot is its id for an SPS, and {@link #FIRST_PPS} plus its id for a PPS.
 */
final class SetKeeper {
  static final int FIRST_PPS = 32;

  private static final int PARTITION_A = 2;
  private static final int ID_BYTES = 16;

  private final Rbsp bits = new Rbsp();
  private final NavigableMap<Integer, NalUnit> current = new TreeMap<>();
  private final Map<Integer, Sps> sequences = new HashMap<>();
  private final Map<Integer, Integer> sequenceOfPps = new HashMap<>();
  private final NavigableMap<Integer, NalUnit> used = new TreeMap<>();

  /** The slots that are in the header and have never had other contents. */
  private final Set<Integer> inHeader = new HashSet<>();

  /** The slots sent since the last key picture. */
  private final Set<Integer> sent = new HashSet<>();

  private @Nullable Sps active;

  /** Takes note of the parameter sets and slices among some units. */
  void read(List<NalUnit> units) {
    used.clear();
    for (NalUnit unit : units) {
      try {
        if (unit.type() == UnitShapes.SPS || unit.type() == UnitShapes.PPS) {
          define(unit);
        } else if (UnitShapes.isSlice(unit) || unit.type() == PARTITION_A) {
          use(unit);
        }
      } catch (SyntaxException damaged) {
        // It is passed on as it is, and defines nothing.
      }
    }
  }

  /** Takes note of parameter sets that are not in the stream itself. */
  void declare(List<NalUnit> sets) {
    Map<Integer, NalUnit> before = new HashMap<>(current);
    Set<Integer> sentBefore = new HashSet<>(sent);
    read(sets);
    sent.removeIf(
        slot -> !sentBefore.contains(slot) || !isSame(before.get(slot), current.get(slot)));
  }

  private static boolean isSame(@Nullable NalUnit one, @Nullable NalUnit other) {
    return one != null && other != null && one.bytes().equals(other.bytes());
  }

  private void define(NalUnit unit) {
    bits.load(unit);
    int slot;
    if (unit.type() == UnitShapes.SPS) {
      Sps sps = new Sps(bits);
      slot = sps.id;
      sequences.put(slot, sps);
    } else {
      slot = FIRST_PPS + bits.ue("pic_parameter_set_id", 255);
      sequenceOfPps.put(slot, bits.ue("seq_parameter_set_id", FIRST_PPS - 1));
    }
    NalUnit before = current.put(slot, unit);
    if (before != null && !isSame(before, unit)) {
      inHeader.remove(slot);
      // Decoders forget the picture parameter sets of a sequence that is replaced.
      sequenceOfPps.forEach(
          (pps, sequence) -> {
            if (sequence == slot) {
              inHeader.remove(pps);
              sent.remove(pps);
            }
          });
    }
    sent.add(slot);
  }

  private void use(NalUnit slice) {
    bits.load(slice, ID_BYTES);
    bits.ue(); // first_mb_in_slice
    bits.ue(); // slice_type
    int slot = FIRST_PPS + bits.ue("pic_parameter_set_id", 255);
    Integer sequence = sequenceOfPps.get(slot);
    NalUnit pps = current.get(slot);
    NalUnit sps = sequence == null ? null : current.get(sequence);
    if (pps != null && sps != null) {
      used.put(sequence, sps);
      used.put(slot, pps);
      active = sequences.get(sequence);
    }
  }

  /** Returns the sets known so far, and counts on every player having them. */
  NavigableMap<Integer, NalUnit> takeHeader() {
    NavigableMap<Integer, NalUnit> header = new TreeMap<>(current);
    inHeader.addAll(header.keySet());
    return header;
  }

  /** Returns the sets that the slices last read refer to, by slot. */
  NavigableMap<Integer, NalUnit> used() {
    return used;
  }

  /**
   * Returns the SPS of the last slice.
   *
   * @throws IllegalArgumentException if no slice so far had its parameter sets
   */
  Sps active() {
    if (active == null) {
      throw new IllegalArgumentException("the first picture comes without its SPS and PPS");
    }
    return active;
  }

  /** Reads a picture, and returns it with the sets that a player may lack there. */
  List<NalUnit> complete(List<NalUnit> units, boolean key) {
    if (key) {
      sent.clear();
    }
    read(units);
    List<NalUnit> whole = new ArrayList<>(units);
    used.forEach(
        (slot, set) -> {
          if (!inHeader.contains(slot) && sent.add(slot)) {
            whole.add(placeOf(set, whole), set);
          }
        });
    return whole;
  }

  /** A set follows the delimiter, and a PPS follows the SPS. */
  private static int placeOf(NalUnit set, List<NalUnit> units) {
    int place = 0;
    for (int i = 0; i < units.size() && !UnitShapes.isSlice(units.get(i)); i++) {
      int type = units.get(i).type();
      if (type == UnitShapes.DELIMITER || (type == UnitShapes.SPS && set.type() != type)) {
        place = i + 1;
      }
    }
    return place;
  }
}
