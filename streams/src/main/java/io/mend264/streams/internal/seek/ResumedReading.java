package io.mend264.streams.internal.seek;

import static io.mend264.streams.internal.sample.MediaSample.NO_TIME;

import io.mend264.streams.internal.sample.MediaSample;
import io.mend264.streams.internal.sample.SampleSource;
import io.mend264.streams.internal.timeline.Timeline;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * The samples from an entry point on. A timeline that begins in the middle of a file knows nothing
 * of earlier leaps, so the pictures take their times from the index and the other tracks follow.
 */
public final class ResumedReading {
  /** Within so many samples a restarted reader must come to the picture that was asked for. */
  private static final int MAX_LEAD = 4096;

  /** How many pictures in a row may have no position. */
  private static final int REACH = 256;

  private final SampleSource timeline;
  private final SeekIndex index;
  private final long skipBeforeUs;
  private final boolean restarted;
  private final Deque<MediaSample> ready = new ArrayDeque<>();

  /** The last picture that was found in the index. */
  private int picture;

  private long shiftUs;
  private long ownDecodeUs = NO_TIME;
  private boolean known;

  private ResumedReading(
      SampleSource timeline, SeekIndex index, EntryPoint video, boolean restarted) {
    this.timeline = timeline;
    this.index = index;
    this.skipBeforeUs = video.decodeUs();
    this.restarted = restarted;
  }

  /**
   * Takes a timeline that reads the file from its start, and passes over the video before an entry.
   */
  public static ResumedReading fromStart(SampleSource timeline, SeekIndex index, EntryPoint video) {
    return new ResumedReading(timeline, index, video, false);
  }

  /**
   * Moves a reader to one entry point, for video from the same or a later one.
   *
   * @return null if the reader cannot restart there; it is then of no further use
   */
  public static @Nullable ResumedReading restart(
      SampleSource reader, SeekIndex index, EntryPoint from, EntryPoint video) throws IOException {
    long position = index.position(from.picture());
    if (from.picture() == 0 || position < 0) {
      return null;
    }
    // A track's description may come after the first picture, and only once.
    boolean more = true;
    while (more
        && reader.facts().tracks().size() < index.facts().tracks().size()
        && reader.bytesRead() < position) {
      more = reader.next() != null;
    }
    if (!reader.restartAt(position)) {
      return null;
    }
    ResumedReading reading =
        new ResumedReading(new Timeline(reader, from.parameterSets()), index, video, true);
    // A picture that lost its beginning has the position of the one before.
    int first = from.picture();
    while (first > 0 && index.position(first - 1) == position) {
      first--;
    }
    return reading.find(first, position) ? reading : null;
  }

  private boolean find(int first, long position) throws IOException {
    for (int count = 0; count < MAX_LEAD; count++) {
      MediaSample sample = timeline.next();
      if (sample == null) {
        break;
      }
      if (sample.unit() == null) {
        ready.add(sample);
      } else if (sample.position() == position) {
        picture = first - 1;
        shiftUs = index.timeUs(first) - sample.presentationUs();
        ready.add(sample);
        return true;
      }
    }
    return false;
  }

  /** Returns the next sample, or null at the end. */
  public @Nullable MediaSample next() throws IOException {
    while (true) {
      MediaSample read = ready.isEmpty() ? timeline.next() : ready.remove();
      MediaSample sample = read != null && restarted ? retime(read) : read;
      if (sample == null || sample.unit() == null || sample.decodeUs() >= skipBeforeUs) {
        return sample;
      }
    }
  }

  private MediaSample retime(MediaSample sample) {
    if (sample.unit() != null) {
      if (sample.decodeUs() > ownDecodeUs) {
        ownDecodeUs = sample.decodeUs();
        known = false;
      }
      known = known || lookUp(sample);
      if (known && sample.decodeUs() == ownDecodeUs) {
        return sample.withTimes(index.decodeUs(picture), index.timeUs(picture));
      }
    }
    return sample.presentationUs() == NO_TIME
        ? sample
        : sample.withTimes(sample.decodeUs() + shiftUs, sample.presentationUs() + shiftUs);
  }

  private boolean lookUp(MediaSample unit) {
    for (int at = picture + 1; unit.position() >= 0 && at <= picture + REACH; at++) {
      if (index.position(at) == unit.position()) {
        picture = at;
        shiftUs =
            unit.is(MediaSample.ESTIMATED) ? shiftUs : index.timeUs(at) - unit.presentationUs();
        return true;
      }
    }
    return false;
  }

  /** Returns how far into the file reading has come. */
  public long bytesRead() {
    return timeline.bytesRead();
  }
}
