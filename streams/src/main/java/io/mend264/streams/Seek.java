package io.mend264.streams;

import io.mend264.codec.DecodedPicture;
import io.mend264.streams.internal.seek.EntryPoint;
import io.mend264.streams.internal.seek.SeekIndex;
import io.mend264.streams.track.AudioSample;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One seek: decodes from an entry point up to the picture that is shown at a time. Damage is
 * concealed from earlier pictures, so where the entry point itself is damaged, it begins earlier.
 */
final class Seek {
  /** How many entry points to go back at most. */
  private static final int MAX_RETREATS = 3;

  /** Decodes anew from wherever the recording stands. */
  interface Decoding {
    void restart();

    @Nullable DecodedPicture next() throws IOException;
  }

  private final VideoUnits units;
  private final Decoding decoding;
  private final long targetUs;
  private final Deque<DecodedPicture> found = new ArrayDeque<>();
  private final List<AudioSample> audio = new ArrayList<>();

  Seek(VideoUnits units, Decoding decoding, long targetUs) {
    this.units = units;
    this.decoding = decoding;
    this.targetUs = targetUs;
  }

  /** Returns the picture at the time, and the one after it if that had to be decoded. */
  Deque<DecodedPicture> run() throws IOException {
    SeekIndex index = units.recording().index();
    Consumer<AudioSample> listener = units.audioListener();
    units.setAudioListener(listener == null ? null : audio::add);
    units.skipAudioUntil(targetUs);
    try {
      int entry = index.entryFor(targetUs);
      int earliest = Math.max(0, entry - MAX_RETREATS);
      while (!decodeFrom(index.entries(), entry, listener != null, entry > earliest)) {
        entry--;
      }
    } finally {
      units.setAudioListener(listener);
    }
    if (listener != null) {
      audio.forEach(listener);
    }
    return found;
  }

  /** Returns false if it gave up because an earlier entry point promises a better picture. */
  private boolean decodeFrom(
      List<EntryPoint> entries, int entry, boolean withAudio, boolean mayRetreat)
      throws IOException {
    found.forEach(DecodedPicture::close);
    found.clear();
    audio.clear();
    int from = entry;
    while (withAudio && from > 0 && entries.get(from).audioUs() > targetUs) {
      from--;
    }
    units.recording().resume(entries.get(from), entries.get(entry));
    decoding.restart();
    boolean intactStart = true;
    for (DecodedPicture picture = decoding.next(); picture != null; picture = decoding.next()) {
      if (found.isEmpty()) {
        intactStart = picture.isIdr() && !picture.damage().isDamaged();
      } else if (picture.timestampUs() <= targetUs) {
        found.remove().close();
      }
      found.add(picture);
      if (picture.timestampUs() >= targetUs) {
        break;
      }
    }
    DecodedPicture shown = found.peek();
    return !mayRetreat
        || (shown != null
            && shown.timestampUs() <= targetUs
            && (intactStart || !(shown.damage().isDamaged() || shown.damage().inheritsDamage())));
  }
}
