package io.mend264.streams.internal.rtp;

import static io.mend264.streams.internal.io.Bytes.u16;
import static io.mend264.streams.internal.io.Bytes.u8;
import static io.mend264.streams.internal.sample.MediaSample.NO_TIME;

import io.mend264.streams.internal.audio.AacConfig;
import io.mend264.streams.internal.audio.AudioStream;
import io.mend264.streams.internal.audio.Framing;
import io.mend264.streams.internal.audio.OpusPackets;
import io.mend264.streams.internal.audio.TrackOutput;
import io.mend264.streams.internal.sample.MediaSample;
import io.mend264.streams.internal.sample.SampleSink;
import io.mend264.streams.track.MediaTrack;
import io.mend264.streams.track.TrackCodec;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Turns the payloads of one audio format, in order, into samples. */
final class AudioUnpacker {
  private static final int MAX_FRAME = 64 << 10;

  private final RtpFormat format;
  private final @Nullable AudioStream frames;
  private final @Nullable TrackOutput output;

  /** The fragments of an AAC frame so far. */
  private final ByteArrayOutputStream fragments = new ByteArrayOutputStream();

  private long fragmentsUs = NO_TIME;

  /** Creates an unpacker for a new track, going by its first payload where the format is silent. */
  AudioUnpacker(RtpFormat format, int trackId, byte[] first, SampleSink sink) {
    this.format = format;
    Framing framing =
        switch (format.encoding()) {
          case "MPA" -> Framing.MPEG;
          case "AC3", "EAC3" -> Framing.DOLBY;
          case "MP4A-LATM" -> format.bytes("config").length < 4 ? Framing.LATM : null;
          default -> null;
        };
    MediaTrack track = describe(trackId, first);
    frames = framing == null ? null : new AudioStream(sink, track, framing);
    output = framing == null ? new TrackOutput(sink, track) : null;
  }

  private MediaTrack describe(int id, byte[] first) {
    TrackCodec codec =
        switch (format.encoding()) {
          case "PCMU" -> TrackCodec.MULAW;
          case "PCMA" -> TrackCodec.ALAW;
          case "L8" -> TrackCodec.PCM_U8;
          case "L16" -> TrackCodec.PCM_S16BE;
          case "L24" -> TrackCodec.PCM_S24BE;
          case "OPUS" -> TrackCodec.OPUS;
          case "MPEG4-GENERIC", "MP4A-LATM" -> TrackCodec.AAC;
          default -> TrackCodec.OTHER;
        };
    MediaTrack track =
        MediaTrack.of(id, MediaTrack.Kind.AUDIO, codec)
            .withTimescale(format.clockHz())
            .withAudio(format.clockHz(), format.channels());
    // The description of Opus always says two channels; a packet says how many are coded.
    int channels = (first[0] & 4) != 0 || format.number("sprop-stereo", 1, 0) == 1 ? 2 : 1;
    return switch (codec) {
      case AAC -> AacConfig.describe(track, aacConfiguration());
      case OPUS ->
          track
              .withAudio(OpusPackets.RATE, channels)
              .withConfiguration(OpusPackets.head(channels, 0));
      case OTHER -> track.withTag("rtp:" + format.encoding(), format.encoding());
      default -> track;
    };
  }

  private byte[] aacConfiguration() {
    byte[] given = format.bytes("config");
    if (given.length < 2) {
      return AacConfig.lowComplexity(format.clockHz(), format.channels());
    }
    if (!format.encoding().equals("MP4A-LATM") || given.length < 4) {
      return given;
    }
    // A StreamMuxConfig has 15 bits before the record, which has 25 with explicit SBR and else 16.
    byte[] padded = Arrays.copyOf(given, 8);
    int objectType = bits(padded, 15, 5);
    return objectType == 5 || objectType == 29
        ? ByteBuffer.allocate(4).putInt(bits(padded, 15, 25) << 7).array()
        : ByteBuffer.allocate(2).putShort((short) bits(padded, 15, 16)).array();
  }

  private static int bits(byte[] data, int position, int count) {
    int value = 0;
    for (int at = position; at < position + count; at++) {
      value = (value << 1) | ((data[at >> 3] >> (~at & 7)) & 1);
    }
    return value;
  }

