package io.mend264.streams.internal.rtp;

import io.mend264.streams.internal.io.MediaClock;

/** Turns one sender's timestamps into times of the session, without judging them. */
final class SenderClock {
  private final int hertz;
  private long baseUs;
  private long lastTimestamp;
  private long ticks;

  /** Creates a clock on which a timestamp stands for a time. */
  SenderClock(int hertz, long timestamp, long timeUs) {
    this.hertz = hertz;
    this.lastTimestamp = timestamp;
    this.baseUs = timeUs;
  }

  /** Returns the time of the next packet's timestamp. */
  long advanceTo(long timestamp) {
    ticks += (int) (timestamp - lastTimestamp);
    lastTimestamp = timestamp;
    return timeUs(timestamp);
  }

  /** Returns the time of a timestamp near the last one. */
  long timeUs(long timestamp) {
    long total = ticks + (int) (timestamp - lastTimestamp);
    return baseUs + MediaClock.toMicroseconds((double) total / hertz);
  }

  void shift(long byUs) {
    baseUs += byUs;
  }
}
