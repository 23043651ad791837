package io.mend264.streams.internal.mux;

import io.mend264.streams.internal.audio.AacConfig;
import io.mend264.streams.internal.mux.TimedPacket.SamplePacket;
import io.mend264.streams.track.MediaTrack;
import io.mend264.streams.track.TrackCodec;
import java.util.Objects;

/** How one track is announced and framed in a transport stream. */
final class ElementaryStream {
  static final int AVC = 0x1b;
  static final int VIDEO_STREAM = 0xe0;

  private static final int AUDIO_STREAM = 0xc0;
  private static final int PRIVATE_STREAM = 0xbd;
  private static final int REGISTRATION = 0x05;
  private static final int LANGUAGE = 0x0a;
  private static final int EXTENSION = 0x7f;
  private static final int MOST_DESCRIPTOR_BYTES = 200;

  final int pid;
  final MediaTrack track;

  /** The frames that wait to share a PES packet, and the span that they cover. */
  final ByteWriter pending = new ByteWriter();

  private long pendingUs;
  private long pendingEndUs;

  ElementaryStream(int pid, MediaTrack track) {
    this.pid = pid;
    this.track = track;
  }

  static boolean canCarry(MediaTrack track) {
    return switch (track.codec()) {
      case AAC ->
          Coding.isCompleteAudio(track)
              && AdtsHeaders.canDescribe(AacConfig.parse(track.configuration()));
      case MP2, MP3, AC3, EAC3 -> true;
      case OPUS -> {
        OpusSetup setup = OpusSetup.of(track);
        yield setup != null && setup.family() <= 1 && setup.channels() <= 8;
      }
      case H264, OTHER ->
          track.tag().matches("ts:\\p{XDigit}{1,2}")
              && track.configuration().length <= MOST_DESCRIPTOR_BYTES;
      default -> false;
    };
  }

  int streamType() {
    return switch (track.codec()) {
      case AAC -> 0x0f;
      case MP2, MP3 -> track.sampleRate() < 32_000 ? 0x04 : 0x03;
      case AC3 -> 0x81;
      case EAC3 -> 0x87;
      case OPUS -> 0x06;
      default -> Integer.parseInt(track.tag().substring("ts:".length()), 16);
    };
  }

  int streamId() {
    int type = streamType();
    if (track.kind() == MediaTrack.Kind.VIDEO) {
      return VIDEO_STREAM;
    }
    return track.kind() == MediaTrack.Kind.AUDIO && type != 0x06 && type < 0x80
        ? AUDIO_STREAM
        : PRIVATE_STREAM;
  }

  byte[] descriptors() {
    ByteWriter out = new ByteWriter();
    switch (track.codec()) {
      case H264, OTHER -> {
        return track.configuration();
      }
      case AC3 -> out.u8(REGISTRATION).u8(4).text("AC-3");
      case EAC3 -> out.u8(REGISTRATION).u8(4).text("EAC3");
      case OPUS -> {
        out.u8(REGISTRATION).u8(4).text("Opus");
        out.u8(EXTENSION).u8(2).u8(0x80).u8(Objects.requireNonNull(OpusSetup.of(track)).channels());
      }
      default -> {}
    }
    if (!track.language().equals("und")) {
      out.u8(LANGUAGE).u8(4).text(track.language()).u8(0);
    }
    return out.toArray();
  }

  long pendingUs() {
    return pendingUs;
  }

  /**
   * Returns whether a sample starts where the pending ones end, and so needs no time of its own.
   */
  boolean isContinuedBy(SamplePacket sample) {
    return Math.abs(sample.presentationUs() - pendingEndUs) <= 1500;
  }

  /** Appends a sample with the framing that its codec has here. */
  void append(SamplePacket sample) {
    if (pending.size() == 0) {
      pendingUs = sample.presentationUs();
      pendingEndUs = pendingUs;
    }
    pendingEndUs += sample.durationUs();
    if (track.codec() == TrackCodec.AAC) {
      AdtsHeaders.write(pending, AacConfig.parse(sample.track().configuration()), sample.size());
    } else if (track.codec() == TrackCodec.OPUS) {
      pending.u16(0x7fe0); // the control header, without trimming
      for (int left = sample.size(); left >= 0; left -= 255) {
        pending.u8(Math.min(left, 255));
      }
    }
    pending.bytes(sample.data());
  }
}
