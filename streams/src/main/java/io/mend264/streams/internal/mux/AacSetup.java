package io.mend264.streams.internal.mux;

import io.mend264.streams.track.MediaTrack;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jcodec.common.io.BitReader;

/**
 * The start of an AudioSpecificConfig (ISO/IEC 14496-3, 1.6.2.1).
 *
 * @param coreType the audio object type, below any spectral band replication
 * @param rateIndex the core's sampling frequency index, which is 15 for a rate outside the table
 * @param layout the channel configuration, which is 0 if a program config element gives it
 * @param shortFrames whether frames have 960 samples
 */
record AacSetup(int coreType, int rateIndex, int layout, boolean shortFrames) {
  private static final int SBR = 5;
  private static final int PARAMETRIC_STEREO = 29;
  private static final int LAST_ADTS_TYPE = 4;
  private static final int ADTS_BYTES = 7;

  static AacSetup of(MediaTrack track) {
    BitReader in =
        BitReader.createBitReader(ByteBuffer.wrap(Arrays.copyOf(track.configuration(), 16)));
    int type = in.readNBit(5);
    int rateIndex = readRateIndex(in);
    int layout = in.readNBit(4);
    if (type == SBR || type == PARAMETRIC_STEREO) {
      readRateIndex(in);
      type = in.readNBit(5);
    }
    return new AacSetup(type, rateIndex, layout, in.readBool());
  }

  private static int readRateIndex(BitReader in) {
    int index = in.readNBit(4);
    in.skip(index == 15 ? 24 : 0);
    return index;
  }

  /** Returns whether frames are made of the usual elements, in one of the usual layouts. */
  boolean isUsual() {
    return coreType >= 1 && coreType <= LAST_ADTS_TYPE && layout >= 1 && layout <= 7;
  }

  boolean fitsAdts() {
    return isUsual() && rateIndex < 13 && !shortFrames;
  }

  /** Appends the ADTS header for a frame. */
  void writeAdts(ByteWriter out, int frameBytes) {
    out.u16(0xfff1); // MPEG-4, no checksum
    long fields = (long) (coreType - 1) << 38 | (long) rateIndex << 34 | (long) layout << 30;
    out.number(fields | (long) (ADTS_BYTES + frameBytes) << 13 | 0x7ff << 2, 5);
  }
}
