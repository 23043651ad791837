package io.mend264.codec.internal.parameters;

import io.mend264.codec.internal.syntax.Pps;
import io.mend264.codec.internal.syntax.Sps;
import java.util.List;

/** An SPS and a PPS under which a slice might be read. */
record SetPair(Sps sps, Pps pps) {
  /** Returns whether the other pair was sent as the same bytes. */
  boolean isSameAs(SetPair other) {
    return sps.isSameAs(other.sps) && pps.isSameAs(other.pps);
  }

  /** Adds every pairing of some sets to a list, unless it has the like already. */
  static void addAll(List<SetPair> pairs, List<Sps> sequenceSets, List<Pps> pictureSets) {
    for (Pps pps : pictureSets) {
      for (Sps sps : sequenceSets) {
        SetPair pair = new SetPair(sps, pps);
        if (pairs.stream().noneMatch(pair::isSameAs)) {
          pairs.add(pair);
        }
      }
    }
  }
}
