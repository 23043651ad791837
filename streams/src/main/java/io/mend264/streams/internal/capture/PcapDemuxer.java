package io.mend264.streams.internal.capture;

import io.mend264.streams.internal.io.ByteInput;
import io.mend264.streams.internal.io.Demuxer;
import io.mend264.streams.internal.sample.InputFacts;
import io.mend264.streams.internal.sample.SampleSink;
import java.io.IOException;

/** Reads a pcap file of either byte order, with times in microseconds or nanoseconds. */
public final class PcapDemuxer implements Demuxer {
  private static final int FILE_HEADER = 24;
  private static final int RECORD_HEADER = 16;
  private static final int MAX_FRAME = 256 << 10;
  private static final int SEARCH_STEP = 64 << 10;
  private static final long DAY_SECONDS = 24 * 60 * 60;

  private final ByteInput input;
  private final Datagrams datagrams;
  private final InputFacts facts;
  private final boolean littleEndian;
  private final int ticksPerUs;
  private final int linkType;
  private boolean inStep = true;

  /** Reads the file's header at the input's position. */
  public PcapDemuxer(ByteInput input, SampleSink sink) throws IOException {
    this.facts = sink.facts();
    this.input = input;
    this.datagrams = new Datagrams(sink);
    this.littleEndian = input.u8(0) != 0xa1;
    this.ticksPerUs = (field(0) & 0xffff) == 0x3c4d ? 1000 : 1;
    this.linkType = input.request(FILE_HEADER) ? (int) field(20) & 0xffff : 0;
    input.skip(FILE_HEADER);
  }

  @Override
  public boolean advance() throws IOException {
    if (!input.request(RECORD_HEADER)) {
      if (input.available() > 0) {
        facts.cutOff(0, Datagrams.CUT_RECORD);
      }
      datagrams.finish();
      return false;
    }
    if (!inStep || !isRecord(0)) {
      int reach = input.upTo(SEARCH_STEP);
      int found = search(inStep ? 1 : 0, reach);
      inStep = found < reach;
      facts.skipped(found, Datagrams.NO_RECORD);
      input.skip(found);
      return true;
    }
    int claimed = RECORD_HEADER + (int) field(8);
    int end = isRecord(claimed) ? claimed : search(RECORD_HEADER, input.upTo(claimed));
    if (end < claimed) {
      facts.cutOff(claimed - end, Datagrams.CUT_RECORD);
    }
    long timeUs = field(0) * 1_000_000 + field(4) / ticksPerUs;
    datagrams.addFrame(
        linkType, input.array(), input.start() + RECORD_HEADER, input.start() + end, timeUs);
    input.skip(end);
    return true;
  }

  /** Returns the offset of the first of two records in a row, or else the range's end. */
  private int search(int from, int to) throws IOException {
    for (int at = from; at < to; at++) {
      if (isRecord(at)) {
        int next = at + RECORD_HEADER + (int) field(at + 8);
        boolean last = !input.request(next + 1) && input.available() == next;
        if (last || (isRecord(next) && Math.abs(field(next) - field(at)) < DAY_SECONDS)) {
          return at;
        }
      }
    }
    return to;
  }

  private boolean isRecord(int at) throws IOException {
    if (!input.request(at + RECORD_HEADER)) {
      return false;
    }
    long captured = field(at + 8);
    long sent = field(at + 12);
    return captured > 0 && captured <= sent && sent <= MAX_FRAME && field(at + 4) < 1_000_000_000;
  }

  private long field(int offset) {
    return littleEndian ? input.littleEndian(offset, 4) : input.bigEndian(offset, 4);
  }
}
