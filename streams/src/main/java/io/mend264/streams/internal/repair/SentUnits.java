package io.mend264.streams.internal.repair;

import io.mend264.codec.NalUnit;
import io.mend264.streams.internal.raw.UnitShapes;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Remembers where the slices that a decoder was sent came from, until they come back in a picture.
 *
 * @param <T> what is remembered of each
 */
final class SentUnits<T> {
  private final IdentityHashMap<NalUnit, T> origins = new IdentityHashMap<>();
  private final Deque<NalUnit> order = new ArrayDeque<>();

  /** Returns whether a unit is a slice or one of its data partitions. */
  static boolean hasSliceData(NalUnit unit) {
    return unit.type() >= UnitShapes.SLICE && unit.type() <= UnitShapes.IDR_SLICE;
  }

  /** Returns the unit to send, which is a copy if the source has given this very object before. */
  NalUnit add(NalUnit unit, T origin) {
    NalUnit distinct = origins.containsKey(unit) ? unit.withTimestampUs(unit.timestampUs()) : unit;
    origins.put(distinct, origin);
    order.add(distinct);
    return distinct;
  }

  /** Forgets a unit and returns what was known of it. */
  @Nullable T take(NalUnit unit) {
    return origins.remove(unit);
  }

  /** Forgets the oldest units for as long as they have been taken or are stale. */
  void forgetWhile(Predicate<T> stale) {
    while (!order.isEmpty()) {
      T origin = origins.get(order.getFirst());
      if (origin != null && !stale.test(origin)) {
        return;
      }
      origins.remove(order.removeFirst());
    }
  }
}
