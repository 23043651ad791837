package io.mend264.streams.internal.mux;

import io.mend264.codec.internal.syntax.Rbsp;
import io.mend264.codec.internal.syntax.Sps;
import io.mend264.codec.internal.syntax.SyntaxException;
import io.mend264.streams.internal.raw.AvcConfig;
import io.mend264.streams.track.MediaTrack;
import io.mend264.streams.track.TrackCodec;
import java.nio.ByteBuffer;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What a container's header says of a track. Samples with an equal coding share a description; what
 * each frame says for itself, as the channels of AC-3, is left out.
 */
record Coding(
    int id, TrackCodec codec, String tag, ByteBuffer configuration, int rate, int channels) {
  static Coding of(MediaTrack track) {
    boolean plain = isPlain(track);
    return new Coding(
        track.id(),
        track.codec(),
        track.tag(),
        ByteBuffer.wrap(track.configuration()),
        plain ? track.sampleRate() : 0,
        plain ? track.channels() : 0);
  }

  /** Returns whether a track is PCM or G.711. */
  static boolean isPlain(MediaTrack track) {
    return track.codec().bytesPerSample() > 0;
  }

  /** Returns whether a track in a known audio codec has all that its decoder needs. */
  static boolean isCompleteAudio(MediaTrack track) {
    return switch (track.codec()) {
      case H264, OTHER -> false;
      case AAC -> track.sampleRate() > 0 && track.configuration().length >= 2;
      case OPUS -> OpusSetup.of(track) != null;
      default -> track.sampleRate() > 0 && track.channels() > 0;
    };
  }

  /** Returns the description of a further H.264 track whose units have lengths before them. */
  static @Nullable AvcRecord secondVideo(MediaTrack track) {
    byte[] configuration = track.configuration();
    if (track.codec() != TrackCodec.H264 || configuration.length == 0 || configuration[0] != 1) {
      return null;
    }
    AvcConfig config = AvcConfig.parse(configuration);
    try {
      return config.hasSps()
          ? new AvcRecord(new Sps(new Rbsp().load(config.parameterSets().get(0))), new TreeMap<>())
          : null;
    } catch (SyntaxException damaged) {
      return null;
    }
  }
}
