package io.mend264.streams.internal.audio;

import io.mend264.streams.internal.io.BitInput;
import io.mend264.streams.track.MediaTrack;

/**
 * What an AudioSpecificConfig of ISO/IEC 14496-3 says.
 *
 * @param objectType the type of the core, such as 2 for AAC-LC, also under SBR
 * @param coreRate the core's samples per second, or 0 if the record is damaged
 * @param outputRate the samples per second after SBR, where that is signalled
 * @param channelLayout {@code channelConfiguration}, which is 0 if a program element gives it
 * @param frameLength the core's samples in a frame
 */
public record AacConfig(
    int objectType, int coreRate, int outputRate, int channelLayout, int frameLength) {
  static final int LOW_COMPLEXITY = 2;

  private static final int SBR = 5;
  private static final int PARAMETRIC_STEREO = 29;
  private static final int LOW_DELAY = 23;
  private static final int ENHANCED_LOW_DELAY = 39;
  private static final int EXPLICIT_RATE = 15;
  private static final int[] RATES = {
    96_000, 88_200, 64_000, 48_000, 44_100, 32_000, 24_000, 22_050, 16_000, 12_000, 11_025, 8000,
    7350
  };

  /** Reads a record. */
  public static AacConfig parse(byte[] bytes) {
    return read(new BitInput(bytes, 0, Math.min(bytes.length, 64)));
  }

  /** Reads a record, up to its end unless it has a program element or error resilience. */
  static AacConfig read(BitInput in) {
    int type = objectType(in);
    int rate = readRate(in);
    int layout = in.read(4);
    int outputRate = rate;
    if (type == SBR || type == PARAMETRIC_STEREO) {
      outputRate = readRate(in);
      type = objectType(in);
    }
    int length =
        (in.flag() ? 960 : 1024) / (type == LOW_DELAY || type == ENHANCED_LOW_DELAY ? 2 : 1);
    in.skip(in.flag() ? 14 : 0); // coreCoderDelay
    in.skip(in.flag() ? 1 : 0); // extensionFlag3
    return new AacConfig(type, type == 0 ? 0 : rate, outputRate, layout, length);
  }

  private static int objectType(BitInput in) {
    int type = in.read(5);
    return type == 31 ? 32 + in.read(6) : type;
  }

  private static int readRate(BitInput in) {
    int index = in.read(4);
    return index == EXPLICIT_RATE ? in.read(24) : rate(index);
  }

  /** Returns the rate that a {@code samplingFrequencyIndex} stands for, or 0. */
  static int rate(int index) {
    return index < RATES.length ? RATES[index] : 0;
  }

  /** Returns the record of AAC-LC at the customary rate nearest to one. */
  public static byte[] lowComplexity(int hertz, int channelLayout) {
    int best = 0;
    for (int i = 1; i < RATES.length; i++) {
      best = Math.abs(RATES[i] - hertz) < Math.abs(RATES[best] - hertz) ? i : best;
    }
    return bytes(LOW_COMPLEXITY, best, channelLayout);
  }

  static byte[] bytes(int objectType, int rateIndex, int channelLayout) {
    int bits = (objectType << 11) | (rateIndex << 7) | ((channelLayout & 0xf) << 3);
    return new byte[] {(byte) (bits >> 8), (byte) bits};
  }

  /** Returns the number of channels, or 0 if the record does not say it simply. */
  public int channels() {
    return channelLayout == 7 ? 8 : channelLayout < 7 ? channelLayout : 0;
  }

  /** Returns how long a frame lasts, or 0. */
  public double frameUs() {
    return coreRate == 0 ? 0 : 1e6 * frameLength / coreRate;
  }

  /** Returns a track with a record, and with the rate and channels that it gives. */
  public static MediaTrack describe(MediaTrack track, byte[] bytes) {
    AacConfig config = parse(bytes);
    boolean known = config.coreRate > 0;
    // Where SBR is not signalled here, only the container knows of the doubled rate.
    boolean keepsRate = !known || track.sampleRate() == 2 * config.coreRate;
    return track
        .withConfiguration(bytes)
        .withAudio(
            keepsRate ? track.sampleRate() : config.outputRate,
            known && config.channels() > 0 ? config.channels() : track.channels());
  }
}
