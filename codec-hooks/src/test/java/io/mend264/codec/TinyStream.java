package io.mend264.codec;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;

/**
 * Writes very small CAVLC streams whose every sample is known: flat I_PCM macroblocks, and skipped
 * ones that copy them. Pictures are 3 by 2 macroblocks unless a test says otherwise.
 */
final class TinyStream {
  int columns = 3;
  int rows = 2;
  int profile = 77;
  int chromaFormat = 1;
  int bitDepth = 8;
  int log2MaxFrameNum = 4;
  int pocType = 2;
  int references = 2;
  boolean gapsAllowed;
  boolean fields;
  int dispersedGroups = 1;
  int spsId;
  int ppsId;

  /** The reordering that the SPS states, or -1 for none. */
  int reorderFrames = -1;

  /** Bits as text, which is all the speed that these streams need. */
  private static final class Bits {
    private final StringBuilder text = new StringBuilder();

    Bits u(int count, int value) {
      for (int bit = count - 1; bit >= 0; bit--) {
        text.append(value >> bit & 1);
      }
      return this;
    }

    Bits flag(boolean value) {
      return u(1, value ? 1 : 0);
    }

    Bits ue(int value) {
      return u(2 * (31 - Integer.numberOfLeadingZeros(value + 1)) + 1, 0).patch(value + 1);
    }

    private Bits patch(int value) {
      String binary = Integer.toBinaryString(value);
      text.replace(text.length() - binary.length(), text.length(), binary);
      return this;
    }

    Bits align() {
      return u(-text.length() & 7, 0);
    }

    NalUnit unit(int header) {
      u(1, 1).align();
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      out.write(header);
      int zeros = 0;
      for (int at = 0; at < text.length(); at += 8) {
        int value = Integer.parseInt(text.substring(at, at + 8), 2);
        if (zeros == 2 && value <= 3) {
          out.write(3);
          zeros = 0;
        }
        out.write(value);
        zeros = value == 0 ? zeros + 1 : 0;
      }
      return NalUnit.of(out.toByteArray());
    }
  }

  NalUnit sps() {
    Bits bits = new Bits().u(8, profile).u(8, 0).u(8, 30).ue(spsId);
    if (profile >= 100) {
      bits.ue(chromaFormat).ue(bitDepth - 8).ue(bitDepth - 8).u(2, 0);
    }
    bits.ue(log2MaxFrameNum - 4).ue(pocType);
    if (pocType == 0) {
      bits.ue(4);
    }
    bits.ue(references).flag(gapsAllowed).ue(columns - 1).ue(rows / (fields ? 2 : 1) - 1);
    bits.flag(!fields).u(fields ? 1 : 0, 0).flag(true).flag(false).flag(reorderFrames >= 0);
    if (reorderFrames >= 0) {
      bits.u(8, 0).flag(true).flag(true).ue(0).ue(0).ue(9).ue(9).ue(reorderFrames).ue(references);
    }
    return bits.unit(0x67);
  }

  NalUnit pps() {
    Bits bits = new Bits().ue(ppsId).ue(spsId).u(2, 0).ue(dispersedGroups - 1);
    if (dispersedGroups > 1) {
      bits.ue(1);
    }
    return bits.ue(0).ue(0).u(3, 0).ue(0).ue(0).ue(0).flag(true).u(2, 0).unit(0x68);
  }

  /** Returns the parameter sets followed by some units. */
  List<NalUnit> with(NalUnit... units) {
    List<NalUnit> all = new ArrayList<>(List.of(sps(), pps()));
    all.addAll(List.of(units));
    return all;
  }

  Slice idr() {
    return new Slice(2, 0, true);
  }

  Slice intra(int frameNum) {
    return new Slice(2, frameNum, false);
  }

  Slice predicted(int frameNum) {
    return new Slice(0, frameNum, false);
  }

  Slice bipredicted(int frameNum) {
    return new Slice(1, frameNum, false).disposable();
  }

  /** One slice; the last call gives its macroblocks and returns the unit. */
  final class Slice {
    private final int type;
    private final int frameNum;
    private final boolean idr;
    private boolean reference = true;
    private int first;
    private int poc;
    private int idrId;
    private boolean field = fields;
    private boolean bottom;

    Slice(int type, int frameNum, boolean idr) {
      this.type = type;
      this.frameNum = frameNum % (1 << log2MaxFrameNum);
      this.idr = idr;
    }

    Slice from(int address) {
      first = address;
      return this;
    }

    Slice poc(int count) {
      poc = count;
      return this;
    }

    Slice id(int value) {
      idrId = value;
      return this;
    }

    /**
     * Makes the picture a bottom field; where the stream has fields, it is a top field otherwise.
     */
    Slice bottom() {
      bottom = true;
      return this;
    }

    Slice frame() {
      field = false;
      return this;
    }

    private int macroblocks() {
      return columns * rows / (field ? 2 : 1);
    }

    Slice disposable() {
      reference = false;
      return this;
    }

    /** Fills the whole picture with one luma value. */
    NalUnit flat(int luma) {
      return flat(luma, macroblocks());
    }

    NalUnit flat(int luma, int macroblocks) {
      Bits bits = header();
      for (int n = 0; n < macroblocks; n++) {
        if (type != 2) {
          bits.ue(0);
        }
        bits.ue(25 + (type == 0 ? 5 : type == 1 ? 23 : 0)).align();
        for (int i = 0; i < (chromaFormat == 0 ? 256 : 384); i++) {
          bits.u(8, i < 256 ? luma : 100);
        }
      }
      return finish(bits);
    }

    /** Skips the whole picture. */
    NalUnit skipped() {
      return finish(header().ue(macroblocks()));
    }

    private Bits header() {
      Bits bits = new Bits().ue(first).ue(type).ue(ppsId).u(log2MaxFrameNum, frameNum);
      bits.u(fields ? 1 : 0, field ? 1 : 0).u(field ? 1 : 0, bottom ? 1 : 0);
      if (idr) {
        bits.ue(idrId);
      }
      bits.u(pocType == 0 ? 8 : 0, poc).u(type == 1 ? 1 : 0, 1);
      bits.u(type == 2 ? 0 : type == 0 ? 2 : 3, 0);
      return bits.u(!reference ? 0 : idr ? 2 : 1, 0).ue(0).ue(1);
    }

    private NalUnit finish(Bits bits) {
      return bits.unit((reference ? 0x60 : 0) | (idr ? 5 : 1));
    }
  }
}
