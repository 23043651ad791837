package io.mend264.codec.internal.parameters;

import io.mend264.codec.internal.input.DelayPolicy;
import io.mend264.codec.internal.input.Input;
import io.mend264.codec.internal.input.InputQueue;
import io.mend264.codec.internal.input.InputQueue.Entry;
import io.mend264.codec.internal.input.Preview;
import io.mend264.codec.internal.syntax.Pps;
import io.mend264.codec.internal.syntax.Sps;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** One search of the queue for later copies of the parameter sets that its head needs. */
final class SetSearch {
  private final ParameterSets sets;
  private final int ppsId;

  /** The first set of each id that was found, in the order of arrival. */
  private final Map<Integer, Sps> sequenceSets = new LinkedHashMap<>();

  private final Map<Integer, Pps> pictureSets = new LinkedHashMap<>();

  private SetSearch(ParameterSets sets, int ppsId) {
    this.sets = sets;
    this.ppsId = ppsId;
  }

  /**
   * Returns pairs that are made with later sets: first those that have the ids in question, then
   * those of the next announcement, whatever their ids.
   *
   * @param reach how many entries to look through
   */
  static Preview<SetPair> run(InputQueue queue, ParameterSets sets, int ppsId, int reach) {
    SetSearch search = new SetSearch(sets, ppsId);
    boolean replacing = sets.likeliest(ppsId).isPresent();
    boolean hurried = queue.delayPolicy() != DelayPolicy.FILE;
    Entry last = null;
    for (Entry entry : queue.sets()) {
      boolean announcementEnded = last != null && entry.ordinal() > last.ordinal() + 1;
      if (!queue.isWithin(entry, reach)
          || (hurried && announcementEnded && search.hasBothKinds())) {
        return Preview.of(search.pairs());
      }
      last = entry;
      search.add(entry.input());
      if (search.isComplete(replacing)) {
        return Preview.of(search.pairs());
      }
    }
    boolean enough = hurried && last != null && queue.continuesAfter(last) && search.hasBothKinds();
    return enough ? Preview.of(search.pairs()) : queue.exhausted(search.pairs(), reach);
  }

  private void add(Input input) {
    if (input instanceof Input.SequenceSet set) {
      sequenceSets.putIfAbsent(set.sps().id, set.sps());
    } else if (input instanceof Input.PictureSet set) {
      pictureSets.putIfAbsent(set.pps().id, set.pps());
    }
  }

  private boolean hasBothKinds() {
    return !sequenceSets.isEmpty() && !pictureSets.isEmpty();
  }

  /** To replace sets that do not fit takes both kinds; otherwise what is missing is enough. */
  private boolean isComplete(boolean replacing) {
    Pps found = pictureSets.get(ppsId);
    Pps pps = found != null || replacing ? found : sets.pps(ppsId).latest();
    return pps != null
        && (sequenceSets.containsKey(pps.spsId)
            || (!replacing && sets.sps(pps.spsId).latest() != null));
  }

  private List<SetPair> pairs() {
    List<Pps> own = new ArrayList<>(sets.pps(ppsId).candidates());
    Optional.ofNullable(pictureSets.get(ppsId)).ifPresent(own::add);
    pictureSets.values().stream().findFirst().ifPresent(own::add);
    List<SetPair> pairs = new ArrayList<>();
    for (Pps pps : own) {
      List<Sps> named = new ArrayList<>(sets.sps(pps.spsId).candidates());
      Optional.ofNullable(sequenceSets.get(pps.spsId)).ifPresent(named::add);
      SetPair.addAll(pairs, named, List.of(pps));
    }
    return pairs;
  }
}
