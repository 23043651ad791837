package io.mend264.streams.internal.mp4;

import io.mend264.streams.internal.audio.TrackOutput;
import io.mend264.streams.internal.io.ByteInput;
import io.mend264.streams.internal.sample.InputFacts;
import io.mend264.streams.internal.sample.MediaSample;
import io.mend264.streams.internal.sample.SampleSink;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Reads the tracks of a movie other than the decoded one, each sample when its turn comes in the
 * file. Where the tracks of a seekable file are not interleaved, it goes by time instead.
 */
final class SideTracks {
  private static final long MAX_SKEW_US = 5_000_000;
  private static final int NEAR = 1 << 20;
  private static final int MAX_SIZES = 64;

  /** How far the place of samples can be trusted. */
  enum Trust {
    /** The pictures around them are intact. */
    FULL,
    /** They are in place, but there is damage near them. */
    DAMAGE_NEAR,
    /** They may have moved, so only those are kept whose content shows that they have not. */
    PLACE_IN_DOUBT
  }

  private static final class Cursor {
    final MovieTrack track;
    final TrackOutput output;
    SampleIndex index = SampleIndex.NONE;
    SampleIndex.@Nullable Sample next;
    long description = 1;
    long endUs = MediaSample.NO_TIME;

    Cursor(MovieTrack track, TrackOutput output) {
      this.track = track;
      this.output = output;
    }
  }

  private final ByteInput input;
  private final InputFacts facts;
  private final List<Cursor> cursors = new ArrayList<>();
  private final Set<Integer> audioSizes = new HashSet<>();
  private long dataSamples;
  private long coveredEnd;

  /** An index can list the same bytes again and again, so what is read is rationed. */
  private long spent;

  SideTracks(ByteInput input, SampleSink sink, List<MovieTrack> tracks) throws IOException {
    this.input = input;
    this.facts = sink.facts();
    for (MovieTrack track : tracks) {
      cursors.add(new Cursor(track, new TrackOutput(sink, track.description(1).track())));
    }
  }

  /** Begins the samples of a fragment, or for null those of the movie box. */
  void use(@Nullable Fragment fragment) throws IOException {
    for (Cursor cursor : cursors) {
      MovieTrack track = cursor.track;
      cursor.index =
          fragment != null
              ? fragment.samples(track)
              : track.samples(track.description(1).packing());
      cursor.next = cursor.index.next();
    }
  }

  /** Drops the samples that come before a picture. */
  void skipTo(long offset, long timeUs) throws IOException {
    spent = 0;
    coveredEnd = 0;
    long skipped = 0;
    for (Cursor cursor : cursors) {
      while (cursor.next != null
          && skipped++ < input.size()
          && isDue(cursor, cursor.next, offset, timeUs)) {
        cursor.next = cursor.index.next();
      }
    }
  }

  /** Returns the position after the furthest sample so far. */
  long coveredEnd() {
    return coveredEnd;
  }

  /** Returns the first bytes that no track lists before the next sample, if there are any. */
  byte[] gapBeforeNext(long shift) throws IOException {
    long from = Math.max(coveredEnd, input.position());
    long to = Long.MAX_VALUE;
    for (Cursor cursor : cursors) {
      to = cursor.next == null ? to : Math.min(to, cursor.next.offset() + shift);
    }
    int size =
        to == Long.MAX_VALUE ? 0 : (int) Math.max(0, Math.min(to - from, TopLevel.SEARCH_STEP));
    if (size <= 0 || spent > budget()) {
      return new byte[0];
    }
    spent += size;
    return Objects.requireNonNullElse(bytes(from, size), new byte[0]);
  }

  private long budget() {
    return 4 * Math.max(input.size(), input.position() + input.available())
        + 2L * TrackOutput.MAX_SAMPLE_SIZE;
  }

  /** Returns each audio track's output, and the time at which its samples so far end. */
  Map<TrackOutput, Long> audioEnds() {
    Map<TrackOutput, Long> ends = new LinkedHashMap<>();
    cursors.stream()
        .filter(cursor -> cursor.track.handler.equals("soun"))
        .forEach(cursor -> ends.put(cursor.output, cursor.endUs));
    return ends;
  }

  /** Returns whether a track other than video and audio has had more than one sample. */
  boolean hasTimedData() {
    return dataSamples > 1;
  }

  /** Returns the sizes of the first samples of audio. */
  Set<Integer> audioSizes() {
    return audioSizes;
  }

