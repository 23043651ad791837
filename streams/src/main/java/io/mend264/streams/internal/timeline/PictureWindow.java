package io.mend264.streams.internal.timeline;

import static io.mend264.streams.internal.sample.MediaSample.NO_TIME;

import io.mend264.codec.NalUnit;
import io.mend264.codec.UnusableStreamException;
import io.mend264.streams.internal.raw.UnitShapes;
import io.mend264.streams.internal.sample.Donor;
import io.mend264.streams.internal.sample.MediaSample;
import io.mend264.streams.internal.sample.SampleSource;
import io.mend264.streams.track.MediaTrack;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** Reads samples on demand, and holds them and their pictures until they have their times. */
final class PictureWindow {
  /** A sample that waits. */
  static final class Held {
    final MediaSample sample;

    /** A unit's own picture; for other samples, the one before them. */
    @Nullable TimelinePicture picture;

    /** Whether this is a unit whose picture has not begun yet. */
    boolean early;

    Held(MediaSample sample) {
      this.sample = sample;
    }
  }

  /** How many pictures a live input is held up for, and only while a timestamp is in doubt. */
  private static final int LIVE_REACH = 8;

  private static final int STEP_BYTES = 16 << 20;
  private static final int MAX_BYTES = 48 << 20;
  private static final int MAX_SAMPLES = 1 << 17;
  private static final int HISTORY = 3 * Step.MAX_REORDER;

  private final SampleSource source;

  private final SliceHeaders headers = new SliceHeaders();
  private final PictureSplitter splitter = new PictureSplitter();
  private final Queue<MediaSample> searched = new ArrayDeque<>();
  private final Deque<Held> held = new ArrayDeque<>();
  private final List<Held> early = new ArrayList<>();
  private final List<TimelinePicture> pictures = new ArrayList<>();
  private long firstIndex;
  private @Nullable TimelinePicture current;
  private long losses;
  private long readBytes;
  private long heldBytes;
  private boolean mayWait;
  private boolean begun;
  private boolean searchedForSets;
  private boolean ended;
  private boolean stamped;
  private @Nullable IOException readFailure;
  private @Nullable UnusableStreamException refusal;
  private int audioTrack = -1;
  private long audioStampUs = NO_TIME;
  private long audioLengthUs;

  PictureWindow(SampleSource source, List<NalUnit> parameterSets) {
    parameterSets.forEach(headers::add);
    this.source = source;
    this.mayWait = !source.isLive();
  }

  /** Returns whether to read ahead as a matter of course, and not only when in doubt. */
  boolean mayWait() {
    return mayWait;
  }

  void hurry() {
    mayWait = false;
  }

  boolean isLive() {
    return source.isLive();
  }

  /** Returns whether the whole input has been read. */
  boolean hasEnded() {
    return ended;
  }

  /** Returns whether any picture so far came with a time. */
  boolean hasStamps() {
    return stamped;
  }

  /** Removes the oldest sample, or returns null at the end. A failed read is thrown last of all. */
  @Nullable Held take() throws IOException {
    while (held.isEmpty() || held.element().early) {
      if (!read()) {
        break;
      }
    }
    Held first = held.poll();
    if (first == null && readFailure != null) {
      throw readFailure;
    }
    if (first == null && refusal != null) {
      throw refusal;
    }
    if (first != null) {
      if (first.early) {
        attachEarly(current);
      }
      heldBytes -= first.sample.size();
      forgetBefore(first.picture);
    }
    return first;
  }

  private void forgetBefore(@Nullable TimelinePicture picture) {
    if (picture != null && picture.index - firstIndex > 4 * HISTORY) {
      pictures.subList(0, 2 * HISTORY).clear();
      firstIndex += 2 * HISTORY;
    }
  }

  TimelinePicture get(long index) {
    return pictures.get((int) (index - firstIndex));
  }

  /** Returns up to so many of the pictures just before one, in decoding order. */
  List<TimelinePicture> before(TimelinePicture picture, int count) {
    int end = (int) (picture.index - firstIndex);
    return new ArrayList<>(pictures.subList(Math.max(0, end - Math.min(count, HISTORY)), end));
  }

  /** Returns the first picture, reading on to it in a file. */
  @Nullable TimelinePicture first() {
    boolean more = mayWait;
    while (pictures.isEmpty() && more) {
      more = read();
    }
    return pictures.isEmpty() ? null : pictures.get(0);
  }

