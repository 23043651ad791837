package io.mend264.streams.internal.audio;

import io.mend264.streams.internal.io.Bytes;
import io.mend264.streams.track.TrackCodec;
import java.util.Arrays;

/**
 * A WAVEFORMATEX, by which AVI describes audio.
 *
 * @param tag the codec's number; for the extensible form, that of its subformat
 * @param channels the number of channels
 * @param sampleRate samples per second
 * @param blockSize the bytes of the smallest piece
 * @param bits of each sample
 */
public record WaveFormat(int tag, int channels, int sampleRate, int blockSize, int bits) {
  /** The size of the fixed fields, which the codec's own settings follow. */
  public static final int SIZE = 18;

  private static final int EXTENSIBLE = 0xfffe;

  /** Reads the structure; fields that are missing count as zeros. */
  public static WaveFormat parse(byte[] bytes) {
    byte[] data = Arrays.copyOf(bytes, 26);
    int tag = field(data, 0, 2);
    return new WaveFormat(
        tag == EXTENSIBLE ? field(data, 24, 2) : tag,
        field(data, 2, 2),
        field(data, 4, 3),
        field(data, 12, 2),
        field(data, 14, 2));
  }

  private static int field(byte[] data, int at, int size) {
    return (int) Bytes.littleEndian(data, at, size);
  }

  /** Returns the codec if it is PCM or G.711, and otherwise {@link TrackCodec#OTHER}. */
  public TrackCodec uncompressedCodec() {
    return switch (tag) {
      case 1 -> PcmFormats.integer(bits, true);
      case 3 -> PcmFormats.floating(bits, true);
      case 6 -> TrackCodec.ALAW;
      case 7 -> TrackCodec.MULAW;
      default -> TrackCodec.OTHER;
    };
  }

  /** Returns the codec. */
  public TrackCodec codec() {
    return switch (tag) {
      case 0x50 -> TrackCodec.MP2;
      case 0x55 -> TrackCodec.MP3;
      case 0x2000 -> TrackCodec.AC3;
      case 0xff, 0x1600, 0x1602, 0x1610, 0x706d, 0xa106 -> TrackCodec.AAC;
      default -> uncompressedCodec();
    };
  }
}