  private boolean isDue(Cursor cursor, SampleIndex.Sample sample, long offset, long timeUs) {
    long ownUs = cursor.track.timeUs(sample.decodeTime());
    if (!input.isSeekable() || timeUs == MediaSample.NO_TIME || ownUs == MediaSample.NO_TIME) {
      return sample.offset() < offset;
    }
    return ownUs < timeUs + (sample.offset() < offset ? MAX_SKEW_US : -MAX_SKEW_US);
  }

  /**
   * Reads one sample that comes before a listed offset and a decoding time, and returns false if
   * there is none.
   *
   * @param shifts how far it may lie from its listed offset, the likeliest first
   */
  boolean readBefore(long offset, long timeUs, Trust trust, long... shifts) throws IOException {
    Cursor first = null;
    SampleIndex.Sample sample = null;
    for (Cursor cursor : cursors) {
      SampleIndex.Sample next = cursor.next;
      if (next != null
          && isDue(cursor, next, offset, timeUs)
          && (sample == null || next.offset() < sample.offset())) {
        first = cursor;
        sample = next;
      }
    }
    if (first == null || sample == null) {
      return false;
    }
    first.next = first.index.next();
    spent += 2 + Math.min(sample.size(), TrackOutput.MAX_SAMPLE_SIZE);
    if (spent > budget()) {
      first.next = null;
      facts.skipped(
          sample.size(), "the index of a further track lists more than the file can hold");
    } else if (sample.size() > 0) {
      read(first, sample, trust, shifts);
    }
    return true;
  }

  private void read(Cursor cursor, SampleIndex.Sample sample, Trust trust, long[] shifts)
      throws IOException {
    if (sample.description() != cursor.description && cursor.track.hasEntry(sample.description())) {
      cursor.description = sample.description();
      cursor.output.redeclare(cursor.track.description(sample.description()).track());
      spent += cursor.output.track().configuration().length;
    }
    for (long shift : shifts) {
      byte[] data =
          sample.size() > TrackOutput.MAX_SAMPLE_SIZE
              ? null
              : bytes(sample.offset() + shift, (int) sample.size());
      if (data != null && (trust != Trust.PLACE_IN_DOUBT || cursor.output.proves(data))) {
        coveredEnd = Math.max(coveredEnd, sample.end() + shift);
        write(cursor, sample, data, trust);
        return;
      }
    }
    if (input.isSeekable() && sample.end() + shifts[0] > input.size()) {
      // The rest of the track lies beyond the end too, which the file's own note explains.
      cursor.next =
          cursor.next != null && cursor.next.offset() + shifts[0] >= input.size()
              ? null
              : cursor.next;
      facts.cutOff(0, Mp4Demuxer.LISTS_MORE);
    } else {
      cursor.output.drop(1, "they are not where the index says");
    }
  }

  private void write(Cursor cursor, SampleIndex.Sample listed, byte[] data, Trust trust) {
    MovieTrack track = cursor.track;
    if (!track.handler.equals("soun")) {
      dataSamples += track.handler.equals("vide") ? 0 : 1;
    } else if (audioSizes.size() < MAX_SIZES) {
      audioSizes.add(data.length);
    }
    double ownUs = cursor.output.durationUs(data);
    long durationUs = ownUs > 0 ? Math.round(ownUs) : track.durationUs(listed.duration());
    long timeUs = track.timeUs(listed.time());
    MediaSample sample =
        MediaSample.of(cursor.output.track(), data, timeUs, durationUs)
            .withTimes(track.timeUs(listed.decodeTime()), timeUs);
    cursor.output.write(
        listed.key() || track.handler.equals("soun") ? sample : sample.without(MediaSample.KEY),
        trust != Trust.FULL);
    cursor.endUs = timeUs == MediaSample.NO_TIME ? timeUs : timeUs + durationUs;
  }

  /** Returns bytes from anywhere that can be reached, or null. Only a pipe is moved on for them. */
  private byte @Nullable [] bytes(long offset, int size) throws IOException {
    long gap = offset - input.position();
    if (input.isSeekable() && (gap < 0 || gap > NEAR)) {
      if (offset < 0 || offset + size > input.size()) {
        return null;
      }
      byte[] data = new byte[size];
      input.readAt(offset, ByteBuffer.wrap(data));
      return data;
    }
    if (gap > TrackOutput.MAX_SAMPLE_SIZE) {
      input.seek(offset);
      gap = 0;
    }
    if (gap < 0 || !input.request((int) gap + size)) {
      return null;
    }
    return Arrays.copyOfRange(
        input.array(), input.start() + (int) gap, input.start() + (int) gap + size);
  }
}