  /** Returns a later picture, or null if the input ends before it or it is out of reach. */
  @Nullable TimelinePicture ahead(TimelinePicture from, int distance) {
    if (source.isLive() && distance > LIVE_REACH) {
      return null;
    }
    long index = from.index + distance;
    while (index >= firstIndex + pictures.size()) {
      if (readBytes - from.offsetBytes > STEP_BYTES || !read()) {
        return null;
      }
    }
    TimelinePicture picture = get(index);
    return picture.offsetBytes - from.offsetBytes > STEP_BYTES ? null : picture;
  }

  private boolean read() {
    if (heldBytes > MAX_BYTES || held.size() > MAX_SAMPLES) {
      return false;
    }
    MediaSample sample = searched.isEmpty() ? readSource() : searched.remove();
    if (sample == null) {
      return false;
    }
    Held entry = new Held(sample);
    entry.picture = current;
    held.add(entry);
    NalUnit unit = sample.unit();
    if (unit != null) {
      losses += unit.isAfterLoss() ? 1 : 0;
      addUnit(entry, unit);
    } else if (sample.track().kind() == MediaTrack.Kind.AUDIO) {
      addAudio(sample);
    }
    heldBytes += sample.size();
    readBytes += sample.size();
    return true;
  }

  private @Nullable MediaSample readSource() {
    if (!begun) {
      begun = true;
      Donor donor = source.facts().donor();
      if (donor != null) {
        donor.parameterSets().forEach(headers::add);
      }
    }
    MediaSample sample = null;
    try {
      sample = ended ? null : source.next();
    } catch (IOException e) {
      readFailure = e;
    } catch (UnusableStreamException e) {
      refusal = e;
    }
    ended = sample == null;
    return sample;
  }

  private void addAudio(MediaSample sample) {
    audioTrack = audioTrack < 0 ? sample.track().id() : audioTrack;
    if (sample.track().id() == audioTrack && sample.presentationUs() != NO_TIME) {
      audioStampUs = sample.presentationUs();
      audioLengthUs += sample.durationUs();
    }
  }

  private void addUnit(Held entry, NalUnit unit) {
    if (!SliceHeaders.hasHeader(unit)) {
      headers.add(unit);
      boolean precedesSlices = unit.type() >= UnitShapes.SEI && unit.type() <= UnitShapes.DELIMITER;
      entry.early = precedesSlices || current == null || !early.isEmpty();
      if (entry.early) {
        early.add(entry);
      }
      return;
    }
    if (!headers.hasSets() && mayWait && !searchedForSets) {
      searchForSets();
    }
    TimelinePicture picture = splitter.pictureOf(entry.sample, unit, headers.read(unit));
    early.add(entry);
    if (picture.index == firstIndex + pictures.size()) {
      begin(picture);
    }
    attachEarly(picture);
  }

  /** A recording that starts late is decoded with the first parameter sets that follow. */
  private void searchForSets() {
    searchedForSets = true;
    long bytes = 0;
    while (!headers.hasSets() && bytes < STEP_BYTES && searched.size() < MAX_SAMPLES) {
      MediaSample sample = readSource();
      if (sample == null) {
        return;
      }
      searched.add(sample);
      bytes += sample.size();
      NalUnit unit = sample.unit();
      if (unit != null) {
        headers.add(unit);
      }
    }
  }

  private void begin(TimelinePicture picture) {
    picture.offsetBytes = readBytes;
    picture.losses = losses;
    picture.audioStampUs = audioStampUs;
    picture.audioLengthUs = audioLengthUs;
    for (Held entry : early) {
      NalUnit unit = entry.sample.unit();
      picture.afterSps |= unit != null && unit.type() == UnitShapes.SPS;
      picture.afterLoss |= entry.sample.is(MediaSample.AFTER_LOSS);
      picture.discontinuity |= entry.sample.is(MediaSample.DISCONTINUITY);
    }
    stamped |= picture.givenUs != NO_TIME || picture.givenDecodeUs != NO_TIME;
    pictures.add(picture);
    current = picture;
  }

  private void attachEarly(@Nullable TimelinePicture picture) {
    for (Held entry : early) {
      entry.picture = picture;
      entry.early = false;
    }
    early.clear();
  }
}
