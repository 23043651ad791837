package io.mend264.streams.internal.audio;

import io.mend264.streams.internal.sample.MediaSample;
import io.mend264.streams.internal.sample.SampleSink;
import io.mend264.streams.track.InputNote;
import io.mend264.streams.track.MediaTrack;
import io.mend264.streams.track.TrackCodec;
import org.jspecify.annotations.Nullable;

/**
 * Writes the samples of one track that is not the decoded one. It leaves out damaged audio, with a
 * note, and works out how long audio lasts.
 */
public final class TrackOutput {
  /** A larger sample is taken for a fault of the index. */
  public static final int MAX_SAMPLE_SIZE = 16 << 20;

  private final SampleSink sink;
  private MediaTrack track;
  private AudioDamage damage;
  private double aacFrameUs;
  private int pendingFlags;

  /** Declares a track. */
  public TrackOutput(SampleSink sink, MediaTrack track) {
    this.sink = sink;
    this.track = track;
    this.damage = new AudioDamage(track);
    redeclare(track);
  }

  /** Returns the track, as it is coded now. */
  public MediaTrack track() {
    return track;
  }

  /** Says that the track is coded in another way from here on. */
  public void redeclare(MediaTrack changed) {
    track = changed;
    damage = new AudioDamage(changed);
    aacFrameUs = AacConfig.parse(changed.configuration()).frameUs();
    sink.facts().declare(changed);
  }

  /** Sets flags of {@link MediaSample} on the next sample. */
  public void mark(int flags) {
    pendingFlags |= flags;
  }

  /** Returns how long a sample lasts by its own content, or 0 if that does not tell. */
  public double durationUs(byte[] data) {
    int block = PcmFormats.blockSize(track);
    if (block > 0) {
      return 1e6 * data.length / block / track.sampleRate();
    }
    FrameHeader header = header(data);
    return switch (track.codec()) {
      case AAC -> aacFrameUs;
      case OPUS -> OpusPackets.durationUs(data);
      default -> header == null ? 0 : header.durationUs();
    };
  }

  private @Nullable FrameHeader header(byte[] data) {
    Framing framing = Framing.of(track.codec());
    return framing == null || data.length < FrameHeader.SIZE ? null : framing.headerAt(data, 0);
  }

  /** Returns whether the bytes show by themselves that they are one whole frame of this track. */
  public boolean proves(byte[] data) {
    return data.length > 0 && damage.proves(data);
  }

  /** Writes a sample that lasts as long as its content says. */
  public void write(byte[] data, long timeUs, boolean suspect) {
    write(MediaSample.of(track, data, timeUs, Math.round(durationUs(data))), suspect);
  }

  /**
   * Writes a sample of the current {@link #track}.
   *
   * @param suspect whether the input is damaged next to it
   */
  public void write(MediaSample sample, boolean suspect) {
    byte[] data = sample.data();
    if (data.length == 0) {
      return;
    }
    if (damage.spoils(data, suspect)) {
      drop(1, "they are damaged");
      return;
    }
    if (damage.hasHole(data)) {
      sink.facts()
          .note(
              InputNote.Kind.LOST,
              1,
              InputNote.Measure.PLACES,
              "the audio is overwritten with zeros");
      pendingFlags |= MediaSample.DAMAGED;
    }
    sink.add(corrected(sample).with(pendingFlags));
    pendingFlags = 0;
  }

  /** Containers are vague about the layer of MPEG audio, and often wrong about its channels. */
  private MediaSample corrected(MediaSample sample) {
    FrameHeader header = track.codec() == TrackCodec.EAC3 ? null : header(sample.data());
    if (header == null
        || (header.codec() == track.codec()
            && header.sampleRate() == track.sampleRate()
            && header.channels() == track.channels())) {
      return sample;
    }
    redeclare(recoded(track, header));
    return MediaSample.of(track, sample.data(), sample.presentationUs(), sample.durationUs());
  }

  /** Returns a track with the identity of another and the coding of a frame. */
  static MediaTrack recoded(MediaTrack track, FrameHeader header) {
    return MediaTrack.of(track.id(), MediaTrack.Kind.AUDIO, header.codec())
        .withLanguage(track.language())
        .withTimescale(track.timescale())
        .withAudio(header.sampleRate(), header.channels());
  }

  /** Notes samples that cannot be used, and marks the next one as coming after a loss. */
  public void drop(long count, String reason) {
    pendingFlags |= MediaSample.AFTER_LOSS;
    if (track.kind() == MediaTrack.Kind.AUDIO && PcmFormats.blockSize(track) == 0) {
      sink.facts().lostAudio(count, reason);
    } else if (count > 0) {
      String whose = track.kind() == MediaTrack.Kind.AUDIO ? "the audio" : "a further track";
      sink.facts()
          .note(
              InputNote.Kind.SKIPPED,
              count,
              InputNote.Measure.PACKETS,
              "they belong to " + whose + ", and " + reason);
    }
  }
}
