package io.mend264.codec.internal.parameters;

import io.mend264.codec.DropReason;
import io.mend264.codec.internal.input.Input;
import io.mend264.codec.internal.input.UsageCounter;
import io.mend264.codec.internal.syntax.Pps;
import io.mend264.codec.internal.syntax.Sps;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The parameter sets received so far, and those that stand in for lost ones. */
public final class ParameterSets {
  private static final int REMEMBERED_PAIRS = 4;

  private final Map<Integer, SetVersions<Sps>> sequenceSets = new HashMap<>();
  private final Map<Integer, SetVersions<Pps>> pictureSets = new HashMap<>();

  /** By the id that slices name: the pair that they are read under, though it is not theirs. */
  private final Map<Integer, SetPair> substitutes = new HashMap<>();

  /** The last few pairs under which slices made sense, newest first. */
  private final Deque<SetPair> used = new ArrayDeque<>();

  private final SliceReader reader = new SliceReader();
  private @Nullable Sps newest;
  private @Nullable SetPair lastResort;

  /** Creates an empty collection. */
  public ParameterSets() {}

  /** Stores an input that is a parameter set, and ignores any other. */
  public void receive(Input input) {
    if (input instanceof Input.SequenceSet set) {
      sps(set.sps().id).receive(set.sps());
      newest = set.sps();
      substitutes.clear();
    } else if (input instanceof Input.PictureSet set) {
      Pps pps = set.pps();
      pps(pps.id).receive(pps);
      SetPair substitute = substitutes.get(pps.id);
      boolean onlySpsIsLost =
          substitute != null
              && substitute.pps().isSameAs(pps)
              && candidates(pps.id).stream().noneMatch(substitute::isSameAs);
      if (!onlySpsIsLost) {
        substitutes.remove(pps.id);
      }
    }
  }

  SliceReader reader() {
    return reader;
  }

  SetVersions<Sps> sps(int id) {
    return sequenceSets.computeIfAbsent(id, key -> new SetVersions<>(Sps::isSameAs));
  }

  SetVersions<Pps> pps(int id) {
    return pictureSets.computeIfAbsent(id, key -> new SetVersions<>(Pps::isSameAs));
  }

  /** Returns the pair that slices with an id are most likely to need, if there is one. */
  Optional<SetPair> likeliest(int ppsId) {
    SetPair substitute = substitutes.get(ppsId);
    if (substitute != null) {
      return Optional.of(substitute);
    }
    Pps pps = pps(ppsId).latest();
    Sps sps = pps == null ? null : sps(pps.spsId).latest();
    return pps == null || sps == null ? Optional.empty() : Optional.of(new SetPair(sps, pps));
  }

  /**
   * Returns the pair under which the last slice was read for want of any other, if it had an id.
   */
  Optional<SetPair> lastResort(int ppsId) {
    return Optional.ofNullable(lastResort).filter(pair -> pair.pps().id == ppsId);
  }

  void resortTo(SetPair pair) {
    lastResort = pair;
  }

  /** Returns whether slices have made sense under that pair since it last changed. */
  boolean isProven(int ppsId) {
    Pps pps = pps(ppsId).latest();
    return isSubstituted(ppsId)
        || (pps != null && pps(ppsId).isProven() && sps(pps.spsId).isProven());
  }

  boolean isSubstituted(int ppsId) {
    return substitutes.containsKey(ppsId);
  }

  /** Returns the received pairs that an id can mean, the latest first. */
  List<SetPair> candidates(int ppsId) {
    List<SetPair> pairs = new ArrayList<>();
    for (Pps pps : pps(ppsId).candidates()) {
      SetPair.addAll(pairs, sps(pps.spsId).candidates(), List.of(pps));
    }
    return pairs;
  }

  /** Returns pairs that might stand in for those of an id, the likeliest first. */
  List<SetPair> standIns(int ppsId) {
    List<SetPair> pairs = new ArrayList<>();
    List<Sps> latest = newest == null ? List.of() : List.of(newest);
    SetPair.addAll(pairs, latest, pps(ppsId).candidates());
    for (SetPair pair : used) {
      SetPair.addAll(pairs, latest, List.of(pair.pps()));
      SetPair.addAll(pairs, List.of(pair.sps()), List.of(pair.pps()));
    }
    return pairs;
  }

  /** Makes one of an id's {@link #candidates} the pair in use; later copies count as damaged. */
  void prove(SetPair pair, UsageCounter usage) {
    substitutes.remove(pair.pps().id);
    sps(pair.sps().id)
        .prove(pair.sps())
        .ifPresent(sps -> usage.drop(sps.unit(), DropReason.DAMAGED_PARAMETER_SET));
    pps(pair.pps().id)
        .prove(pair.pps())
        .ifPresent(pps -> usage.drop(pps.unit(), DropReason.DAMAGED_PARAMETER_SET));
  }

  /** Lets a pair stand in for the sets of an id, until those come. */
  void substitute(int ppsId, SetPair pair) {
    substitutes.put(ppsId, pair);
  }

  /** Notes that a slice made sense under a pair. */
  void noteUsed(SetPair pair) {
    used.removeIf(pair::isSameAs);
    used.addFirst(pair);
    if (used.size() > REMEMBERED_PAIRS) {
      used.removeLast();
    }
  }

  /** Returns whether any slice has made sense yet. */
  boolean hasBeenUsed() {
    return !used.isEmpty();
  }

  /** Returns the sequence parameter set that came last. */
  Optional<Sps> newest() {
    return Optional.ofNullable(newest);
  }
}
