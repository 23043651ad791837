package io.mend264.streams.internal.flv;

import static io.mend264.streams.internal.io.Bytes.u8;

import io.mend264.streams.internal.audio.AacConfig;
import io.mend264.streams.internal.audio.AudioStream;
import io.mend264.streams.internal.audio.Framing;
import io.mend264.streams.internal.audio.OpusPackets;
import io.mend264.streams.internal.audio.PcmFormats;
import io.mend264.streams.internal.audio.TrackOutput;
import io.mend264.streams.internal.io.Bytes;
import io.mend264.streams.internal.io.MediaClock;
import io.mend264.streams.internal.sample.MediaSample;
import io.mend264.streams.internal.sample.SampleSink;
import io.mend264.streams.track.MediaTrack;
import io.mend264.streams.track.TrackCodec;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Reads the bodies of audio tags, in the first form and in that of Enhanced RTMP. */
final class FlvAudio {
  private static final int TRACK_ID = 8;
  private static final int ENHANCED = 9;
  private static final int AAC = 10;
  private static final int CONFIGURATION = 0;
  private static final int FRAME = 1;
  private static final int G711_RATE = 8000;
  private static final int[] RATES = {5512, 11_025, 22_050, 44_100};

  private final SampleSink sink;
  private final MediaClock clock;
  private @Nullable TrackOutput output;
  private @Nullable AudioStream frames;

  /** The codec of the first tag. Another one later on is taken for damage. */
  private @Nullable TrackCodec codec;

  FlvAudio(SampleSink sink, MediaClock clock) {
    this.sink = sink;
    this.clock = clock;
  }

  /** Takes a tag's body. */
  void read(byte[] data, int from, int to, long timeMs, boolean suspect) {
    int format = to - from < 2 ? -1 : u8(data, from) >> 4;
    int body = from + (format == ENHANCED ? 5 : format == AAC ? 2 : 1);
    if (format < 0 || body >= to) {
      return;
    }
    TrackCodec seen =
        format == ENHANCED ? codec(Bytes.text(data, from + 1, 4)) : codec(format, data[from]);
    if (codec != null && codec != seen) {
      sink.facts().skipped(to - from, "they are audio tags of another codec, or damaged ones");
      return;
    }
    codec = seen;
    int type = format == ENHANCED ? data[from] & 0xf : format == AAC ? u8(data, from + 1) : FRAME;
    byte[] bytes = Arrays.copyOfRange(data, body, to);
    MediaTrack track = describe(seen, format, data[from]);
    Framing framing =
        seen == TrackCodec.AAC && output == null
            ? Framing.at(bytes, 0, bytes.length)
            : Framing.of(seen);
    if (type == CONFIGURATION && (seen == TrackCodec.AAC || seen == TrackCodec.OPUS)) {
      configure(
          seen == TrackCodec.AAC
              ? AacConfig.describe(track.withAudio(0, 0), bytes)
              : track
                  .withConfiguration(bytes)
                  .withAudio(OpusPackets.RATE, bytes.length > 9 ? u8(bytes, 9) : 2));
    } else if (type == FRAME && framing != null) {
      frames = frames != null ? frames : new AudioStream(sink, track, framing);
      frames.setTimeUs(clock.microseconds(timeMs));
      frames.push(bytes, 0, bytes.length);
    } else if (type == FRAME && output == null && seen == TrackCodec.AAC) {
      sink.facts().lostAudio(1, "their description is missing");
    } else if (type == FRAME) {
      output = output != null ? output : new TrackOutput(sink, track);
      output.write(bytes, clock.microseconds(timeMs), suspect);
    }
  }

  private void configure(MediaTrack track) {
    if (output == null) {
      output = new TrackOutput(sink, track);
    } else if (!Arrays.equals(output.track().configuration(), track.configuration())) {
      output.redeclare(track);
    }
  }

  private static TrackCodec codec(int format, int flags) {
    return switch (format) {
      case 0, 3 -> PcmFormats.integer((flags & 2) != 0 ? 16 : 8, true);
      case 2, 14 -> TrackCodec.MP3;
      case 7 -> TrackCodec.ALAW;
      case 8 -> TrackCodec.MULAW;
      case AAC -> TrackCodec.AAC;
      default -> TrackCodec.OTHER;
    };
  }

  private static TrackCodec codec(String code) {
    return switch (code) {
      case "mp4a" -> TrackCodec.AAC;
      case ".mp3" -> TrackCodec.MP3;
      case "ac-3" -> TrackCodec.AC3;
      case "ec-3" -> TrackCodec.EAC3;
      case "Opus" -> TrackCodec.OPUS;
      default -> TrackCodec.OTHER;
    };
  }

  private static MediaTrack describe(TrackCodec codec, int format, int flags) {
    int rate =
        codec == TrackCodec.ALAW || codec == TrackCodec.MULAW ? G711_RATE : RATES[(flags >> 2) & 3];
    MediaTrack track =
        MediaTrack.of(TRACK_ID, MediaTrack.Kind.AUDIO, codec)
            .withTimescale(1000)
            .withAudio(rate, (flags & 1) + 1);
    String name =
        switch (format) {
          case 1 -> "ADPCM";
          case 4, 5, 6 -> "Nellymoser";
          case 11 -> "Speex";
          default -> "unknown";
        };
    return codec == TrackCodec.OTHER ? track.withTag("flv:" + format, name) : track;
  }

  void signalLoss() {
    if (output != null) {
      output.mark(MediaSample.AFTER_LOSS);
    }
    if (frames != null) {
      frames.signalLoss();
    }
  }

  void end() {
    if (frames != null) {
      frames.end();
    }
  }
}