  void signalLoss() {
    fragments.reset();
    if (frames != null) {
      frames.signalLoss();
    } else if (output != null) {
      output.mark(MediaSample.AFTER_LOSS);
    }
  }

  void accept(RtpPacket packet, long timeUs) {
    byte[] data = packet.payload;
    if (timeUs != fragmentsUs) {
      fragments.reset();
    }
    boolean begins = timeUs != fragmentsUs;
    fragmentsUs = timeUs;
    if (frames != null) {
      pushFrames(frames, packet, timeUs, begins);
    } else if (output != null) {
      switch (format.encoding()) {
        case "MPEG4-GENERIC" -> readAccessUnits(output, data, timeUs);
        case "MP4A-LATM" -> readLatm(output, whole(packet), timeUs);
        default -> output.write(data, timeUs, false);
      }
    }
  }

  /** Returns all fragments once the marker ends them, and until then nothing. */
  private byte[] whole(RtpPacket packet) {
    if (fragments.size() < MAX_FRAME) {
      fragments.writeBytes(packet.payload);
    }
    return packet.marker ? fragments.toByteArray() : new byte[0];
  }

  private void pushFrames(AudioStream stream, RtpPacket packet, long timeUs, boolean begins) {
    if (begins) {
      stream.setTimeUs(timeUs);
    }
    if (format.encoding().equals("MP4A-LATM")) {
      byte[] element = whole(packet);
      if (element.length > 0 && element.length < 1 << 13) {
        byte[] header = {0x56, (byte) (0xe0 | (element.length >> 8)), (byte) element.length};
        stream.push(header, 0, header.length);
        stream.push(element, 0, element.length);
      }
      return;
    }
    // RFC 2250 puts four bytes before the frames, and RFC 4184 two.
    int header = format.encoding().equals("MPA") ? 4 : 2;
    stream.push(packet.payload, Math.min(header, packet.payload.length), packet.payload.length);
  }

  /** RFC 3640: a list of sizes, and then the frames or a fragment of one. */
  private void readAccessUnits(TrackOutput track, byte[] data, long timeUs) {
    int sizeBits = format.number("sizelength", 16, 13);
    int headerBits = data.length < 2 ? 0 : u16(data, 0);
    int at = 2 + (headerBits + 7) / 8;
    int position = 16;
    double frameUs = (double) timeUs;
    while (sizeBits > 0 && at < data.length && position + sizeBits <= 16 + headerBits) {
      int size = bits(data, position, sizeBits);
      position +=
          sizeBits + format.number(position == 16 ? "indexlength" : "indexdeltalength", 16, 3);
      int end = Math.min(at + size, data.length);
      fragments.write(data, at, end - at);
      at = end;
      if (fragments.size() >= size) {
        byte[] frame = withoutAdts(fragments.toByteArray());
        fragments.reset();
        track.write(frame, Math.round(frameUs), false);
        frameUs += track.durationUs(frame);
      }
    }
  }

  /** Some cameras leave the ADTS header on. */
  private static byte[] withoutAdts(byte[] frame) {
    return Framing.ADTS.sizeAt(frame, 0, frame.length) == frame.length && frame.length > 9
        ? Arrays.copyOfRange(frame, (frame[1] & 1) == 0 ? 9 : 7, frame.length)
        : frame;
  }

  /** RFC 6416 with the configuration out of band: each frame follows its length. */
  private static void readLatm(TrackOutput track, byte[] data, long timeUs) {
    double frameUs = (double) timeUs;
    int at = 0;
    while (at < data.length) {
      int size = 0;
      for (int part = 255; part == 255 && at < data.length; size += part) {
        part = u8(data, at++);
      }
      if (at + size > data.length) {
        track.drop(1, "the packet is too short for its frame");
        return;
      }
      byte[] frame = Arrays.copyOfRange(data, at, at + size);
      track.write(frame, Math.round(frameUs), false);
      frameUs += track.durationUs(frame);
      at += size;
    }
  }

  void finish() {
    if (frames != null) {
      frames.end();
    }
  }
}
