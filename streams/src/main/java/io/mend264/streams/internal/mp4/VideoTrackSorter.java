package io.mend264.streams.internal.mp4;

import io.mend264.codec.NalUnit;
import io.mend264.codec.internal.decode.SliceProbe;
import io.mend264.codec.internal.syntax.CodedSlice;
import io.mend264.codec.internal.syntax.SliceHeader;
import io.mend264.streams.internal.raw.UnitShapes;
import io.mend264.streams.internal.raw.VideoAssembler;
import io.mend264.streams.internal.sample.MediaSample;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the first of two H.264 tracks whose pictures alternate in a recording without an index, as
 * those of a dashcam's two lenses or of a preview do.
 *
 * <p>A slice goes to the track under whose parameter sets it parses, and else to the one whose
 * counters it continues. A second SPS among the pictures may also be a plain change of format, so
 * samples are held until a slice of the old format shows that both go on.
 */
final class VideoTrackSorter {
  private static final int MAX_HELD_SAMPLES = 512;
  private static final int MAX_HELD_BYTES = 32 << 20;
  private static final int CONVINCING_SLICES = 2;
  private static final int CONVINCING_RETURNS = 4;

  /** After so many pictures of a lone track, only slices that break its pattern are parsed. */
  private static final int PROBED_PICTURES = 32;

  private record Held(MediaSample sample, boolean main) {}

  /** A slice as one of a track. */
  private record Trial(TrackProgress track, @Nullable SliceHeader header, int macroblocks) {
    boolean parses() {
      return macroblocks > 0;
    }

    boolean isExpected() {
      return header != null && track.expects(header);
    }

    boolean beginsPicture() {
      return header != null && header.firstMb == 0;
    }

    boolean hasPlace() {
      return header != null && parses() && track.hasPlaceFor(header, macroblocks);
    }

    boolean opensAlike() {
      return header != null && track.opensAlike(header, macroblocks);
    }

    boolean completes() {
      return header != null && parses() && TrackProgress.completes(header, macroblocks);
    }

    void accept() {
      if (header != null) {
        track.add(header, macroblocks);
      }
    }
  }

  private static final Comparator<Trial> LIKELIER =
      Comparator.comparing(Trial::parses)
          .thenComparing(trial -> trial.header != null)
          .thenComparing(Trial::hasPlace)
          .thenComparing(Trial::isExpected)
          .thenComparing(Trial::opensAlike)
          .thenComparing(Trial::completes);

  private final VideoAssembler video;
  private final SliceProbe probe = new SliceProbe();
  private final TrackProgress main;
  private final List<MediaSample> leading = new ArrayList<>();
  private final List<Held> held = new ArrayList<>();
  private @Nullable TrackProgress second;
  private boolean confirmed;
  private boolean lastWasMain = true;
  private int proofs;
  private long heldBytes;
  private boolean afterLoss;

  /** Begins with the sets that an index or a donor gives each track; both may be empty. */
  VideoTrackSorter(VideoAssembler video, KnownSets first, KnownSets other, int idrPeriod) {
    this.video = video;
    main = new TrackProgress(first, idrPeriod);
    confirmed = !first.isEmpty() && !other.isEmpty();
    second = confirmed ? new TrackProgress(other, idrPeriod) : null;
  }

  boolean hasSecondTrack() {
    return second != null;
  }

  /** Returns whether a slice's header parses, and continues the counters of a track. */
  boolean expects(NalUnit slice) {
    return tracks().stream()
        .anyMatch(
            track -> {
              SliceHeader header = track.sets.header(slice);
              return header != null && track.expects(header);
            });
  }

  /** Returns whether a whole slice parses under the sets of a track. */
  boolean parses(NalUnit slice) {
    return tracks().stream().anyMatch(track -> attempt(track, slice, true).parses());
  }

  private List<TrackProgress> tracks() {
    return second == null ? List.of(main) : List.of(main, second);
  }

  /** Takes a unit. Those before a slice go the same way as the slice. */
  void add(MediaSample sample) {
    NalUnit unit = Objects.requireNonNull(sample.unit());
    leading.add(sample);
    heldBytes += sample.size();
    if (unit.type() == UnitShapes.SPS) {
      readSps(unit);
    } else if (unit.type() == UnitShapes.PPS) {
      (lastWasMain || second == null || second.sets.isEmpty() ? main : second).sets.add(unit);
    } else if (UnitShapes.isSlice(unit)) {
      lastWasMain = isMain(unit);
      route();
    }
    if (leading.size() + held.size() >= MAX_HELD_SAMPLES || heldBytes >= MAX_HELD_BYTES) {
      end();
    }
  }

