package io.mend264.streams.internal.repair;

import io.mend264.streams.internal.mux.Container;
import io.mend264.streams.internal.sample.MediaSample;
import io.mend264.streams.repair.TrackOutcome;
import io.mend264.streams.repair.TrackOutcome.Gap;
import io.mend264.streams.track.MediaTrack;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Keeps account of the tracks beside the video: their samples, and the gaps in their audio. */
final class TrackLedger {
  /** Containers round times to a millisecond, and recorders' clocks jitter by a few. */
  private static final long SHORTEST_GAP_US = 10_000;

  private static final class Account {
    final MediaTrack track;
    final List<Gap> gaps = new ArrayList<>();
    long samples;
    long expectedUs = MediaSample.NO_TIME;

    Account(MediaTrack track) {
      this.track = track;
    }
  }

  private final Container container;
  private final Map<Integer, Account> accounts = new TreeMap<>();

  TrackLedger(Container container) {
    this.container = container;
  }

  void add(MediaSample sample) {
    Account account =
        accounts.computeIfAbsent(sample.track().id(), id -> new Account(sample.track()));
    account.samples++;
    long timeUs = sample.presentationUs();
    if (sample.track().kind() != MediaTrack.Kind.AUDIO || timeUs == MediaSample.NO_TIME) {
      return;
    }
    if (account.expectedUs != MediaSample.NO_TIME) {
      long lateUs = timeUs - account.expectedUs;
      if (lateUs >= SHORTEST_GAP_US) {
        account.gaps.add(new Gap(account.expectedUs, lateUs));
      }
    }
    account.expectedUs =
        sample.durationUs() > 0 ? timeUs + sample.durationUs() : MediaSample.NO_TIME;
  }

  /** Returns the outcomes of the tracks that had samples, with times counted from an origin. */
  List<TrackOutcome> outcomes(long originUs) {
    List<TrackOutcome> outcomes = new ArrayList<>();
    for (Account account : accounts.values()) {
      List<Gap> gaps =
          account.gaps.stream()
              .map(gap -> new Gap(gap.startUs() - originUs, gap.durationUs()))
              .toList();
      outcomes.add(
          new TrackOutcome(account.track, container.holds(account.track), account.samples, gaps));
    }
    return List.copyOf(outcomes);
  }

  /** Returns a sentence on each track that was left out, with the containers that can hold it. */
  List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    for (Account account : accounts.values()) {
      if (!container.holds(account.track)) {
        String others =
            Container.holding(account.track).stream()
                .map(other -> "." + other.extension())
                .collect(Collectors.joining(" or "));
        warnings.add(
            ("The " + account.track + " is left out, because ." + container.extension())
                + " cannot hold it; "
                + (others.isEmpty()
                    ? "no other output can either."
                    : "write " + others + " to keep it."));
      }
    }
    return warnings;
  }
}
