package io.mend264.codec.internal.lookahead;

import io.mend264.codec.NalUnit;
import io.mend264.codec.internal.sequence.UnitDecoder;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The input around the picture that is being decoded. An entry is played to the decoder only once
 * all that it reaches has arrived, so what look-ahead sees never depends on how the caller feeds
 * it. Behind the decoder, enough is kept for a scout to start from. One thread calls a tape.
 */
final class Tape {
  /** Without IDR pictures, a starting point is set after this many pictures or bytes. */
  private static final int START_INTERVAL = 32;

  private static final long START_INTERVAL_BYTES = 4 << 20;
  private static final int MAX_PARAMETER_SETS = 64;
  private static final int MAX_PARAMETER_SET_BYTES = 1 << 16;

  /** A place from which a new decoder can go on, once it has been sent the parameter sets. */
  record Start(TapeEntry before, List<NalUnit> parameterSets, boolean idr) {}

  /** The first slice of a picture, and where a scout must start to decode it. */
  record Place(TapeEntry entry, Start start) {}

  private final Map<ByteBuffer, NalUnit> parameterSets = new LinkedHashMap<>();
  private final Deque<Start> starts = new ArrayDeque<>();
  private TapeEntry last = new TapeEntry();
  private TapeEntry played = last;

  /** Where the search for the next picture begins. */
  private TapeEntry found = last;

  private boolean inIdrPicture;

  void add(NalUnit unit) {
    last = last.append(unit);
  }

  void addSignal(Consumer<UnitDecoder> signal) {
    last = last.appendSignal(signal);
  }

  void addFlush() {
    last = last.appendFlush();
  }

  /** Plays the next entry, and returns false if that needs more input. */
  boolean playNext(UnitDecoder decoder) {
    TapeEntry entry = played.next();
    if (entry == null || !entry.hasWholeReach(last)) {
      return false;
    }
    note(entry);
    entry.play(decoder);
    return true;
  }

  /** Returns whether the entry played last ended the input. */
  boolean isAtFlush() {
    return played.flush;
  }

  /** Sends the parameter sets that are still unplayed, drops the rest, and begins anew. */
  void discard(UnitDecoder decoder) {
    for (TapeEntry entry = played.next(); entry != null; entry = entry.next()) {
      if (entry.isParameterSet()) {
        note(entry);
        entry.play(decoder);
      }
    }
    last = new TapeEntry();
    played = last;
    found = last;
    starts.clear();
  }

  private void note(TapeEntry entry) {
    Start newest = starts.peekLast();
    boolean begins = entry.pictures > played.pictures;
    boolean idr = entry.isIdrSlice() && (begins || !inIdrPicture);
    inIdrPicture = entry.isIdrSlice() || (inIdrPicture && !begins);
    if (idr
        || newest == null
        || (begins && entry.pictures - newest.before.pictures > START_INTERVAL)
        || entry.bytes - newest.before.bytes > START_INTERVAL_BYTES) {
      starts.add(new Start(played, List.copyOf(parameterSets.values()), idr));
    }
    NalUnit unit = entry.unit;
    if (unit != null && entry.isParameterSet() && unit.size() <= MAX_PARAMETER_SET_BYTES) {
      parameterSets.remove(unit.bytes());
      parameterSets.put(unit.bytes(), unit);
      if (parameterSets.size() > MAX_PARAMETER_SETS) {
        parameterSets.remove(parameterSets.keySet().iterator().next());
      }
    }
    played = entry;
    if (played.bytes - found.bytes > 2 * TapeEntry.REACH_BYTES) {
      found = played; // Nothing has decoded for so long that the input must be let go.
      forgetStartsBefore(found);
    }
  }

  /** Returns the place of the slice that begins the next picture, or null if it is not kept. */
  @Nullable Place find(NalUnit slice) {
    for (TapeEntry at = found.next(); at != null && at.bytes <= played.bytes; at = at.next()) {
      if (at.holds(slice)) {
        found = at;
        forgetStartsBefore(at);
        return new Place(at, starts.getFirst());
      }
    }
    return null;
  }

  /** Keeps the last IDR picture if it is one of the three last starts, and otherwise all three. */
  private void forgetStartsBefore(TapeEntry entry) {
    int passed = 0;
    int needless = 0;
    for (Start start : starts) {
      if (start.before.bytes < entry.bytes) {
        needless = start.idr ? passed : Math.max(needless, passed - 2);
        passed++;
      }
    }
    for (int i = 0; i < needless; i++) {
      starts.removeFirst();
    }
  }
}
