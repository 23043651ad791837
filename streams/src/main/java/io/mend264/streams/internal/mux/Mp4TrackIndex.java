package io.mend264.streams.internal.mux;

import io.mend264.streams.internal.mux.TimedPacket.SamplePacket;
import io.mend264.streams.track.MediaTrack;
import io.mend264.streams.track.TrackCodec;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One track of an MP4 file that is being written. */
final class Mp4TrackIndex {
  private static final int USUAL_TIMESCALE = 90_000;
  private static final int LEAST_TIMESCALE = 10_000;
  private static final int MOST_DESCRIPTIONS = 255;

  final MediaTrack track;
  final PacketIndex packets = new PacketIndex();
  final List<byte[]> entries = new ArrayList<>();
  private final List<Coding> codings = new ArrayList<>();
  private @Nullable MediaTrack described;
  private int description;

  Mp4TrackIndex(MediaTrack track) {
    this.track = track;
  }

  /** Returns whether a further description is enough for a change of coding. */
  boolean canGoOnWith(MediaTrack next) {
    if (next.equals(described)) {
      return true;
    }
    if (Coding.isPlain(track)) {
      return Coding.of(next).equals(Coding.of(track));
    }
    return codings.size() == MOST_DESCRIPTIONS
        ? codings.contains(Coding.of(next))
        : next.codec() == track.codec() && next.tag().equals(track.tag());
  }

  /** Returns the number, from 1, of a sample's description. */
  int describe(SamplePacket sample, boolean quickTime) {
    if (!sample.track().equals(described)) {
      described = sample.track();
      Coding coding = Coding.of(described);
      if (!codings.contains(coding)) {
        codings.add(coding);
        entries.add(SampleEntries.of(sample, quickTime));
      }
      description = codings.indexOf(coding) + 1;
    }
    return description;
  }

  /** Returns the bytes of one sample of all channels in PCM and G.711, and otherwise 0. */
  int plainBytes() {
    return track.channels() * track.codec().bytesPerSample();
  }

  /** Returns the audio's rate, or else a multiple of the input's timescale. */
  int naturalTimescale() {
    if (track.codec() == TrackCodec.OPUS) {
      return OpusSetup.RATE;
    }
    if (track.kind() == MediaTrack.Kind.AUDIO && track.sampleRate() > 0) {
      return track.sampleRate();
    }
    long own = track.timescale();
    if (own <= 0 || own > Ticks.SECOND_US) {
      return USUAL_TIMESCALE;
    }
    boolean isVideo = track.kind() == MediaTrack.Kind.VIDEO;
    return (int) (isVideo ? own * ((LEAST_TIMESCALE + own - 1) / own) : own);
  }

  /** Returns the natural timescale, or a coarser one if a pause would not fit into 31 bits. */
  int timescale() {
    long longestUs = packets.longestStepUs();
    int timescale = naturalTimescale();
    while (plainBytes() == 0
        && timescale >= 10
        && Ticks.of(longestUs, timescale) >= Integer.MAX_VALUE) {
      timescale /= 10;
    }
    return timescale;
  }

  /** Returns the handler type. */
  String handler() {
    return switch (track.kind()) {
      case VIDEO -> "vide";
      case AUDIO -> "soun";
      default -> track.tag().substring("mp4:".length(), "mp4:".length() + 4);
    };
  }
}
