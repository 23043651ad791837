package io.mend264.streams.internal.audio;

import io.mend264.streams.internal.io.BitInput;
import java.util.ArrayList;
import java.util.List;

/** Takes AAC frames out of the AudioMuxElements of one program with one layer. */
final class Latm {
  private byte[] configuration = new byte[0];
  private int subFrames;

  /** Returns the AudioSpecificConfig of the last element, which is empty until one has come. */
  byte[] configuration() {
    return configuration;
  }

  /** Returns the frames of an element; none if it is damaged or its configuration is not known. */
  List<byte[]> unpack(byte[] data, int from, int to) {
    BitInput in = new BitInput(data, from, to);
    if (!in.flag() && !readConfiguration(in)) {
      return List.of();
    }
    List<byte[]> frames = new ArrayList<>();
    for (int i = 0; i < subFrames; i++) {
      int size = 0;
      for (int part = 255; part == 255; size += part) {
        part = in.read(8);
      }
      if (size == 0 || 8 * size > in.left()) {
        return List.of();
      }
      frames.add(in.bytes(8 * size));
    }
    return frames;
  }

  private boolean readConfiguration(BitInput in) {
    boolean sized = in.flag();
    if (sized && in.flag()) {
      return false;
    }
    if (sized) {
      value(in); // taraBufferFullness
    }
    in.skip(1);
    int count = in.read(6) + 1;
    if (in.read(7) != 0) { // numProgram and numLayer
      return false;
    }
    int bits = sized ? value(in) : 0;
    int start = in.position();
    AacConfig config = AacConfig.read(in);
    bits = sized ? bits : in.position() - start;
    in.skip(start - in.position());
    if (config.coreRate() == 0
        || bits < 0
        || bits > in.left()
        || (!sized && config.channels() == 0)) {
      return false;
    }
    byte[] bytes = in.bytes(bits);
    if (in.read(3) != 0) { // frameLengthType
      return false;
    }
    in.skip(8);
    skipOtherDataLength(in, sized);
    in.skip(in.flag() ? 8 : 0);
    configuration = bytes;
    subFrames = count;
    return true;
  }

  private static void skipOtherDataLength(BitInput in, boolean sized) {
    boolean more = in.flag();
    if (more && sized) {
      value(in);
    }
    while (more && !sized) {
      more = in.flag();
      in.skip(8);
    }
  }

  private static int value(BitInput in) {
    return in.read(8 * (in.read(2) + 1));
  }
}
