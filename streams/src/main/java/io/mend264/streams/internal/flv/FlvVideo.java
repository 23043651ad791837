package io.mend264.streams.internal.flv;

import static io.mend264.streams.internal.io.Bytes.u32;
import static io.mend264.streams.internal.io.Bytes.u8;

import io.mend264.streams.internal.io.Bytes;
import io.mend264.streams.internal.io.MediaClock;
import io.mend264.streams.internal.io.Refusals;
import io.mend264.streams.internal.raw.AvcConfig;
import io.mend264.streams.internal.raw.SampleReader;
import io.mend264.streams.internal.raw.Stamp;
import io.mend264.streams.internal.raw.VideoAssembler;
import io.mend264.streams.internal.sample.MediaSample;
import io.mend264.streams.internal.sample.SampleSink;
import io.mend264.streams.track.MediaTrack;
import io.mend264.streams.track.TrackCodec;
import java.io.IOException;
import java.util.Arrays;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** Reads the bodies of video tags, in the first form and in that of Enhanced RTMP. */
final class FlvVideo {
  private static final int TRACK_ID = 9;
  private static final int AVC = 7;
  private static final int KEY_FRAME = 1;
  private static final int COMMAND = 5;
  private static final int CONFIGURATION = 0;
  private static final int FRAME = 1;
  private static final int FRAME_WITHOUT_DELAY = 3;
  private static final int HEADER = 5;
  private static final int MAX_RECORDS = 256;

  /** One tag's codec may be damaged, so it takes a few to refuse a file. */
  private static final int FOREIGN_TAGS = 2;

  private final SampleSink sink;
  private final MediaClock clock;
  private final VideoAssembler assembler;
  private final SampleReader samples;
  private final MediaTrack track =
      MediaTrack.of(TRACK_ID, MediaTrack.Kind.VIDEO, TrackCodec.H264).withTimescale(1000);

  /** The configurations by the position from which they hold, for restarts. */
  private final NavigableMap<Long, AvcConfig> configurations = new TreeMap<>();

  private byte[] lastRecord = new byte[0];
  private boolean begun;
  private int foreignTags;

  FlvVideo(SampleSink sink, MediaClock clock) {
    this.sink = sink;
    this.clock = clock;
    this.assembler = new VideoAssembler(sink);
    this.samples = new SampleReader(assembler);
    samples.allowSplitPictures();
    sink.declareVideo(track);
  }

  boolean hasBegun() {
    return begun;
  }

  /** Takes a tag's body, or what is left of it. */
  void read(byte[] data, int from, int to, long timeMs, long position) throws IOException {
    int frameType = to - from < HEADER ? COMMAND : (data[from] >> 4) & 7;
    if (frameType == COMMAND) {
      return;
    }
    boolean enhanced = data[from] < 0;
    int low = data[from] & 0xf;
    if (enhanced ? !Bytes.hasTag(data, from + 1, to, "avc1") : low != AVC) {
      if (!begun && ++foreignTags == FOREIGN_TAGS) {
        throw Refusals.otherCodec(enhanced ? name(Bytes.text(data, from + 1, 4)) : name(low));
      }
      sink.facts().skipped(to - from, "they are video tags of another codec, or damaged ones");
      signalLoss();
      return;
    }
    begun = true;
    int type = enhanced ? low : u8(data, from + 1);
    int body = from + HEADER + (enhanced && type == FRAME ? 3 : 0);
    if (type == CONFIGURATION) {
      configure(Arrays.copyOfRange(data, body, Math.min(to, body + AvcConfig.MAX_SIZE)), position);
    } else if (body < to && (type == FRAME || (enhanced && type == FRAME_WITHOUT_DELAY))) {
      long delayMs = type == FRAME ? (int) u32(data, body - 4) << 8 >> 8 : 0;
      long decodeUs = clock.microseconds(timeMs);
      samples.read(
          data,
          body,
          to,
          new Stamp(
              decodeUs,
              decodeUs + 1000 * delayMs,
              0,
              position,
              frameType == KEY_FRAME ? MediaSample.KEY : 0));
    } else if (!enhanced) {
      sink.facts().skipped(to - body, "they are a damaged tag");
    }
  }

  private void configure(byte[] record, long position) {
    AvcConfig config = AvcConfig.parse(record);
    if (!Arrays.equals(record, lastRecord)) {
      lastRecord = record;
      sink.declareVideo(track.withConfiguration(record));
      if (configurations.size() < MAX_RECORDS && record.length < 4096) {
        configurations.put(position, config);
      }
    }
    samples.configure(config);
  }

  private static String name(String code) {
    return switch (code) {
      case "hvc1" -> Refusals.H265;
      case "av01" -> "AV1";
      case "vp09" -> "VP9";
      default -> "of type '" + code + "'";
    };
  }

  private static String name(int codec) {
    return switch (codec) {
      case 2 -> "Sorenson H.263";
      case 3, 6 -> "Screen Video";
      case 4, 5 -> "VP6";
      case 12 -> Refusals.H265;
      default -> "of FLV type " + codec;
    };
  }

  void signalLoss() {
    samples.signalLoss();
  }

  void restartAt(long position) {
    assembler.restartAt(MediaSample.NO_POSITION);
    Map.Entry<Long, AvcConfig> known = configurations.floorEntry(position);
    if (known != null) {
      samples.configure(known.getValue());
    }
  }
}
