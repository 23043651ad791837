package io.mend264.streams.internal.matroska;

import io.mend264.streams.internal.audio.TrackOutput;
import io.mend264.streams.internal.io.ByteInput;
import io.mend264.streams.internal.io.MediaClock;
import io.mend264.streams.internal.raw.AvcConfig;
import io.mend264.streams.internal.raw.SampleReader;
import io.mend264.streams.internal.raw.Stamp;
import io.mend264.streams.internal.raw.VideoAssembler;
import io.mend264.streams.internal.sample.MediaSample;
import io.mend264.streams.internal.sample.SampleSink;
import io.mend264.streams.track.MediaTrack;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.InflaterInputStream;
import org.jspecify.annotations.Nullable;

/** The tracks of a segment. It writes their blocks to the sink. */
final class MatroskaTracks {
  private static final int MAX_TRACKS = 64;

  /**
   * What is known of a block besides its bytes.
   *
   * @param timeNs its time, or NaN
   * @param durationNs its stated duration, or 0
   * @param key whether decoding can begin with it
   * @param position where reading can restart for it
   * @param whole whether it has all its bytes
   * @param suspect whether there is damage next to it
   */
  record Facts(
      double timeNs,
      double durationNs,
      boolean key,
      long position,
      boolean whole,
      boolean suspect) {}

  private record Other(TrackEntry entry, TrackOutput output) {}

  private final SampleSink sink;
  private final VideoAssembler assembler;
  private final SampleReader samples;
  private final List<TrackEntry> entries = new ArrayList<>();
  private final Map<Long, Other> others = new HashMap<>();
  private TrackEntry video = new TrackEntry();
  private long videoNumber;
  private int pendingFlags;

  MatroskaTracks(SampleSink sink) {
    this.sink = sink;
    this.assembler = new VideoAssembler(sink);
    this.samples = new SampleReader(assembler);
  }

  /** Begins a new list, as files that were joined and live streams that restart have. */
  void clear() {
    entries.clear();
    pendingFlags = videoNumber != 0 ? MediaSample.DISCONTINUITY : 0;
  }

  /** Begins an entry. */
  void addEntry() {
    if (entries.size() < MAX_TRACKS) {
      entries.add(new TrackEntry());
    }
  }

  /** Takes an element of the current entry. */
  void set(int id, byte[] body) {
    if (entries.isEmpty()) {
      addEntry();
    }
    entries.get(entries.size() - 1).set(id, body);
  }

  /** Declares the tracks, once their list has ended; refuses video that cannot be decoded. */
  void declare(long tickNs, @Nullable Instant created) {
    long timescale = Math.max(1, 1_000_000_000 / tickNs);
    TrackEntry chosen =
        entries.stream()
            .filter(TrackEntry::isH264)
            .findFirst()
            .or(() -> entries.stream().filter(TrackEntry::isVideo).findFirst())
            .orElse(null);
    if (chosen != null) {
      chosen.requireReadable();
      video = chosen;
      videoNumber = chosen.number();
      sink.declareVideo(chosen.asVideo(timescale));
      sink.facts().setDisplay(chosen.display().withCreationTime(created));
      samples.configure(AvcConfig.parse(chosen.record()));
    }
    others.clear();
    for (TrackEntry entry : entries) {
      if (entry != chosen
          && entry.hasCodec()
          && entry.number() != 0
          && entry.number() != videoNumber) {
        TrackOutput output = new TrackOutput(sink, entry.asOther(timescale));
        output.mark(pendingFlags);
        others.put(entry.number(), new Other(entry, output));
      }
    }
  }

  /** Returns the number of the video's track, or 0 while that is not known. */
  long videoNumber() {
    return videoNumber;
  }

  long videoFrameNs() {
    return video.frameNs();
  }

  /** Returns the size past which the rest of a block is dropped. */
  int blockLimit() {
    return assembler.splitter().unitLimit();
  }

  boolean isOther(long number) {
    return others.containsKey(number);
  }

