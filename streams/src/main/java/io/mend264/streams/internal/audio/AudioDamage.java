package io.mend264.streams.internal.audio;

import static io.mend264.streams.internal.io.Bytes.u16;
import static io.mend264.streams.internal.io.Bytes.u32;
import static io.mend264.streams.internal.io.Bytes.u8;

import io.mend264.streams.track.MediaTrack;
import io.mend264.streams.track.TrackCodec;
import org.jspecify.annotations.Nullable;

/**
 * Tells damaged audio from intact audio, as far as a codec allows. AC-3 has a checksum. An AAC
 * frame is parsed, but only if there is cause for doubt, since that costs much more than reading
 * it.
 */
final class AudioDamage {
  private static final int SUSPECT_ZEROS = 12;
  private static final int SECTOR = 512;
  private static final char[] CRC = crcTable();

  private final TrackCodec codec;
  private final byte[] configuration;
  private @Nullable AacFrames aac;

  AudioDamage(MediaTrack track) {
    codec = track.codec();
    configuration = track.configuration();
  }

  private static char[] crcTable() {
    char[] table = new char[256];
    for (int i = 0; i < table.length; i++) {
      int crc = i << 8;
      for (int bit = 0; bit < 8; bit++) {
        crc = (crc << 1) ^ ((crc & 0x8000) != 0 ? 0x8005 : 0);
      }
      table[i] = (char) crc;
    }
    return table;
  }

  /** Returns whether a coded frame is damaged; {@code suspect} says that damage lies next to it. */
  boolean spoils(byte[] frame, boolean suspect) {
    return switch (codec) {
      case AAC -> spoilsAac(frame, suspect);
      case MP2, MP3 -> {
        // A header of the free format states no size, and is not understood here.
        boolean hasSync = frame.length >= FrameHeader.SIZE && u16(frame, 0) >> 5 == 0x7ff;
        yield !hasSync || Framing.MPEG.sizeAt(frame, 0, frame.length) > frame.length;
      }
      case AC3, EAC3 -> !passesCrc(frame);
      case OPUS -> OpusPackets.durationUs(frame) == 0 || (frame.length > 8 && u32(frame, 0) == 0);
      default -> false;
    };
  }

  /** Returns whether bytes that may be anything are exactly one frame. */
  boolean proves(byte[] frame) {
    if (codec == TrackCodec.AAC) {
      aac = aac != null ? aac : AacFrames.of(configuration);
      return aac != null && aac.sizeAt(frame, 0, frame.length) == frame.length;
    }
    return switch (codec) {
      case MP2, MP3 -> Framing.MPEG.sizeAt(frame, 0, frame.length) == frame.length;
      case AC3, EAC3 -> passesCrc(frame);
      default -> false;
    };
  }

  /** Returns whether PCM has a sector of zeros, in a coding where those are not silence. */
  boolean hasHole(byte[] samples) {
    boolean offset =
        codec == TrackCodec.ALAW || codec == TrackCodec.MULAW || codec == TrackCodec.PCM_U8;
    return offset && hasZeros(samples, SECTOR);
  }

  private boolean spoilsAac(byte[] frame, boolean suspect) {
    int last = frame.length - 1;
    if (!suspect
        && frame[last] != 0
        && (last < 2 || u16(frame, 0) != 0)
        && !hasZeros(frame, SUSPECT_ZEROS)) {
      return false;
    }
    aac = aac != null ? aac : AacFrames.of(configuration);
    while (last >= 0 && frame[last] == 0) {
      last--;
    }
    // Some encoders pad their frames with zeros.
    return last < 0
        || (aac != null
            && frame.length <= aac.maxSize()
            && aac.sizeAt(frame, 0, frame.length) <= last);
  }

  private static boolean passesCrc(byte[] data) {
    for (int at = 0; at < data.length; ) {
      int size = Framing.DOLBY.sizeAt(data, at, data.length);
      if (size < 0 || size > data.length - at) {
        return false;
      }
      int crc = 0;
      for (int i = at + 2; i < at + size; i++) {
        crc = ((crc << 8) & 0xffff) ^ CRC[(crc >> 8) ^ u8(data, i)];
      }
      if (crc != 0) {
        return false;
      }
      at += size;
    }
    return true;
  }

  private static boolean hasZeros(byte[] data, int count) {
    int run = 0;
    for (int i = 0; i < data.length && run < count; i++) {
      run = data[i] == 0 ? run + 1 : 0;
    }
    return run == count;
  }
}
