package io.mend264.streams.internal.mux;

import io.mend264.streams.internal.audio.AacConfig;
import io.mend264.streams.internal.audio.AacElements;
import io.mend264.streams.internal.mux.TimedPacket.SamplePacket;
import io.mend264.streams.track.MediaTrack;
import io.mend264.streams.track.TrackCodec;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jcodec.common.io.BitWriter;
import org.jspecify.annotations.Nullable;

/** Makes silence in a track's own codec. */
final class Silence {
  /** One CELT frame of 20 ms with its silence flag set. */
  private static final byte[] OPUS = {(byte) 0xf8, (byte) 0xff, (byte) 0xfe};

  private static final long OPUS_US = 20_000;

  private Silence() {}

  /** Returns so many silent samples for each channel of PCM or G.711. */
  static byte[] plain(MediaTrack track, int samples) {
    byte[] data = new byte[samples * track.channels() * track.codec().bytesPerSample()];
    int zero =
        switch (track.codec()) {
          case ALAW -> 0xd5;
          case MULAW -> 0xff;
          case PCM_U8 -> 0x80;
          default -> 0;
        };
    Arrays.fill(data, (byte) zero);
    return data;
  }

  /**
   * Returns a silent frame that can stand beside a coded one, if the codec is known well enough.
   */
  static @Nullable SamplePacket like(SamplePacket frame) {
    MediaTrack track = frame.track();
    byte[] data =
        switch (track.codec()) {
          case AAC -> aac(AacConfig.parse(track.configuration()));
          case MP2, MP3 -> mpegAudio(frame.data());
          case OPUS -> track.channels() <= 2 ? OPUS : null;
          default -> null;
        };
    long durationUs = track.codec() == TrackCodec.OPUS ? OPUS_US : frame.durationUs();
    return data == null ? null : new SamplePacket(track, data, 0, 0, durationUs, true);
  }

  /** Every channel has one long window without any band. */
  private static byte @Nullable [] aac(AacConfig config) {
    if (!AdtsHeaders.isUsual(config)) {
      return null;
    }
    ByteBuffer bytes = ByteBuffer.allocate(64);
    BitWriter out = new BitWriter(bytes);
    int[] tags = new int[AacElements.LOW_FREQUENCY + 1];
    for (int element : AacElements.channelsOf(config)) {
      out.writeNBit(element, 3);
      out.writeNBit(tags[element]++, 4);
      if (element == AacElements.PAIR) {
        out.write1Bit(0); // common_window
        out.writeNBit(100 << 14, 22);
      }
      out.writeNBit(100 << 14, 22); // global_gain, ics_info, and three tools that are absent
    }
    out.writeNBit(AacElements.END, 3);
    out.flush();
    return Arrays.copyOf(bytes.array(), bytes.position());
  }

  /** The same header without a checksum, and no bits allocated to any band. */
  private static byte @Nullable [] mpegAudio(byte[] frame) {
    if (frame.length < Integer.BYTES) {
      return null;
    }
    byte[] data = new byte[frame.length];
    System.arraycopy(frame, 0, data, 0, Integer.BYTES);
    data[1] |= 1;
    return data;
  }
}
