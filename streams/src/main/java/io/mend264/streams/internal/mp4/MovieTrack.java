package io.mend264.streams.internal.mp4;

import io.mend264.streams.internal.io.Bytes;
import io.mend264.streams.internal.io.MediaClock;
import io.mend264.streams.internal.raw.Stamp;
import io.mend264.streams.internal.sample.MediaSample;
import io.mend264.streams.track.MediaTrack;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a movie box says about one of its tracks. */
final class MovieTrack {
  private static final int MAX_EDITS = 1 << 12;

  /**
   * A part of the media that an edit list shows.
   *
   * @param start in the track's ticks
   * @param seconds its length, or 0 for all the rest
   */
  record Edit(long start, double seconds) {}

  final Box box;
  final long id;
  final String handler;
  final List<Box> entries;
  final List<Edit> edits = new ArrayList<>();
  private final long timescale;
  private final String language;
  private double delaySeconds;
  private long described = -1;
  private @Nullable SampleDescription description;

  MovieTrack(Box track, long movieTimescale) throws IOException {
    box = track;
    entries = track.find("mdia", "minf", "stbl", "stsd").after(8).children();
    handler = Bytes.text(Arrays.copyOf(track.find("mdia", "hdlr").bytes(12), 12), 8, 4);
    id = fieldAfterDates(track.find("tkhd"));
    Box header = track.find("mdia", "mdhd");
    timescale = fieldAfterDates(header);
    long letters = header.after(header.fields().timeSize() == 8 ? 32 : 20).fields().read(2);
    language =
        letters == 0
            ? "eng"
            : "%c%c%c".formatted(letter(letters >> 10), letter(letters >> 5), letter(letters));
    readEdits(track.find("edts", "elst").fields(), Math.max(movieTimescale, 1));
  }

  private static char letter(long bits) {
    return (char) (0x60 + (bits & 0x1f));
  }

  /** Reads the field that follows the creation and modification times of a header box. */
  static long fieldAfterDates(Box header) throws IOException {
    Fields fields = header.fields();
    int timeSize = fields.timeSize();
    fields.read(timeSize);
    fields.read(timeSize);
    return fields.u32();
  }

  private void readEdits(Fields list, long movieTimescale) throws IOException {
    int timeSize = list.timeSize();
    list.u32();
    while (list.has(2 * timeSize + 4) && edits.size() < MAX_EDITS) {
      double seconds = (double) list.read(timeSize) / movieTimescale;
      long mediaTime = timeSize == 4 ? (int) list.u32() : list.read(8);
      list.u32();
      if (mediaTime >= 0) {
        edits.add(new Edit(mediaTime, seconds));
      } else if (edits.isEmpty()) {
        delaySeconds += seconds;
      }
    }
  }

  SampleTable samples(Packing packing) throws IOException {
    return new SampleTable(box.find("mdia", "minf", "stbl"), packing);
  }

  /** Returns a track with this one's language and timescale. */
  MediaTrack complete(MediaTrack track) {
    MediaTrack known = track.withLanguage(language).withTimescale(timescale);
    // The entry's field has 16 bits, so PCM above 65,535 Hz has its rate only in the timescale.
    boolean fast =
        track.codec().bytesPerSample() > 0
            && (track.sampleRate() == 0 || track.sampleRate() == (timescale & 0xffff));
    return fast ? known.withAudio((int) Math.min(timescale, 1 << 24), track.channels()) : known;
  }

  /** Returns whether there is a sample entry with a number, counted from 1. */
  boolean hasEntry(long number) {
    return number >= 1 && number <= entries.size();
  }

  /** Returns what an entry says about a track that is not decoded; the first stands in for none. */
  SampleDescription description(long number) throws IOException {
    long known = hasEntry(number) ? number : 1;
    if (description == null || known != described) {
      SampleDescription read =
          SampleDescription.read(entries.get((int) known - 1), (int) id, handler);
      description = new SampleDescription(complete(read.track()), read.packing());
      described = known;
    }
    return description;
  }

  /** Converts a time. The edit list only shifts it, so that what it hides is negative. */
  long timeUs(long ticks) {
    long firstShown = edits.isEmpty() ? 0 : edits.get(0).start;
    return timescale == 0
        ? MediaSample.NO_TIME
        : MediaClock.toMicroseconds(((double) ticks - firstShown) / timescale + delaySeconds);
  }

  long durationUs(long ticks) {
    return timescale == 0 ? 0 : MediaClock.toMicroseconds((double) ticks / timescale);
  }

  /** Returns the stamp of a picture that is read again from a position. */
  Stamp stamp(SampleIndex.Sample sample, long position) {
    return new Stamp(
        timeUs(sample.decodeTime()),
        timeUs(sample.time()),
        durationUs(sample.duration()),
        position,
        sample.key() ? MediaSample.KEY : 0);
  }
}
