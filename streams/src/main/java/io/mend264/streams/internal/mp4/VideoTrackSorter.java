package io.mend264.streams.internal.mp4;

import io.mend264.codec.NalUnit;
import io.mend264.codec.internal.decode.SliceProbe;
import io.mend264.codec.internal.syntax.CodedSlice;
import io.mend264.codec.internal.syntax.SliceFit;
import io.mend264.codec.internal.syntax.SliceHeader;
import io.mend264.streams.internal.raw.UnitShapes;
import io.mend264.streams.internal.raw.VideoAssembler;
import io.mend264.streams.internal.sample.MediaSample;
import java.util.ArrayList;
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

  private record Held(MediaSample sample, boolean main) {}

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
    return tracks().stream().anyMatch(track -> fit(track.sets.header(slice), slice) > 0);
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
      (lastWasMain || second == null ? main : second).sets.add(unit);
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
    SliceHeader asMain = main.sets.header(slice);
    TrackProgress other = second;
    SliceHeader asOther = other == null ? null : other.sets.header(slice);
    int verdict = other == null ? 1 : 0;
    if (other != null && !main.sets.hasSameSps(other.sets)) {
      verdict = Integer.compare(fit(asMain, slice), fit(asOther, slice));
      proofs += verdict > 0 ? 1 : 0;
    }
    if (other != null && verdict == 0) {
      verdict =
          asMain == null || asOther == null
              ? Boolean.compare(asMain != null, asOther != null)
              : byCounters(asMain, other, asOther);
    }
    boolean isMain = verdict == 0 ? lastWasMain : verdict > 0;
    if (isMain && asMain != null) {
      main.add(asMain);
    } else if (!isMain && other != null && asOther != null) {
      other.add(asOther);
    }
    return isMain;
  }

  private int fit(@Nullable SliceHeader header, NalUnit slice) {
    SliceFit fit = header == null ? SliceFit.FAULTY : probe.fit(new CodedSlice(header, slice));
    return fit == SliceFit.COMPLETES_PICTURE ? 2 : fit == SliceFit.INTACT ? 1 : 0;
  }

  /** Returns a positive number for the main track, a negative one for the other, or else 0. */
  private int byCounters(SliceHeader asMain, TrackProgress other, SliceHeader asOther) {
    int verdict = Boolean.compare(main.expects(asMain), other.expects(asOther));
    if (verdict != 0 || asMain.firstMb > 0 || !main.expects(asMain)) {
      return verdict;
    }
    // Both could go on. The track that is behind does, and the main one is written first.
    verdict = asMain.idr ? Boolean.compare(main.isIdrDue(), other.isIdrDue()) : 0;
    return verdict != 0 ? verdict : main.pictures <= other.pictures ? 1 : -1;
  }

  private void route() {
    leading.forEach(sample -> held.add(new Held(sample, lastWasMain)));
    leading.clear();
    confirmed |= second != null && proofs >= CONVINCING_SLICES;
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
      main.sets = second.sets;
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
