package io.mend264.streams.internal.raw;

import io.mend264.streams.internal.io.ByteInput;
import io.mend264.streams.internal.io.Bytes;
import java.io.IOException;

/** Recorders whose headers vary in length or enclose audio, so that they cannot be learnt. */
enum KnownRecorder implements RecorderHeaders {
  /** Parrot's drones: the header states its own length. */
  PARROT("PaVE") {
    @Override
    public int length(ByteInput input) throws IOException {
      int length = input.request(8) ? (int) input.littleEndian(6, 2) : 0;
      return length >= 32 && length <= 256 ? length : 0;
    }
  },

  /** Dahua's recorders: a header with extensions before each frame, and a trailer after it. */
  DAHUA("DHAV", "dhav") {
    @Override
    public int length(ByteInput input) throws IOException {
      if (input.hasTag(0, "dhav")) {
        boolean last = !input.request(12);
        return last || input.hasTag(8, "DHAV") ? 8 : 0;
      }
      if (!input.request(24) || input.u8(4) < 0xf0) {
        return 0;
      }
      boolean video = input.u8(4) >= 0xfb && input.u8(4) <= 0xfd;
      return video ? 24 + input.u8(22) : bounded(input.littleEndian(12, 4));
    }
  },

  /** Cameras whose files begin with HXVS: 16 bytes before each video or audio frame. */
  HX("HXVF", "HXAF", "HXVS", "HXFI") {
    @Override
    public int length(ByteInput input) throws IOException {
      if (!input.request(16) || input.u8(7) != 0) {
        return 0;
      }
      boolean hasBody = input.u8(2) != 'V';
      return hasBody ? bounded(16 + input.littleEndian(4, 4)) : 16;
    }
  };

  private static final int MAX_SKIPPED = 1 << 20;

  /** The magics one after the other, the one before each picture first. */
  private final String magics;

  KnownRecorder(String... magics) {
    this.magics = String.join("", magics);
  }

  /** Returns whether the bytes begin with a header, or have this recorder's magic twice. */
  boolean wrote(byte[] data, int start, int end) {
    String magic = magics.substring(0, MAGIC_SIZE);
    int first = Bytes.indexOf(data, start, end, magic);
    return first == start || (first >= 0 && Bytes.indexOf(data, first + 1, end, magic) >= 0);
  }

  @Override
  public boolean mayBegin(byte[] data, int at) {
    for (int i = 0; i < magics.length(); i += MAGIC_SIZE) {
      if (data[at] == magics.charAt(i)
          && Bytes.hasTag(data, at, at + MAGIC_SIZE, magics.substring(i, i + MAGIC_SIZE))) {
        return true;
      }
    }
    return false;
  }

  /** A damaged length must not swallow the rest of the file. */
  private static int bounded(long length) {
    return length <= MAX_SKIPPED ? (int) length : MAGIC_SIZE;
  }
}
