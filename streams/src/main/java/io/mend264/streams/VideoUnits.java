package io.mend264.streams;

import io.mend264.codec.NalUnit;
import io.mend264.streams.internal.sample.MediaSample;
import io.mend264.streams.internal.source.Recording;
import io.mend264.streams.track.AudioSample;
import io.mend264.streams.track.DisplayData;
import io.mend264.streams.track.InputNote;
import io.mend264.streams.track.MediaTrack;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The video of a recording, with the methods of a unit source. */
class VideoUnits {
  private final Recording recording;
  private @Nullable Consumer<AudioSample> audioListener;

  private long audioFromUs = Long.MIN_VALUE;

  VideoUnits(Recording recording) {
    this.recording = recording;
  }

  final Recording recording() {
    return recording;
  }

  /** Keeps audio that ends by a time from the listener. */
  final void skipAudioUntil(long timeUs) {
    audioFromUs = timeUs;
  }

  final @Nullable Consumer<AudioSample> audioListener() {
    return audioListener;
  }

  public @Nullable NalUnit next() throws IOException {
    for (MediaSample sample = recording.next(); sample != null; sample = recording.next()) {
      NalUnit unit = sample.unit();
      if (unit != null) {
        return unit;
      }
      if (audioListener != null
          && sample.track().kind() == MediaTrack.Kind.AUDIO
          && sample.presentationUs() + Math.max(1, sample.durationUs()) > audioFromUs) {
        audioListener.accept(
            new AudioSample(
                sample.track(), sample.data(), sample.presentationUs(), sample.durationUs()));
      }
    }
    return null;
  }

  public String format() {
    return recording.format();
  }

  public long bytesRead() {
    return recording.bytesRead();
  }

  public long sizeBytes() {
    return recording.sizeBytes();
  }

  public boolean isLive() {
    return recording.isLive();
  }

  public Optional<FrameRate> frameRate() throws IOException {
    return recording.rate().map(rate -> new FrameRate(rate.numerator(), rate.denominator()));
  }

  public DisplayData display() throws IOException {
    recording.prepare();
    return recording.facts().display();
  }

  public List<MediaTrack> tracks() throws IOException {
    recording.prepare();
    return recording.facts().tracks();
  }

  public void setAudioListener(@Nullable Consumer<AudioSample> listener) {
    audioListener = listener;
  }

  public List<InputNote> notes() {
    return recording.facts().notes();
  }

  public void close() throws IOException {
    recording.close();
  }
}
