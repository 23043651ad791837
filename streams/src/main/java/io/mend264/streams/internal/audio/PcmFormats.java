package io.mend264.streams.internal.audio;

import io.mend264.streams.track.MediaTrack;
import io.mend264.streams.track.TrackCodec;

/** Names the kinds of PCM. */
public final class PcmFormats {
  private PcmFormats() {}

  /** Returns the codec of integer samples, which are unsigned if they have 8 bits. */
  public static TrackCodec integer(long bits, boolean littleEndian) {
    return switch ((int) Math.min(bits, 64)) {
      case 8 -> TrackCodec.PCM_U8;
      case 16 -> littleEndian ? TrackCodec.PCM_S16LE : TrackCodec.PCM_S16BE;
      case 24 -> littleEndian ? TrackCodec.PCM_S24LE : TrackCodec.PCM_S24BE;
      case 32 -> littleEndian ? TrackCodec.PCM_S32LE : TrackCodec.PCM_S32BE;
      default -> TrackCodec.OTHER;
    };
  }

  /** Returns the codec of floating-point samples. */
  public static TrackCodec floating(long bits, boolean littleEndian) {
    return bits != 32
        ? TrackCodec.OTHER
        : littleEndian ? TrackCodec.PCM_F32LE : TrackCodec.PCM_F32BE;
  }

  /** Returns the bytes of one sample of all channels, or 0 if the track is not PCM or G.711. */
  public static int blockSize(MediaTrack track) {
    return track.sampleRate() > 0 ? track.codec().bytesPerSample() * track.channels() : 0;
  }
}
