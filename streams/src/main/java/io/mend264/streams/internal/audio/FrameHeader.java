package io.mend264.streams.internal.audio;

import static io.mend264.streams.internal.io.Bytes.u16;
import static io.mend264.streams.internal.io.Bytes.u32;
import static io.mend264.streams.internal.io.Bytes.u8;

import io.mend264.streams.internal.io.BitInput;
import io.mend264.streams.track.TrackCodec;
import org.jspecify.annotations.Nullable;

/**
 * What the header of a self-describing audio frame says.
 *
 * @param codec how the frame is coded
 * @param size the bytes of the whole frame
 * @param samples the samples of each channel; 0 if the frame only adds to the one before it
 * @param sampleRate samples per second
 * @param channels the number of channels
 */
record FrameHeader(TrackCodec codec, int size, int samples, int sampleRate, int channels) {
  /** No header needs more bytes to be read. */
  static final int SIZE = 8;

  private static final int[] MPEG_RATES = {44_100, 48_000, 32_000};
  private static final int[] AC3_RATES = {48_000, 44_100, 32_000};
  private static final int[] AC3_CHANNELS = {2, 1, 2, 3, 3, 4, 4, 5};
  private static final int[] AC3_KBITS = {
    32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384, 448, 512, 576, 640
  };

  /** Layers I, II and III of MPEG-1, then layer I and layers II and III of MPEG-2. */
  private static final int[][] MPEG_KBITS = {
    {32, 64, 96, 128, 160, 192, 224, 256, 288, 320, 352, 384, 416, 448},
    {32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384},
    {32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320},
    {32, 48, 56, 64, 80, 96, 112, 128, 144, 160, 176, 192, 224, 256},
    {8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160}
  };

  double durationUs() {
    return samples == 0 ? 0 : 1e6 * samples / sampleRate;
  }

  /** Reads the header of MPEG audio, or returns null if there is none. */
  static @Nullable FrameHeader mpeg(byte[] data, int at) {
    if (u16(data, at) >> 5 != 0x7ff) {
      return null;
    }
    int version = (data[at + 1] >> 3) & 3;
    int layer = 4 - ((data[at + 1] >> 1) & 3);
    int bitRateIndex = u8(data, at + 2) >> 4;
    int rateIndex = (data[at + 2] >> 2) & 3;
    if (version == 1 || layer == 4 || bitRateIndex % 15 == 0 || rateIndex == 3) {
      return null;
    }
    boolean first = version == 3;
    int rate = MPEG_RATES[rateIndex] >> (first ? 0 : version == 2 ? 1 : 2);
    int kbits = MPEG_KBITS[first ? layer - 1 : layer == 1 ? 3 : 4][bitRateIndex - 1];
    int samples = layer == 1 ? 384 : layer == 3 && !first ? 576 : 1152;
    int slot = layer == 1 ? 4 : 1;
    int size = (samples * kbits * 125 / rate / slot + ((data[at + 2] >> 1) & 1)) * slot;
    int channels = u8(data, at + 3) >> 6 == 3 ? 1 : 2;
    return new FrameHeader(
        layer == 3 ? TrackCodec.MP3 : TrackCodec.MP2, size, samples, rate, channels);
  }

  /** Reads the header of AC-3 or E-AC-3, or returns null if there is none. */
  static @Nullable FrameHeader dolby(byte[] data, int at) {
    int version = u8(data, at + 5) >> 3;
    if (u16(data, at) != 0x0b77 || version > 16) {
      return null;
    }
    BitInput in = new BitInput(data, at + 2, at + SIZE);
    return version <= 10 ? ac3(in, version) : enhancedAc3(in);
  }

  private static @Nullable FrameHeader ac3(BitInput in, int version) {
    in.skip(16);
    int rateCode = in.read(2);
    int sizeCode = in.read(6);
    if (rateCode == 3 || sizeCode / 2 >= AC3_KBITS.length) {
      return null;
    }
    int rate = AC3_RATES[rateCode];
    int words = AC3_KBITS[sizeCode / 2] * 96_000 / rate + (rateCode == 1 ? sizeCode & 1 : 0);
    in.skip(8);
    int mode = in.read(3);
    in.skip(((mode & 1) != 0 && mode != 1 ? 2 : 0) + (mode >= 4 || mode == 2 ? 2 : 0));
    int channels = AC3_CHANNELS[mode] + in.read(1);
    return new FrameHeader(
        TrackCodec.AC3, 2 * words, 1536, rate >> Math.max(0, version - 8), channels);
  }

  private static @Nullable FrameHeader enhancedAc3(BitInput in) {
    int streamType = in.read(2);
    int substream = in.read(3);
    int size = 2 * (in.read(11) + 1);
    int rateCode = in.read(2);
    int blockCode = in.read(2);
    if (streamType == 3 || size < SIZE || (rateCode == 3 && blockCode == 3)) {
      return null;
    }
    int rate = rateCode == 3 ? AC3_RATES[blockCode] / 2 : AC3_RATES[rateCode];
    int blocks = rateCode == 3 || blockCode == 3 ? 6 : blockCode + 1;
    int channels = AC3_CHANNELS[in.read(3)] + in.read(1);
    boolean adds = streamType == 1 || substream > 0;
    return new FrameHeader(TrackCodec.EAC3, size, adds ? 0 : 256 * blocks, rate, channels);
  }

  /** Reads an ADTS header, or returns null if there is none. */
  static @Nullable FrameHeader adts(byte[] data, int at) {
    if ((u16(data, at) & 0xfff6) != 0xfff0) {
      return null;
    }
    int rate = AacConfig.rate((data[at + 2] >> 2) & 0xf);
    int size = (int) (u32(data, at + 3) >> 13) & 0x1fff;
    int samples = 1024 * ((data[at + 6] & 3) + 1);
    int layout = (u16(data, at + 2) >> 6) & 7;
    return rate == 0 || size < SIZE
        ? null
        : new FrameHeader(TrackCodec.AAC, size, samples, rate, layout);
  }

  /** Reads a LOAS header, which gives only the size, or returns null if there is none. */
  static @Nullable FrameHeader loas(byte[] data, int at) {
    int size = 3 + (u16(data, at + 1) & 0x1fff);
    return u16(data, at) >> 5 != 0x2b7 || size < 5
        ? null
        : new FrameHeader(TrackCodec.AAC, size, 1, 1, 0);
  }
}
