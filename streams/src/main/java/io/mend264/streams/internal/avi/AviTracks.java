package io.mend264.streams.internal.avi;

import io.mend264.streams.internal.audio.AudioStream;
import io.mend264.streams.internal.audio.Framing;
import io.mend264.streams.internal.audio.PcmFormats;
import io.mend264.streams.internal.audio.TrackOutput;
import io.mend264.streams.internal.io.Refusals;
import io.mend264.streams.internal.raw.AvcConfig;
import io.mend264.streams.internal.raw.SampleReader;
import io.mend264.streams.internal.raw.Stamp;
import io.mend264.streams.internal.raw.VideoAssembler;
import io.mend264.streams.internal.sample.MediaSample;
import io.mend264.streams.internal.sample.PictureRate;
import io.mend264.streams.internal.sample.SampleSink;
import io.mend264.streams.track.MediaTrack;
import io.mend264.streams.track.TrackCodec;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Writes the chunks of an AVI file's streams to the sink. */
final class AviTracks {
  private final SampleSink sink;
  private final VideoAssembler assembler;
  private final SampleReader samples;
  private final Map<Integer, TrackOutput> outputs = new HashMap<>();
  private final Map<Integer, AudioStream> framed = new HashMap<>();

  /** Bytes of PCM that a chunk ended with, short of a whole sample of all channels. */
  private final Map<Integer, byte[]> leftovers = new HashMap<>();

  private @Nullable AviStream video;
  private boolean hasStartCodes;

  AviTracks(SampleSink sink) {
    this.sink = sink;
    this.assembler = new VideoAssembler(sink);
    this.samples = new SampleReader(assembler);
    samples.allowSplitPictures();
  }

  /** Chooses the video; refuses a file whose video is something else. */
  void declare(List<AviStream> streams) {
    List<AviStream> videos = streams.stream().filter(AviStream::isVideo).toList();
    if (!videos.isEmpty()) {
      use(
          videos.stream()
              .filter(stream -> stream.videoName().equals("H.264"))
              .findFirst()
              .orElseThrow(() -> Refusals.otherCodec(videos.get(0).videoName())));
    }
  }

  private void use(AviStream stream) {
    video = stream;
    byte[] record = stream.record();
    MediaTrack track =
        MediaTrack.of(stream.number, MediaTrack.Kind.VIDEO, TrackCodec.H264)
            .withTimescale(stream.rate());
    sink.declareVideo(
        record.length > 0 && record[0] == 1 ? track.withConfiguration(record) : track);
    sink.facts().setDisplay(stream.display());
    if ((int) stream.rate() > 0 && (int) stream.scale() > 0) {
      sink.facts().setStatedRate(new PictureRate((int) stream.rate(), (int) stream.scale()));
    }
    configure(record);
  }

  private void configure(byte[] record) {
    AvcConfig config = AvcConfig.parse(record);
    samples.configure(config.hasSps() ? config : AvcConfig.NONE);
  }

  /** Returns the stream that is decoded, once it is known. */
  @Nullable AviStream video() {
    return video;
  }

  /** Returns the size past which the rest of a chunk is dropped. */
  int chunkLimit() {
    return assembler.splitter().unitLimit();
  }

  /** Takes the first stream of pictures for the video, where the headers were lost. */
  void adopt(AviStream stream) {
    if (video == null) {
      use(stream);
    }
  }

  /** Takes a chunk of the video. AVI has no presentation times. */
  void readVideo(byte[] data, int from, int to, Stamp stamp, boolean whole) throws IOException {
    boolean filled =
        samples.lengthField().fills(data, from, to) && samples.beginsWithUnit(data, from, to);
    hasStartCodes |= !filled && samples.isIntact(data, from, to);
    if (hasStartCodes && !filled) {
      assembler.beginPayload(stamp, data, from, to);
      assembler.splitter().push(data, from, to);
    } else {
      samples.read(data, from, to, stamp);
    }
    if (!whole) {
      samples.signalLoss();
    }
  }

  /** Takes a chunk of another stream, which lasts from one time to another. */
  void readOther(AviStream stream, byte[] data, long timeUs, long endUs, boolean suspect) {
    if (!outputs.containsKey(stream.number) && !framed.containsKey(stream.number)) {
      MediaTrack track = stream.track();
      Framing framing =
          track.codec() == TrackCodec.AAC
              ? Framing.at(data, 0, data.length)
              : Framing.of(track.codec());
      if (framing != null) {
        framed.put(stream.number, new AudioStream(sink, track, framing));
      } else {
        outputs.put(stream.number, new TrackOutput(sink, track));
      }
    }
    AudioStream frames = framed.get(stream.number);
    TrackOutput output = outputs.get(stream.number);
    if (frames != null) {
      // Chunks need not hold whole frames, and then their times are not those of frames.
      if (timeUs != MediaSample.NO_TIME
          && (!frames.knowsTime() || Framing.at(data, 0, data.length) != null)) {
        frames.setTimeUs(timeUs);
      }
      frames.push(data, 0, data.length);
    } else if (output != null) {
      byte[] whole = wholeBlocks(stream.number, data, PcmFormats.blockSize(output.track()));
      double ownUs = output.durationUs(whole);
      output.write(
          MediaSample.of(
              output.track(), whole, timeUs, ownUs > 0 ? Math.round(ownUs) : endUs - timeUs),
          suspect);
    }
  }

  private byte[] wholeBlocks(int number, byte[] data, int block) {
    byte[] before = leftovers.getOrDefault(number, new byte[0]);
    if (block == 0 || (before.length == 0 && data.length % block == 0)) {
      return data;
    }
    byte[] all = Arrays.copyOf(before, before.length + data.length);
    System.arraycopy(data, 0, all, before.length, data.length);
    int end = all.length - all.length % block;
    leftovers.put(number, Arrays.copyOfRange(all, end, all.length));
    return Arrays.copyOf(all, end);
  }

  /** Says that chunks of a stream are missing here. */
  void signalLoss(AviStream stream) {
    leftovers.remove(stream.number);
    if (stream == video) {
      samples.signalLoss();
    }
    Optional.ofNullable(outputs.get(stream.number))
        .ifPresent(output -> output.mark(MediaSample.AFTER_LOSS));
    Optional.ofNullable(framed.get(stream.number)).ifPresent(AudioStream::signalLoss);
  }

  /** Hands over all that is held. */
  void end() {
    assembler.splitter().flush();
    framed.values().forEach(AudioStream::end);
    leftovers.clear();
  }

  /** Forgets what was half read, and sends the parameter sets again. */
  void restart() {
    assembler.restartAt(MediaSample.NO_POSITION);
    end();
    if (video != null) {
      configure(video.record());
    }
  }
}
