package io.mend264.streams.internal.capture;

import io.mend264.streams.internal.io.ByteInput;
import io.mend264.streams.internal.io.Demuxer;
import io.mend264.streams.internal.io.MediaClock;
import io.mend264.streams.internal.sample.InputFacts;
import io.mend264.streams.internal.sample.SampleSink;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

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

  private static final int RESOLUTION_OPTION = 9;

  /** An interface, and how long a tick of its timestamps lasts. */
  private record Link(int type, double tickUs) {}

  private final ByteInput input;
  private final Datagrams datagrams;
  private final InputFacts facts;
  private final List<Link> links = new ArrayList<>();
  private long timeUs;
  private boolean littleEndian = true;
  private boolean readCutBlock;

  /** Reads from the input's position. */
  public PcapngDemuxer(ByteInput input, SampleSink sink) {
    this.facts = sink.facts();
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
      links.clear();
    }
    long claimed = field(4, 4);
    if (claimed < FRAMING || claimed > MAX_BLOCK || claimed % 4 != 0) {
      facts.skipped(1, Datagrams.NO_RECORD);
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
        facts.cutOff(claimed - size, Datagrams.CUT_RECORD);
        readBlock(type, size);
      }
      facts.skipped(readCutBlock ? 0 : 1, Datagrams.NO_RECORD);
      input.skip(1);
    }
    return true;
  }

  private void readBlock(int type, int end) {
    if (type == INTERFACE && end >= 10 && links.size() < MAX_INTERFACES) {
      links.add(new Link((int) field(8, 2), tickUs(end)));
    } else if (type == SIMPLE_PACKET && end > FRAMING) {
      addFrame(0, FRAMING, Math.min(end, FRAMING + field(8, 4)));
    } else if ((type == ENHANCED_PACKET || type == OLD_PACKET) && end > PACKET_HEADER) {
      long source = field(8, type == OLD_PACKET ? 2 : 4);
      double ticks = field(12, 4) * 0x1p32 + field(16, 4);
      timeUs = MediaClock.toMicroseconds(ticks * link(source).tickUs / 1e6);
      addFrame(source, PACKET_HEADER, Math.min(end, PACKET_HEADER + field(20, 4)));
    }
  }

  private double tickUs(int end) {
    for (int at = 16; at + 5 <= end; at += 4 + (((int) field(at + 2, 2) + 3) & ~3)) {
      if (field(at, 2) == RESOLUTION_OPTION) {
        int exponent = input.u8(at + 4);
        return 1e6 * Math.pow(exponent < 0x80 ? 10 : 2, -(exponent & 0x7f));
      }
    }
    return 1;
  }

  private Link link(long source) {
    return source < links.size() ? links.get((int) source) : new Link(ETHERNET, 1);
  }

  private void addFrame(long source, int from, long to) {
    int start = input.start();
    datagrams.addFrame(link(source).type, input.array(), start + from, start + (int) to, timeUs);
  }

  private long field(int offset, int size) {
    return littleEndian ? input.littleEndian(offset, size) : input.bigEndian(offset, size);
  }
}
