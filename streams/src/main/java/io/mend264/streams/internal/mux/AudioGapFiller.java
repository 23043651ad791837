package io.mend264.streams.internal.mux;

import io.mend264.streams.internal.mux.TimedPacket.SamplePacket;
import io.mend264.streams.track.MediaTrack;
import java.io.IOException;
import java.util.Arrays;

/**
 * Lays one audio track's samples end to end, with silence where some were lost. An MP4 has only
 * durations, and many players ignore even those, so a gap left open would put them out of sync.
 */
final class AudioGapFiller {
  /** Timestamps may run this much slower than the audio before they are followed. */
  private static final long OVERLAP_US = 40_000;

  /** The least gap that is always a loss, and no jitter of the timestamps. */
  private static final long GAP_US = 15_000;

  /** A sample that leaps so far beyond the pictures has a wrong time. */
  private static final long STRAY_US = 60 * Ticks.SECOND_US;

  /** Takes the samples in their places. */
  @FunctionalInterface
  interface Sink {
    void accept(SamplePacket sample) throws IOException;
  }

  private final Presentation presentation;
  private final Sink sink;
  private final int rate;
  private long anchorUs;

  /** The audio since the anchor, counted in samples so that rounding does not add up. */
  private long samples;

  private boolean anchored;

  AudioGapFiller(Presentation presentation, int rate, Sink sink) {
    this.presentation = presentation;
    this.rate = rate;
    this.sink = sink;
  }

  void add(SamplePacket sample) throws IOException {
    long timeUs = sample.presentationUs();
    if (!anchored) {
      anchorAt(timeUs);
    }
    long gapUs = timeUs > presentation.pictureEndUs() + STRAY_US ? 0 : timeUs - nextUs();
    if (Coding.isPlain(sample.track())) {
      addPlain(sample, gapUs);
    } else {
      addCoded(sample, gapUs);
    }
  }

  private void addPlain(SamplePacket run, long gapUs) throws IOException {
    MediaTrack track = run.track();
    long missing = gapUs > GAP_US ? Ticks.of(gapUs, rate) : 0;
    while (missing > 0) {
      int count = (int) Math.min(missing, 4096);
      put(track, Silence.plain(track, count), count);
      missing -= count;
    }
    int width = track.channels() * track.codec().bytesPerSample();
    int count = run.size() / width;
    int surplus = gapUs < -OVERLAP_US ? (int) Math.min(count, Ticks.of(-gapUs, rate)) : 0;
    if (surplus < count) {
      put(track, Arrays.copyOfRange(run.data(), surplus * width, count * width), count - surplus);
    }
  }

  private void addCoded(SamplePacket frame, long gapUs) throws IOException {
    if (gapUs > Math.min(GAP_US, frame.durationUs() * 3 / 4)) {
      SamplePacket silence = Silence.like(frame);
      long length = silence == null ? 0 : Ticks.of(silence.durationUs(), rate);
      if (silence == null || length == 0) {
        anchorAt(frame.presentationUs());
      } else {
        for (long left = Ticks.of(gapUs, rate); 2 * left > length; left -= length) {
          put(frame.track(), silence.data(), length);
        }
      }
    } else if (gapUs < -OVERLAP_US) {
      anchorAt(frame.presentationUs());
    }
    put(frame.track(), frame.data(), Ticks.of(frame.durationUs(), rate));
    anchored = frame.durationUs() > 0;
  }

  private void anchorAt(long timeUs) {
    anchorUs = timeUs;
    samples = 0;
    anchored = true;
  }

  private long nextUs() {
    return anchorUs + Ticks.toUs(samples, rate);
  }

  private void put(MediaTrack track, byte[] data, long length) throws IOException {
    long startUs = nextUs();
    samples += length;
    sink.accept(new SamplePacket(track, data, startUs, startUs, nextUs() - startUs, true));
  }
}
