package io.mend264.streams.internal.mp4;

import io.mend264.codec.NalUnit;
import io.mend264.streams.internal.io.ByteInput;
import io.mend264.streams.internal.io.Bytes;
import io.mend264.streams.internal.raw.AvcConfig;
import io.mend264.streams.internal.raw.SampleReader;
import io.mend264.streams.internal.raw.Stamp;
import io.mend264.streams.internal.raw.UnitChain;
import io.mend264.streams.internal.raw.UnitShapes;
import io.mend264.streams.internal.raw.VideoAssembler;
import io.mend264.streams.internal.sample.Donor;
import io.mend264.streams.internal.sample.MediaSample;
import io.mend264.streams.internal.sample.SampleSink;
import io.mend264.streams.track.InputNote;
import io.mend264.streams.track.MediaTrack;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Reads media data that no index lists. Units are found by their own lengths. What lies between
 * them is read as audio, if an earlier index or a donor describes that.
 */
final class UnindexedMedia {
  /** Longer than the audio between two chunks of video in any camera's recording. */
  private static final int MAX_GAP = 4 << 20;

  /** How far into unreadable bytes the next coded frame is looked for. */
  private static final int MAX_FRAME_SEARCH = 16 << 10;

  private static final int CHECKPOINT_DISTANCE = 4 << 20;

  private final ByteInput input;
  private final SampleSink sink;
  private final VideoAssembler video;
  private final SampleReader reader;
  private final @Nullable LostAudio audio;
  private final @Nullable UnitFinder finder;
  private final VideoTrackSorter tracks;

  /** The audio before this position has an index of its own. */
  private final long audioStart;

  /** The audio's time at some pictures, for restarts. */
  private final NavigableMap<Long, Double> checkpoints = new TreeMap<>();

  private UnitChain chain;
  private long firstWanted;

  UnindexedMedia(
      ByteInput input,
      SampleSink sink,
      VideoAssembler video,
      SampleReader reader,
      @Nullable IndexedMedia indexed)
      throws IOException {
    this.input = input;
    this.sink = sink;
    this.video = video;
    this.reader = reader;
    Donor donor = sink.facts().donor();
    if (indexed != null) {
      audio = LostAudio.after(indexed.others());
      tracks =
          new VideoTrackSorter(
              video,
              KnownSets.of(AvcConfig.parse(sink.video().configuration()).parameterSets()),
              secondVideo(sink.facts().tracks()),
              0);
    } else if (donor != null) {
      audio = LostAudio.like(donor, sink);
      tracks =
          new VideoTrackSorter(
              video,
              KnownSets.of(donor.parameterSets()),
              secondVideo(donor.tracks()),
              idrPeriod(donor));
    } else {
      audio = null;
      tracks = new VideoTrackSorter(video, new KnownSets(), new KnownSets(), 0);
    }
    audioStart = indexed == null ? 0 : indexed.others().coveredEnd();
    finder =
        audio == null
            ? null
            : new UnitFinder(input, reader.lengthField(), video.splitter(), tracks, audio);
    chain = reader.chain(input);
  }

  private static KnownSets secondVideo(List<MediaTrack> all) {
    for (MediaTrack track : all) {
      byte[] entry = track.configuration();
      int at =
          track.tag().startsWith("mp4:vide:avc")
              ? Bytes.indexOf(entry, 0, entry.length, "avcC")
              : -1;
      if (at >= 0) {
        return KnownSets.of(
            AvcConfig.parse(Arrays.copyOfRange(entry, at + 4, entry.length)).parameterSets());
      }
    }
    return new KnownSets();
  }

  private static int idrPeriod(Donor donor) {
    int pictures = 0;
    for (MediaSample sample : donor.firstSamples()) {
      NalUnit unit = sample.unit();
      if (unit != null && UnitShapes.isFirstSlice(unit)) {
        if (unit.type() == UnitShapes.IDR_SLICE && pictures > 0) {
          return pictures;
        }
        pictures++;
      }
    }
    return 0;
  }

  /** Begins to read at the input's position. */
  void begin() {
    video.divert(tracks::add);
    reader.setStamp(Stamp.at(MediaSample.NO_TIME));
    chain.explainStrayBytes(input.position() < audioStart ? "" : strayReason());
  }

  private String strayReason() {
    if (audio != null) {
      return "they lie between unindexed pictures, and are neither video nor audio";
    }
    boolean described = sink.facts().donor() != null || sink.video().configuration().length > 0;
    return described
        ? "no index lists them, and they are not video"
        : "no index lists them, and they are not video; --headers-from can recover audio";
  }

