package io.mend264.streams.track;

import java.nio.ByteBuffer;

/** One coded frame of audio, or a run of PCM or G.711 with its channels interleaved. Immutable. */
public final class AudioSample {
  private final MediaTrack track;
  private final byte[] data;
  private final long timestampUs;
  private final long durationUs;

  /** Creates a sample with a copy of {@code data}. */
  public AudioSample(MediaTrack track, byte[] data, long timestampUs, long durationUs) {
    this.track = track;
    this.data = data.clone();
    this.timestampUs = timestampUs;
    this.durationUs = durationUs;
  }

  /** Returns the track, as it is coded at this sample. */
  public MediaTrack track() {
    return track;
  }

  /** Returns a read-only view of the bytes. */
  public ByteBuffer data() {
    return ByteBuffer.wrap(data).asReadOnlyBuffer();
  }

  /**
   * Returns when it begins, on the pictures' clock. Lost audio leaves a gap between samples, and
   * what an edit list hides at the start has negative times.
   */
  public long timestampUs() {
    return timestampUs;
  }

  /** Returns how long it lasts, or 0 if that is not known. */
  public long durationUs() {
    return durationUs;
  }
}
