package io.mend264.streams.internal.mux;

import io.mend264.codec.NalUnit;
import io.mend264.streams.track.MediaTrack;
import java.util.List;

/** A picture or another track's sample on its way into a container. */
sealed interface TimedPacket {
  long decodeUs();

  long presentationUs();

  long durationUs();

  boolean key();

  /** Returns the size in MP4 and Matroska. */
  int size();

  /** One frame, or a pair of fields; descriptions count from 1. */
  record VideoPacket(
      List<NalUnit> units,
      int description,
      long decodeUs,
      long presentationUs,
      long durationUs,
      boolean key)
      implements TimedPacket {
    @Override
    public int size() {
      int size = 0;
      for (NalUnit unit : units) {
        size += Integer.BYTES + unit.size();
      }
      return size;
    }

    VideoPacket at(long newDecodeUs, long newPresentationUs) {
      return new VideoPacket(units, description, newDecodeUs, newPresentationUs, durationUs, key);
    }
  }

  /** A sample of any other track. */
  @SuppressWarnings("ArrayRecordComponent") // never compared, and copying would cost time
  record SamplePacket(
      MediaTrack track,
      byte[] data,
      long decodeUs,
      long presentationUs,
      long durationUs,
      boolean key)
      implements TimedPacket {
    @Override
    public int size() {
      return data.length;
    }
  }
}
