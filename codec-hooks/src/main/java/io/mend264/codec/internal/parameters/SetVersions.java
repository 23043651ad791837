package io.mend264.codec.internal.parameters;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The parameter sets received under one id. A set that differs from the one in use may be a damaged
 * copy, so the one in use is kept until slices have decided between them.
 */
final class SetVersions<T> {
  private final BiPredicate<T, T> same;
  private @Nullable T proven;
  private @Nullable T latest;

  SetVersions(BiPredicate<T, T> same) {
    this.same = same;
  }

  void receive(T set) {
    if (proven != null && same.test(proven, set)) {
      latest = proven;
    } else if (latest == null || !same.test(latest, set)) {
      latest = set;
    }
  }

  /** Makes a set the one in use, and returns the later copy that this rejects, if any. */
  Optional<T> prove(T set) {
    Optional<T> rejected = Optional.ofNullable(set.equals(latest) ? null : latest);
    proven = set;
    latest = set;
    return rejected;
  }

  @Nullable T latest() {
    return latest;
  }

  boolean isProven() {
    return latest != null && latest.equals(proven);
  }

  /** Returns the sets to try, the latest first. */
  List<T> candidates() {
    List<T> candidates = new ArrayList<>(2);
    if (latest != null) {
      candidates.add(latest);
    }
    if (proven != null && !isProven()) {
      candidates.add(proven);
    }
    return candidates;
  }
}
