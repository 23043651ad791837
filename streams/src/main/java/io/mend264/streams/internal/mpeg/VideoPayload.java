package io.mend264.streams.internal.mpeg;

import io.mend264.streams.internal.raw.Stamp;
import io.mend264.streams.internal.raw.VideoAssembler;
import io.mend264.streams.internal.sample.MediaSample;
import io.mend264.streams.internal.sample.SampleSink;

/** The payloads of the H.264 stream that is decoded. */
final class VideoPayload implements PesPayload {
  private final VideoAssembler video;
  private long lastUs = MediaSample.NO_TIME;
  private Stamp stamp = Stamp.NONE;

  VideoPayload(SampleSink sink) {
    video = new VideoAssembler(sink);
  }

  @Override
  public void begin(Times times, byte[] data, int from, int to) {
    // A picture that is spread over several packets may have its time in each of them.
    boolean timed =
        times.presentationUs() != MediaSample.NO_TIME && times.presentationUs() != lastUs;
    if (timed || (times.flags() & MediaSample.DISCONTINUITY) != 0) {
      lastUs = times.presentationUs();
      stamp = new Stamp(times.decodeUs(), lastUs, 0, MediaSample.NO_POSITION, times.flags());
    }
    video.beginPayload(stamp, data, from, to);
  }

  @Override
  public void push(byte[] data, int from, int to, long offset) {
    video.splitter().push(data, from, to, offset);
  }

  /** The missing bytes may have held a header, so the time is no longer known. */
  @Override
  public void signalLoss() {
    video.splitter().signalLoss();
    forgetTime();
  }

  @Override
  public void end() {
    video.splitter().flush();
  }

  /** Forgets what was half read, and drops all pictures before a position. */
  void restartAt(long position) {
    video.restartAt(position);
    forgetTime();
  }

  private void forgetTime() {
    lastUs = MediaSample.NO_TIME;
    stamp = Stamp.NONE;
    video.splitter().setStamp(stamp);
  }
}
