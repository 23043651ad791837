package io.mend264.streams.internal.mp4;

import io.mend264.streams.internal.audio.AacFrames;
import io.mend264.streams.internal.audio.Framing;
import io.mend264.streams.internal.audio.PcmFormats;
import io.mend264.streams.internal.audio.TrackOutput;
import io.mend264.streams.internal.io.ByteInput;
import io.mend264.streams.internal.sample.Donor;
import io.mend264.streams.internal.sample.MediaSample;
import io.mend264.streams.internal.sample.SampleSink;
import io.mend264.streams.track.MediaTrack;
import io.mend264.streams.track.TrackCodec;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The one audio track of a recording without an index, as an intact recording or the indexed part
 * describes it. Its samples are timed by counting.
 */
final class LostAudio {
  private static final int MAX_GAP_SIZES = 256;

  private final TrackOutput output;
  private final @Nullable AacFrames aac;
  private final @Nullable Framing framing;
  private final int blockSize;

  /** Whether other tracks' data lies between the pictures too. */
  private final boolean sharesGaps;

  private final boolean leadsGaps;

  /** The sizes that runs of PCM between two pictures are known to have. */
  private final TreeSet<Integer> runSizes = new TreeSet<>();

  private double timeUs;
  private long frames;
  private long frameBytes;
  private double frameUs;

  private LostAudio(TrackOutput output, double startUs, boolean sharesGaps, boolean leadsGaps) {
    MediaTrack track = output.track();
    this.output = output;
    this.aac = track.codec() == TrackCodec.AAC ? AacFrames.of(track.configuration()) : null;
    this.framing = Framing.of(track.codec());
    this.blockSize = PcmFormats.blockSize(track);
    this.timeUs = startUs;
    this.sharesGaps = sharesGaps;
    this.leadsGaps = leadsGaps;
  }

  private static boolean canBeFound(MediaTrack track) {
    return PcmFormats.blockSize(track) > 0
        || Framing.of(track.codec()) != null
        || (track.codec() == TrackCodec.AAC && AacFrames.of(track.configuration()) != null);
  }

  /** Returns the track that goes on after an index has ended, or null if it cannot be found. */
  static @Nullable LostAudio after(SideTracks indexed) {
    Map<TrackOutput, Long> ends = indexed.audioEnds();
    Map.Entry<TrackOutput, Long> only = ends.size() == 1 ? ends.entrySet().iterator().next() : null;
    if (only == null || !canBeFound(only.getKey().track())) {
      return null;
    }
    LostAudio audio =
        new LostAudio(
            only.getKey(),
            only.getValue() == MediaSample.NO_TIME ? 0 : (double) only.getValue(),
            indexed.hasTimedData(),
            true);
    audio.runSizes.addAll(indexed.audioSizes());
    return audio;
  }

  /** Returns the track that a donor describes, or null if it has none that can be found. */
  static @Nullable LostAudio like(Donor donor, SampleSink sink) {
    List<MediaTrack> tracks =
        donor.tracks().stream().filter(track -> track.kind() == MediaTrack.Kind.AUDIO).toList();
    if (tracks.size() != 1 || !canBeFound(tracks.get(0))) {
      return null;
    }
    int id = tracks.get(0).id();
    long firstPictureUs = Long.MAX_VALUE;
    long firstAudioUs = MediaSample.NO_TIME;
    int dataSamples = 0;
    boolean leads = true;
    boolean afterData = false;
    List<Integer> sizes = new ArrayList<>();
    int run = 0;
    for (MediaSample sample : donor.firstSamples()) {
      boolean isAudio = sample.unit() == null && sample.track().id() == id;
      boolean isData = !isAudio && sample.track().kind() != MediaTrack.Kind.VIDEO;
      if (sample.unit() != null && sample.presentationUs() != MediaSample.NO_TIME) {
        firstPictureUs = Math.min(firstPictureUs, sample.presentationUs());
      }
      firstAudioUs =
          isAudio && firstAudioUs == MediaSample.NO_TIME ? sample.presentationUs() : firstAudioUs;
      dataSamples += isData ? 1 : 0;
      leads &= !(isAudio && afterData && dataSamples > 1);
      afterData = isData;
      if (!isAudio && run > 0) {
        sizes.add(run);
      }
      run = isAudio ? run + sample.size() : 0;
    }
    // An encoder's delay puts the first audio a little before the first picture.
    boolean timed =
        firstAudioUs != MediaSample.NO_TIME
            && Math.abs((double) firstAudioUs - firstPictureUs) < 1e6;
    MediaTrack track = tracks.get(0);
    if (id == sink.video().id()) {
      track =
          MediaTrack.of(id + 1, track.kind(), track.codec())
              .withConfiguration(track.configuration())
              .withAudio(track.sampleRate(), track.channels())
              .withTimescale(track.timescale());
    }
    LostAudio audio =
        new LostAudio(
            new TrackOutput(sink, track),
            timed ? (double) (firstAudioUs - firstPictureUs) : 0,
            dataSamples > 1,
            leads);
    audio.runSizes.addAll(sizes);
    return audio;
  }

  /** Returns whether the audio has frames whose ends can be found; if not, it is PCM. */
  boolean isCoded() {
    return blockSize == 0;
  }

  /** Returns the size of the coded frame at an offset from the input's position, or -1. */
  int frameAt(ByteInput input, int at) throws IOException {
    int end = input.upTo(at + (aac != null ? aac.maxSize() : 4096));
    int from = input.start() + at;
    int size =
        end <= at
            ? -1
            : aac != null
                ? aac.sizeAt(input.array(), from, input.start() + end)
                : framing == null ? -1 : framing.sizeAt(input.array(), from, input.start() + end);
    return size > 0 && at + size <= end ? size : -1;
  }

  /** Returns whether PCM of a size has been seen between two pictures before. */
  boolean isUsualRun(int size) {
    return runSizes.contains(size);
  }

  double timeUs() {
    return timeUs;
  }

  void setTimeUs(double newUs) {
    timeUs = newUs;
  }

  /** Writes a frame or a run of PCM, or only counts it. */
  void write(byte[] data, boolean wanted) {
    if (wanted) {
      output.write(data, Math.round(timeUs), false);
    }
    frameUs = output.durationUs(data);
    timeUs += frameUs;
    frames++;
    frameBytes += data.length;
  }

  /**
   * Writes the PCM in all that lies between two pictures, and returns how many bytes that was.
   *
   * @param open whether the gap ends with the input or a piece of it, and not at a picture
   */
  int writePcm(byte[] gap, boolean open, boolean wanted) {
    int size = open ? gap.length - gap.length % blockSize : gap.length;
    if (sharesGaps || size % blockSize != 0) {
      size =
          runSizes.contains(size) || open
              ? size
              : Objects.requireNonNullElse(runSizes.floor(size), 0);
    } else if (!open && runSizes.size() < MAX_GAP_SIZES) {
      runSizes.add(size);
    }
    int from = leadsGaps || open ? 0 : gap.length - size;
    if (size > 0) {
      write(Arrays.copyOfRange(gap, from, from + size), wanted);
    }
    return size;
  }

  /** Leaves room for the coded frames that some unreadable bytes probably were. */
  void skip(int bytes) {
    if (frames > 0 && !sharesGaps) {
      timeUs += frameUs * Math.rint((double) bytes * frames / frameBytes);
      output.mark(MediaSample.AFTER_LOSS);
    }
  }
}
