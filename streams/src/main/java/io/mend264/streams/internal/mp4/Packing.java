package io.mend264.streams.internal.mp4;

/**
 * How audio is stored whose index counts single samples, as that of PCM does.
 *
 * @param samples how many of them make a packet
 * @param bytes the size of a packet, or 0 if the track is not stored in this way
 */
record Packing(long samples, long bytes) {
  static final Packing NONE = new Packing(1, 0);

  /** The most packets that are read as one piece. */
  static final int MAX_RUN = 1 << 15;

  long sizeOf(long sampleCount) {
    return sampleCount / samples * bytes;
  }
}
