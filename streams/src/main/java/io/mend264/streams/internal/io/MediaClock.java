package io.mend264.streams.internal.io;

/** Turns the readings of a counter that wraps into microseconds since its first reading. */
public final class MediaClock {
  /** The clock rate of video in MPEG streams and in RTP. */
  public static final int VIDEO_HZ = 90_000;

  /** About 4,500 years: far enough from overflow that timestamps can be added and subtracted. */
  private static final double LIMIT_US = 0x1p57;

  private final int unusedBits;
  private final int hertz;
  private boolean started;
  private long ticks;
  private long origin;

  /** Creates a clock for a counter of the given width and rate. */
  public MediaClock(int bits, int hertz) {
    this.unusedBits = Long.SIZE - bits;
    this.hertz = hertz;
  }

  /** Returns the time of a reading, taken to be the one nearest to the previous reading. */
  public long microseconds(long reading) {
    if (!started) {
      started = true;
      origin = reading;
      ticks = reading;
    }
    ticks += ((reading - ticks) << unusedBits) >> unusedBits;
    return toMicroseconds((double) (ticks - origin) / hertz);
  }

  /** Converts a time that may come from a damaged file. */
  public static long toMicroseconds(double seconds) {
    return Math.round(Math.max(-LIMIT_US, Math.min(LIMIT_US, seconds * 1e6)));
  }
}
