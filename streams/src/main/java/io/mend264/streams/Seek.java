package io.mend264.streams;

import io.mend264.codec.DecodedPicture;
import io.mend264.codec.UnusableStreamException;
import io.mend264.core.Effort;
import io.mend264.streams.internal.seek.EntryPoint;
import io.mend264.streams.internal.seek.SeekIndex;
import io.mend264.streams.track.AudioSample;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One seek: decodes from an entry point up to the picture that is shown at a time. Damage is
 * concealed from earlier pictures, so where an entry point or the pictures just after it are
 * damaged, it begins at an earlier one.
 */
final class Seek {
  /** After so many intact pictures, concealment no longer draws on those before them. */
  private static final int SETTLING_PICTURES = 8;

  /** How far back to look for an intact entry point, so that a seek takes a bounded time. */
  private static final int FULL_REACH_PICTURES = 1000;

  private static final int REALTIME_REACH_PICTURES = 125;

  /** Decodes from wherever the recording stands. */
  interface Decoding {
    /** Begins with a new decoder. */
    void restart();

    @Nullable DecodedPicture next() throws IOException;
  }

  private final VideoUnits units;
  private final Decoding decoding;
  private final long targetUs;
  private final Deque<DecodedPicture> found;
  private final List<AudioSample> audio = new ArrayList<>();

  /** Takes the queue of decoded pictures, at whose head the wanted one is to stand. */
  Seek(VideoUnits units, Decoding decoding, long targetUs, Deque<DecodedPicture> found) {
    this.units = units;
    this.decoding = decoding;
    this.targetUs = targetUs;
    this.found = found;
  }

  /**
   * Seeks by decoding on, and returns false unless that is the shortest way.
   *
   * @param lastUs the time of the last picture that was decoded
   */
  boolean runOn(long lastUs) throws IOException {
    SeekIndex index = units.recording().index();
    // Audio is read ahead of the pictures, and what the listener has had would not come again.
    if (units.audioListener() != null
        || lastUs >= targetUs
        || index.entryFor(lastUs) != index.entryFor(targetUs)) {
      return false;
    }
    boolean more = true;
    while (more && !hasArrived()) {
      more = add(decoding.next());
    }
    return hasTarget();
  }

  /** Seeks by beginning anew at an entry point. */
  void run(Effort effort) throws IOException {
    SeekIndex index = units.recording().index();
    List<EntryPoint> entries = index.entries();
    Consumer<AudioSample> listener = units.audioListener();
    units.setAudioListener(listener == null ? null : audio::add);
    units.skipAudioUntil(targetUs);
    try {
      int entry = index.entryFor(targetUs);
      int reach = effort == Effort.FULL ? FULL_REACH_PICTURES : REALTIME_REACH_PICTURES;
      int earliest = Math.max(0, entry - 1);
      while (earliest > 0
          && entries.get(entry).picture() - entries.get(earliest - 1).picture() <= reach) {
        earliest--;
      }
      while (entry > earliest && !tryFrom(entries, entry)) {
        entry--;
      }
      if (entry == earliest) {
        decodeFrom(entries, entry, 0);
      }
    } finally {
      units.setAudioListener(listener);
    }
    if (listener != null) {
      audio.forEach(listener);
    }
  }

  private boolean tryFrom(List<EntryPoint> entries, int entry) throws IOException {
    try {
      return decodeFrom(entries, entry, SETTLING_PICTURES) && hasTarget();
    } catch (UnusableStreamException lacksHeaders) {
      return false;
    }
  }

  /** Returns false if it gave up because one of the first {@code intact} pictures is damaged. */
  private boolean decodeFrom(List<EntryPoint> entries, int entry, int intact) throws IOException {
    found.forEach(DecodedPicture::close);
    found.clear();
    audio.clear();
    int from = entry;
    while (units.audioListener() != null && from > 0 && entries.get(from).audioUs() > targetUs) {
      from--;
    }
    units.recording().resume(entries.get(from), entries.get(entry));
    decoding.restart();
    int unchecked = intact;
    while ((unchecked > 0 || !hasArrived()) && add(decoding.next())) {
      DecodedPicture picture = found.getLast();
      if (picture.timestampUs() >= entries.get(entry).readyUs()
          && unchecked-- > 0
          && (picture.damage().isDamaged() || picture.damage().inheritsDamage())) {
        return false;
      }
    }
    return true;
  }

  /**
   * Keeps a picture, in place of earlier ones unless it is too late, and returns if there is one.
   */
  private boolean add(@Nullable DecodedPicture picture) {
    while (picture != null && picture.timestampUs() <= targetUs && !found.isEmpty()) {
      found.remove().close();
    }
    return picture != null && found.add(picture);
  }

  private boolean hasArrived() {
    return !found.isEmpty() && found.getLast().timestampUs() >= targetUs;
  }

  private boolean hasTarget() {
    return !found.isEmpty() && found.getFirst().timestampUs() <= targetUs;
  }
}