  private void readSps(NalUnit unit) {
    KnownSets sets = new KnownSets();
    if (!sets.add(unit)) {
      return;
    }
    if (main.sets.hasSameSps(sets) || (second != null && second.sets.hasSameSps(sets))) {
      lastWasMain = main.sets.hasSameSps(sets);
      return;
    }
    if (second != null && !confirmed) {
      release();
    }
    lastWasMain = main.pictures == 0;
    if (lastWasMain) {
      main.sets = sets;
    } else {
      second = new TrackProgress(sets, 0);
      confirmed = false;
      proofs = 0;
    }
  }

  private boolean isMain(NalUnit slice) {
    TrackProgress other = second;
    if (other == null || other.sets.isEmpty()) {
      return main.sets.isEmpty() || isMainAmongUnknown(slice);
    }
    boolean differ = !main.sets.hasSameSps(other.sets);
    Trial asMain = attempt(main, slice, differ);
    Trial asOther = attempt(other, slice, differ);
    int verdict = LIKELIER.compare(asMain, asOther);
    proofs += asMain.hasPlace() && !asOther.hasPlace() ? 1 : 0;
    if (verdict == 0 && asMain.isExpected() && asMain.beginsPicture()) {
      // Both could go on. The track that is behind does, and the main one is written first.
      verdict =
          slice.type() == UnitShapes.IDR_SLICE
              ? Boolean.compare(main.isIdrDue(), other.isIdrDue())
              : 0;
      verdict = verdict != 0 ? verdict : main.pictures <= other.pictures ? 1 : -1;
    }
    boolean isMain = verdict == 0 ? lastWasMain : verdict > 0;
    (isMain ? asMain : asOther).accept();
    return isMain;
  }

  /**
   * Without its parameter sets, a second track shows only as slices that the main one has no use
   * for, and after which it goes on as if they were not there.
   */
  private boolean isMainAmongUnknown(NalUnit slice) {
    Trial trial = attempt(main, slice, false);
    if (second == null
        && main.pictures > PROBED_PICTURES
        && trial.isExpected()
        && slice.type() != UnitShapes.IDR_SLICE) {
      trial.accept();
      return true;
    }
    trial = attempt(main, slice, true);
    boolean isMain = trial.completes() || (trial.hasPlace() && trial.isExpected());
    if (isMain) {
      proofs += !lastWasMain && trial.isExpected() && slice.type() != UnitShapes.IDR_SLICE ? 1 : 0;
      trial.accept();
    } else if (second == null) {
      second = new TrackProgress(new KnownSets(), 0);
      proofs = 0;
    }
    return isMain;
  }

  private Trial attempt(TrackProgress track, NalUnit slice, boolean parse) {
    SliceHeader header = track.sets.header(slice);
    return new Trial(
        track,
        header,
        header == null || !parse ? 0 : probe.macroblocks(new CodedSlice(header, slice)));
  }

  private void route() {
    leading.forEach(sample -> held.add(new Held(sample, lastWasMain)));
    leading.clear();
    if (second != null && !confirmed) {
      // Damage also makes slices of no use, but not so many.
      confirmed =
          second.sets.isEmpty()
              ? proofs >= CONVINCING_RETURNS
                  && 6 * held.stream().filter(one -> !one.main).count() >= held.size()
              : proofs >= CONVINCING_SLICES;
    }
    if (second == null || confirmed) {
      release();
    }
  }

  /** Hands over all that is held. */
  void end() {
    route();
    release();
  }

  private void release() {
    if (second != null && !confirmed) {
      main.sets = second.sets.isEmpty() ? main.sets : second.sets;
      second = null;
      lastWasMain = true;
    }
    for (Held one : held) {
      if (one.main || second == null) {
        video.write(one.sample.with(afterLoss ? MediaSample.AFTER_LOSS : 0));
        afterLoss = false;
      } else {
        video
            .facts()
            .skipped(
                one.sample.size(),
                "they belong to a second video track, which has no index either");
        afterLoss |= one.sample.is(MediaSample.AFTER_LOSS);
      }
    }
    held.clear();
    heldBytes = 0;
  }
}
