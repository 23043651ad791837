package io.mend264.streams.internal.mux;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jcodec.common.io.BitReader;

/** Derives the {@code dac3} and {@code dec3} boxes from a frame (ETSI TS 102 366, annex F). */
final class DolbyBoxes {
  private static final int HEADER_BYTES = 32;
  private static final int STEREO = 2;
  private static final int LAST_AC3_ID = 10;
  private static final int[] BLOCKS = {1, 2, 3, 6};

  private DolbyBoxes() {}

  private static BitReader bitsAt(byte[] frame, int at) {
    byte[] header = Arrays.copyOfRange(frame, at, at + HEADER_BYTES);
    return BitReader.createBitReader(ByteBuffer.wrap(header));
  }

  static void writeAc3(ByteWriter out, byte[] frame) {
    BitReader in = bitsAt(frame, 0);
    in.skip(32); // syncword, crc1
    int fscod = in.readNBit(2);
    int bitRateCode = in.readNBit(6) >> 1;
    int bsidAndBsmod = in.readNBit(8);
    int acmod = in.readNBit(3);
    in.skip(((acmod & 1) != 0 && acmod != 1 ? 2 : 0) + (acmod > 3 || acmod == STEREO ? 2 : 0));
    int fields = fscod << 22 | bsidAndBsmod << 14 | acmod << 11 | in.read1Bit() << 10;
    Boxes.box(out, "dac3", () -> out.number(fields | bitRateCode << 5, 3));
  }

  /** Describes the independent substream that a sample starts with, and those that depend on it. */
  static void writeEac3(ByteWriter out, byte[] sample, int sampleRate) {
    BitReader in = bitsAt(sample, 0);
    in.skip(21); // syncword, strmtyp, substreamid
    int at = 2 * (in.readNBit(11) + 1);
    int fscod = in.readNBit(2);
    int blocks = BLOCKS[in.readNBit(2) | (fscod == 3 ? 3 : 0)];
    int acmodAndLfeon = in.readNBit(4);
    int bsid = in.readNBit(5);
    int dependents = 0;
    int locations = 0;
    while (bsid > LAST_AC3_ID && at + 8 < sample.length && (sample[at + 2] >> 6 & 3) == 1) {
      BitReader dependent = bitsAt(sample, at);
      dependent.skip(21);
      at += 2 * (dependent.readNBit(11) + 1);
      locations |= channelLocations(dependent);
      dependents = Math.min(15, dependents + 1);
    }
    long kilobits = 8L * sample.length * sampleRate / (256L * blocks) / 1000;
    ByteWriter fields = new ByteWriter().u16((int) Math.min(kilobits, 0x1fff) << 3);
    fields.u8(fscod << 6 | bsid << 1).u8(acmodAndLfeon);
    fields.number(dependents == 0 ? 0 : dependents << 9 | locations, dependents == 0 ? 1 : 2);
    Boxes.box(out, "dec3", () -> out.bytes(fields.view()));
  }

  /** Reads on from {@code fscod} to {@code chanmap}, and returns it as {@code chan_loc}. */
  private static int channelLocations(BitReader in) {
    in.skip(4);
    int programmes = in.readNBit(3) == 0 ? 2 : 1;
    in.skip(6); // lfeon, bsid
    for (int i = 0; i < programmes; i++) {
      in.skip(5); // dialnorm
      in.skip(in.readBool() ? 8 : 0); // compr
    }
    int map = in.readBool() ? Integer.reverse(in.readNBit(16)) >>> 16 : 0;
    return (map >> 5 & 0xff) | (map >> 14 & 1) << 8;
  }
}