  /** Returns whether a block is of the video, or could be, and begins as video does. */
  boolean looksLikeVideo(ByteInput input, BlockHeader header, int frameAt) throws IOException {
    if ((videoNumber != 0 && header.track() != videoNumber)
        || header.isLaced()
        || header.hasReservedBits()
        || !input.request(frameAt + 6)) {
      return false;
    }
    int end = input.upTo(frameAt + 16);
    byte[] head = video.restore(input.array(), input.start() + frameAt, input.start() + end);
    return head[0] == 0 && samples.beginsWithUnit(head, 0, head.length);
  }

  /** Takes the number of a block that looks like video, where the list did not give one. */
  void adoptVideo(long number) {
    videoNumber = number;
  }

  /** Reads the frames of a block, which are all that an input holds. */
  void read(BlockHeader header, ByteInput body, Facts block) throws IOException {
    Other other = others.get(header.track());
    if (header.track() != videoNumber && other == null) {
      sink.facts().skipped(body.available(), "they belong to a track that the file does not list");
      return;
    }
    TrackEntry entry = header.track() == videoNumber || other == null ? video : other.entry;
    double timeNs = block.timeNs - (double) entry.delayNs();
    int[] sizes = Lacing.frameSizes(body, header.flags());
    for (int i = 0; i < sizes.length; i++) {
      int size = body.upTo(sizes[i]);
      byte[] frame = entry.restore(body.array(), body.start(), body.start() + size);
      body.skip(size);
      double durationNs =
          block.durationNs > 0 ? block.durationNs / sizes.length : (double) entry.frameNs();
      if (header.track() == videoNumber) {
        int flags = pendingFlags | (block.key && i == 0 ? MediaSample.KEY : 0);
        pendingFlags = 0;
        samples.read(
            frame,
            0,
            frame.length,
            new Stamp(
                MediaSample.NO_TIME,
                toUs(timeNs),
                Math.round(durationNs / 1000),
                i == 0 ? block.position : MediaSample.NO_POSITION,
                flags));
      } else if (other != null) {
        durationNs =
            write(other, frame, timeNs, durationNs, block, block.whole || body.available() > 0);
      }
      timeNs += durationNs > 0 ? durationNs : Double.NaN;
    }
  }

  /** Writes a frame of another track, and returns how long it lasts. */
  private static double write(
      Other other, byte[] stored, double timeNs, double statedNs, Facts block, boolean whole) {
    TrackOutput output = other.output;
    byte[] frame = other.entry.isDeflated() ? inflate(stored) : stored;
    if (!whole || frame == null || !(other.entry.isPlain() || other.entry.isDeflated())) {
      output.drop(1, whole ? "they are encrypted or compressed" : "they are cut short");
      return statedNs;
    }
    double ownNs = 1000 * output.durationUs(frame);
    double durationNs = ownNs > 0 ? ownNs : statedNs;
    MediaSample sample =
        MediaSample.of(output.track(), frame, toUs(timeNs), Math.round(durationNs / 1000));
    if (output.track().kind() == MediaTrack.Kind.VIDEO) {
      sample =
          sample
              .withTimes(MediaSample.NO_TIME, sample.presentationUs())
              .without(block.key ? 0 : MediaSample.KEY);
    }
    output.write(sample, block.suspect);
    return durationNs;
  }

  private static byte @Nullable [] inflate(byte[] stored) {
    // Subtitles and the like, which are what is compressed, shrink far less than this.
    int limit = Math.min(TrackOutput.MAX_SAMPLE_SIZE, 128 * Math.min(stored.length, 1 << 20));
    try (InputStream in = new InflaterInputStream(new ByteArrayInputStream(stored))) {
      byte[] frame = in.readNBytes(limit);
      return in.read() < 0 ? frame : null;
    } catch (IOException damaged) {
      return null;
    }
  }

  private static long toUs(double timeNs) {
    return Double.isNaN(timeNs) ? MediaSample.NO_TIME : MediaClock.toMicroseconds(timeNs / 1e9);
  }

  /** Says that blocks are missing here. */
  void signalLoss() {
    samples.signalLoss();
    others.values().forEach(other -> other.output.mark(MediaSample.AFTER_LOSS));
  }

  /** Forgets what was half read, and sends the parameter sets again. */
  void restart() {
    assembler.restartAt(MediaSample.NO_POSITION);
    samples.configure(AvcConfig.parse(video.record()));
  }
}
