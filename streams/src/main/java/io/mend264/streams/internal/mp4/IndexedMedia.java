package io.mend264.streams.internal.mp4;

import io.mend264.streams.internal.audio.TrackOutput;
import io.mend264.streams.internal.io.ByteInput;
import io.mend264.streams.internal.raw.AvcConfig;
import io.mend264.streams.internal.sample.ListedPicture;
import io.mend264.streams.internal.sample.MediaSample;
import io.mend264.streams.internal.sample.SampleSink;
import io.mend264.streams.track.InputNote;
import io.mend264.streams.track.MediaTrack;
import io.mend264.streams.track.TrackCodec;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reads the samples of all tracks by an index: that of a movie box, or of one fragment. */
final class IndexedMedia {
  private static final int MAX_DESCRIBED = 1 << 20;
  private static final int MIN_PICTURE = 4;
  private static final int MAX_TAIL = 4 << 20;

  /** A day at 48 pictures a second. */
  private static final int MAX_LISTED = 1 << 22;

  private final ByteInput input;
  private final SampleSink sink;
  private final Movie movie;
  private final MediaData media;
  private final Realigner realigner;
  private final SideTracks others;
  private SampleQueue queue = new SampleQueue(SampleIndex.NONE);
  private int description;
  private long describedBytes;
  private boolean missedSamples;
  private boolean readPicture;

  /** How far the samples lie from their listed offsets, because bytes are missing or were added. */
  private long shift;

  private long previousShift;

  /** The next intact picture, while the ones before it are read; it has another shift. */
  private Realigner.@Nullable Match moved;

  private boolean located;
  private SideTracks.Trust trust = SideTracks.Trust.FULL;
  private SideTracks.Trust trustAfter = SideTracks.Trust.FULL;

  /** No search for moved samples begins before this position. */
  private long searchedUntil;

  private boolean inPlace;
  private boolean checkedEnd;
  private boolean inFragment;

  IndexedMedia(ByteInput input, SampleSink sink, Movie movie, MediaData media) throws IOException {
    this.input = input;
    this.sink = sink;
    this.movie = movie;
    this.media = media;
    this.realigner = new Realigner(input, media.reader());
    describe(1);
    this.others = new SideTracks(input, sink, movie.others);
  }

  Movie movie() {
    return movie;
  }

  SideTracks others() {
    return others;
  }

  /** Begins the samples of a fragment, or for null those of the movie box. */
  void use(@Nullable Fragment fragment) throws IOException {
    queue =
        new SampleQueue(
            fragment != null ? fragment.samples(movie.video) : movie.video.samples(Packing.NONE));
    others.use(fragment);
    previousShift = shift;
    shift = 0;
    moved = null;
    located = false;
    readPicture = false;
    missedSamples = false;
    searchedUntil = 0;
    checkedEnd = false;
    inFragment = fragment != null;
    trustAfter = SideTracks.Trust.FULL;
  }

  /** Returns whether every picture that there should be has been listed and found. */
  boolean isCovered() {
    return queue.isComplete() && !missedSamples && !media.isAstray();
  }

  /** Returns whether pictures are listed that have not been read. */
  boolean hasPictures() throws IOException {
    return queue.peek(0) != null;
  }

  /**
   * Goes on at the picture that has a position, and returns false if the index lists none there.
   * The index must have been begun anew.
   */
  boolean skipTo(long position, long knownShift) throws IOException {
    shift = knownShift;
    long skipped = 0;
    SampleIndex.Sample sample = queue.peek(0);
    while (sample != null
        && (sample.offset() + shift != position || sample.size() == 0)
        && skipped++ < input.size()) {
      queue.drop(1);
      sample = queue.peek(0);
    }
    if (sample != null) {
      others.skipTo(sample.offset(), movie.video.timeUs(sample.decodeTime()));
      describe(movie.video.hasEntry(sample.description()) ? (int) sample.description() : 1);
      readPicture = true;
    }
    return sample != null;
  }

  /** Returns the movie box's pictures, if they are in order and end with the media; else none. */
  List<ListedPicture> listPictures(long dataEnd) throws IOException {
    List<ListedPicture> pictures = new ArrayList<>();
    MovieTrack video = movie.video;
    SampleIndex index = video.samples(Packing.NONE);
    SampleIndex.Sample last = null;
    for (SampleIndex.Sample sample = index.next(); sample != null; sample = index.next()) {
      if (sample.size() < MIN_PICTURE
          || !sample.exact()
          || sample.end() > input.size()
          || pictures.size() == MAX_LISTED
          || (last != null && sample.offset() < last.end())) {
        return List.of();
      }
      pictures.add(
          new ListedPicture(
              sample.offset(),
              video.timeUs(sample.decodeTime()),
              video.timeUs(sample.time()),
              video.durationUs(sample.duration()),
              sample.key()));
      last = sample;
    }
    if (last == null
        || !index.isComplete()
        || last.size() > TrackOutput.MAX_SAMPLE_SIZE
        || video.timeUs(0) == MediaSample.NO_TIME) {
      return List.of();
    }
    // If bytes are missing anywhere, the last picture has moved. After it, video may be unlisted.
    long slack = Math.max(0, Math.min(dataEnd, input.size()) - last.end());
    int size = (int) last.size();
    byte[] tail = new byte[size + (int) Math.min(slack, TopLevel.SEARCH_STEP)];
    input.readAt(last.offset(), ByteBuffer.wrap(tail));
    boolean unlisted =
        movie.others.stream().noneMatch(track -> track.handler.equals("vide"))
            && media.reader().lengthField().findsSlice(tail, size, tail.length);
    return media.reader().isIntact(tail, 0, size) && !unlisted ? pictures : List.of();
  }