  /** Hands over all that is held. */
  void end() {
    tracks.end();
    video.divert(video::write);
  }

  /** Reads a piece before a boundary, and returns false if there was none left. */
  boolean step(long boundary, boolean isLast) throws IOException {
    long before = chain.unitBytes();
    boolean more;
    if (audio == null || finder == null || input.position() < audioStart) {
      more = chain.step(boundary, false);
    } else {
      more = input.position() < boundary && input.request(1);
      if (more) {
        read(audio, finder, isLast ? boundary : UnitChain.UNBOUNDED);
      }
    }
    if (chain.unitBytes() > before) {
      sink.facts()
          .note(
              InputNote.Kind.UNINDEXED,
              chain.unitBytes() - before,
              InputNote.Measure.BYTES,
              "no intact index lists this video");
    }
    return more;
  }

  private void read(LostAudio track, UnitFinder units, long end) throws IOException {
    if (readUnit(track, units.unitAt(0), end)) {
      return;
    }
    boolean wanted = input.position() >= firstWanted;
    int frame = track.isCoded() ? track.frameAt(input, 0) : -1;
    if (frame > 0) {
      track.write(input.take(frame), wanted);
      noteAudio(frame);
      return;
    }
    int reach = (int) Math.min(end - input.position(), input.upTo(MAX_GAP));
    int gap = 1;
    int unit = -1;
    while (gap < reach && (unit = units.unitAt(gap)) < 0 && !beginsFrames(track, units, gap)) {
      gap++;
    }
    // Space that was set aside but never written is no silence.
    boolean blank = unit < 0 && (input.isZeros(0, gap) || isErased(gap));
    int used =
        track.isCoded() || blank
            ? 0
            : track.writePcm(
                Arrays.copyOfRange(
                    input.array(), input.start(), input.start() + (unit < 0 ? written(gap) : gap)),
                unit < 0,
                wanted);
    noteAudio(used);
    if (!input.isZeros(used, gap)) {
      sink.facts().skipped(gap - used, strayReason());
    }
    if (track.isCoded() && !blank) {
      track.skip(gap);
    }
    input.skip(gap);
    readUnit(track, unit, end);
  }

  private boolean isErased(int size) {
    return input.u8(0) == 0xff && written(size) == 0;
  }

  /** Returns the size of some bytes without a long run of zeros or ones at their end. */
  private int written(int size) {
    int last = input.u8(size - 1);
    int end = size;
    while (end > 0 && input.u8(end - 1) == last) {
      end--;
    }
    return (last == 0 || last == 0xff) && (size - end >= 4096 || end == 0) ? end : size;
  }

  private boolean readUnit(LostAudio track, int size, long end) throws IOException {
    if (size < 0) {
      return false;
    }
    if (checkpoints.isEmpty() || input.position() >= checkpoints.lastKey() + CHECKPOINT_DISTANCE) {
      checkpoints.put(input.position(), track.timeUs());
    }
    chain.readUnit(size, end);
    return true;
  }

  /** One frame can occur by chance; one that a unit or two more frames follow does not. */
  private boolean beginsFrames(LostAudio track, UnitFinder units, int at) throws IOException {
    if (!track.isCoded() || at > MAX_FRAME_SEARCH) {
      return false;
    }
    int next = at;
    for (int i = 0; i < 3; i++) {
      int size = track.frameAt(input, next);
      if (size < 16) {
        return false;
      }
      next += size;
      if (units.unitAt(next) > 0) {
        return true;
      }
    }
    return true;
  }

  private void noteAudio(int bytes) {
    if (bytes > 0) {
      sink.facts()
          .note(
              InputNote.Kind.UNINDEXED,
              bytes,
              InputNote.Measure.BYTES,
              "no intact index lists this audio");
    }
  }

  /** Drops the audio before a position. */
  void skipAudioBefore(long position) {
    firstWanted = position;
  }

  /** Moves to where reading must begin to reach a picture; returns false if only the start will. */
  boolean restartAt(long position) throws IOException {
    Map.Entry<Long, Double> known = checkpoints.floorEntry(position);
    if (tracks.hasSecondTrack() || (audio != null && known == null)) {
      return false;
    }
    input.seek(audio == null || known == null ? position : known.getKey());
    if (audio != null && known != null) {
      audio.setTimeUs(known.getValue());
    }
    chain = reader.chain(input);
    chain.expectUnit();
    firstWanted = position;
    return true;
  }
}
