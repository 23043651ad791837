package io.mend264.streams.internal.capture;

import io.mend264.codec.NalUnit;
import io.mend264.streams.internal.io.ByteInput;
import io.mend264.streams.internal.io.Demuxer;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Reads a pcapng file, with any number of sections and interfaces. */
public final class PcapngDemuxer implements Demuxer {
  private static final int SECTION = 0x0a0d0d0a;
  private static final int INTERFACE = 1;
  private static final int OLD_PACKET = 2;
  private static final int SIMPLE_PACKET = 3;
  private static final int ENHANCED_PACKET = 6;
  private static final int ETHERNET = 1;

  /** The type and the length before the body, and the length again after it. */
  private static final int FRAMING = 12;

  private static final int PACKET_HEADER = 28;
  private static final int MAX_BLOCK = 1 << 20;
  private static final int MAX_INTERFACES = 1024;

  private final ByteInput input;
  private final Datagrams datagrams;
  private final List<Integer> linkTypes = new ArrayList<>();
  private boolean littleEndian = true;
  private boolean readCutBlock;

  /** Reads from the input's position. */
  public PcapngDemuxer(ByteInput input, Consumer<NalUnit> sink) {
    this.input = input;
    this.datagrams = new Datagrams(sink);
  }

  @Override
  public boolean advance() throws IOException {
    if (!input.request(FRAMING)) {
      datagrams.finish();
      return false;
    }
    int type = (int) field(0, 4);
    if (type == SECTION) {
      littleEndian = input.u8(8) != 0x1a;
      linkTypes.clear();
    }
    long claimed = field(4, 4);
    if (claimed < FRAMING || claimed > MAX_BLOCK || claimed % 4 != 0) {
      input.skip(1);
      return true;
    }
    int size = input.upTo((int) claimed);
    if (size == claimed && field(size - 4, 4) == claimed) {
      readBlock(type, size - 4);
      input.skip(size);
    } else {
      // The search goes on inside a block that does not end as it should. One that the file's end
      // cuts short still gives its beginning.
      if (size < claimed && type == ENHANCED_PACKET && !readCutBlock) {
        readCutBlock = true;
        readBlock(type, size);
      }
      input.skip(1);
    }
    return true;
  }

  private void readBlock(int type, int end) {
    if (type == INTERFACE && end >= 10 && linkTypes.size() < MAX_INTERFACES) {
      linkTypes.add((int) field(8, 2));
    } else if (type == SIMPLE_PACKET && end > FRAMING) {
      addFrame(0, FRAMING, Math.min(end, FRAMING + field(8, 4)));
    } else if ((type == ENHANCED_PACKET || type == OLD_PACKET) && end > PACKET_HEADER) {
      long source = field(8, type == OLD_PACKET ? 2 : 4);
      addFrame(source, PACKET_HEADER, Math.min(end, PACKET_HEADER + field(20, 4)));
    }
  }

  private void addFrame(long source, int from, long to) {
    int linkType = source < linkTypes.size() ? linkTypes.get((int) source) : ETHERNET;
    datagrams.addFrame(linkType, input.array(), input.start() + from, input.start() + (int) to);
  }

  private long field(int offset, int size) {
    return littleEndian ? input.littleEndian(offset, size) : input.bigEndian(offset, size);
  }
}