  /** Sends the parameter sets of the current sample description again. */
  void describeAgain() throws IOException {
    describe(description);
  }

  long shift() {
    return shift;
  }

  /** Reads one sample that is listed before an offset, and returns false if there is none. */
  boolean step(long limit) throws IOException {
    SampleIndex.Sample sample = queue.peek(0);
    if (sample == null || sample.offset() < 0 || sample.offset() + shift >= limit) {
      if (sample == null && !checkedEnd) {
        checkEnd(limit);
      }
      if (sample == null && !missedSamples && !inFragment) {
        // The other tracks' index may reach further than the video's.
        byte[] gap = others.gapBeforeNext(shift);
        missedSamples = media.reader().lengthField().findsSlice(gap, 0, gap.length);
      }
      return others.readBefore(
          limit - shift, MediaSample.NO_TIME, trustAfter, shift, previousShift);
    }
    if (!located) {
      locate(sample);
      located = true;
      return true;
    }
    long timeUs = movie.video.timeUs(sample.decodeTime());
    if (others.readBefore(sample.offset(), timeUs, trust, shift, previousShift)) {
      return true;
    }
    located = false;
    readPicture(sample);
    return true;
  }

  /**
   * No later picture vouches for the samples after a fragment's last, but the next box does. If
   * that comes early, bytes are missing among them.
   */
  private void checkEnd(long dataEnd) throws IOException {
    checkedEnd = true;
    previousShift = shift;
    long distance = dataEnd + shift - input.position();
    TopLevel boxes = new TopLevel(input);
    if (distance <= 0 || distance > MAX_TAIL || boxes.endsBox((int) distance)) {
      return;
    }
    int box = boxes.findBox(0);
    if (box >= 0 && box < distance) {
      noteMove();
      move(shift + box - distance);
      trustAfter = SideTracks.Trust.PLACE_IN_DOUBT;
    } else if (trustAfter == SideTracks.Trust.FULL) {
      trustAfter = SideTracks.Trust.DAMAGE_NEAR;
    }
  }

  private void noteMove() {
    sink.facts()
        .note(
            InputNote.Kind.UNINDEXED,
            1,
            InputNote.Measure.PLACES,
            "bytes are missing or were added, so the samples after them have moved");
  }

  /** Finds the shift of a picture, and with it how far the samples before it can be trusted. */
  private void locate(SampleIndex.Sample sample) throws IOException {
    if (!realigner.reaches(sample, shift) || realigner.isAt(sample, shift)) {
      trust = trustAfter;
      trustAfter = SideTracks.Trust.FULL;
      return;
    }
    Realigner.Match match = null;
    if (!readPicture && realigner.isAt(sample, previousShift)) {
      match = new Realigner.Match(0, previousShift);
    } else if (sample.offset() + shift >= searchedUntil) {
      match = realigner.find(queue, shift);
      inPlace = match != null && match.shift() == shift;
      searchedUntil =
          match == null
              ? realigner.horizon()
              : Objects.requireNonNull(queue.peek(match.distance())).offset() + match.shift();
    }
    boolean begins = realigner.beginsAt(sample, shift);
    trust = inPlace || begins ? SideTracks.Trust.DAMAGE_NEAR : SideTracks.Trust.PLACE_IN_DOUBT;
    trustAfter = inPlace ? SideTracks.Trust.DAMAGE_NEAR : SideTracks.Trust.PLACE_IN_DOUBT;
    if (match == null || match.shift() == shift) {
      return;
    }
    if (readPicture || match.shift() != previousShift) {
      noteMove();
    }
    if (match.distance() == 0) {
      move(match.shift());
      trust = readPicture ? SideTracks.Trust.PLACE_IN_DOUBT : SideTracks.Trust.DAMAGE_NEAR;
      trustAfter = SideTracks.Trust.FULL;
    } else {
      moved = match;
    }
  }

  private void move(long newShift) {
    previousShift = shift;
    shift = newShift;
  }

  private void readPicture(SampleIndex.Sample sample) throws IOException {
    readPicture = true;
    if (sample.description() != description && movie.video.hasEntry(sample.description())) {
      // Changes are rationed, so that an index cannot have large descriptions read without end.
      if (describedBytes <= input.position() + MAX_DESCRIBED) {
        describe((int) sample.description());
      }
    }
    long offset = sample.offset() + shift;
    Realigner.Match next = moved;
    if (next != null) {
      long resume = Objects.requireNonNull(queue.peek(next.distance())).offset() + next.shift();
      media.readUpTo(
          sample.at(offset, sample.size()),
          movie.video.stamp(sample, offset),
          resume,
          next.distance() > 1);
      if (next.distance() > 1) {
        sink.facts()
            .note(
                InputNote.Kind.LOST,
                next.distance() - 1L,
                InputNote.Measure.PICTURES,
                "the index lists them, but their bytes are missing");
      }
      queue.drop(next.distance());
      move(next.shift());
      moved = null;
      return;
    }
    queue.drop(1);
    if (sample.size() > 0
        && !media.read(sample.at(offset, sample.size()), movie.video.stamp(sample, offset))) {
      missedSamples = true;
      sink.facts().cutOff(0, Mp4Demuxer.LISTS_MORE);
      queue = new SampleQueue(SampleIndex.NONE);
    }
  }

  private void describe(int entry) throws IOException {
    byte[] record = Movie.record(movie.video, entry);
    describedBytes += movie.video.entries.get(entry - 1).size();
    description = entry;
    MediaTrack track = MediaTrack.of((int) movie.video.id, MediaTrack.Kind.VIDEO, TrackCodec.H264);
    sink.declareVideo(movie.video.complete(track).withConfiguration(record));
    media.configure(AvcConfig.parse(record));
  }
}
