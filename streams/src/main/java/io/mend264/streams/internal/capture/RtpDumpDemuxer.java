package io.mend264.streams.internal.capture;

import io.mend264.streams.internal.io.ByteInput;
import io.mend264.streams.internal.io.Demuxer;
import io.mend264.streams.internal.io.MediaClock;
import io.mend264.streams.internal.rtp.Route;
import io.mend264.streams.internal.rtp.RtpPacket;
import io.mend264.streams.internal.rtp.RtpSession;
import io.mend264.streams.internal.sample.InputFacts;
import io.mend264.streams.internal.sample.SampleSink;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Reads the RTP dump of the JM reference software. Each record has a little-endian 32-bit length,
 * 32 unused bits and one packet.
 */
public final class RtpDumpDemuxer implements Demuxer {
  private static final int RECORD_HEADER = 8;
  private static final int MIN_RECORD = RECORD_HEADER + RtpPacket.HEADER;
  private static final int MAX_PACKET = 1 << 20;

  /** JM always sends as this source, and counts 1,000 ticks a frame at a nominal 30 a second. */
  private static final long JM_SOURCE = 0x12345678;

  private static final int JM_CLOCK_HZ = 30_000;

  private final ByteInput input;
  private final RtpSession session;
  private final InputFacts facts;
  private final long source;

  private RtpDumpDemuxer(ByteInput input, SampleSink sink) {
    this.facts = sink.facts();
    this.input = input;
    this.source = source(input, 0);
    int clockHz = source == JM_SOURCE ? JM_CLOCK_HZ : MediaClock.VIDEO_HZ;
    this.session = new RtpSession(sink, Datagrams.REORDER_PACKETS, clockHz);
  }

  /** Returns a demuxer if the input begins with two records of one source, or else null. */
  public static @Nullable Demuxer detect(ByteInput input, SampleSink sink) throws IOException {
    int second = recordSize(input, 0);
    boolean found =
        second > 0 && recordSize(input, second) > 0 && source(input, second) == source(input, 0);
    return found ? new RtpDumpDemuxer(input, sink) : null;
  }

  /** Returns the size of the record at an offset, or 0 if there is none. */
  private static int recordSize(ByteInput input, int at) throws IOException {
    if (!input.request(at + MIN_RECORD) || input.u8(at + RECORD_HEADER) >> 6 != 2) {
      return 0;
    }
    long length = input.littleEndian(at, 4);
    return length >= RtpPacket.HEADER && length <= MAX_PACKET ? RECORD_HEADER + (int) length : 0;
  }

  private static long source(ByteInput input, int at) {
    return input.bigEndian(at + RECORD_HEADER + 8, 4);
  }

  @Override
  public boolean advance() throws IOException {
    if (!input.request(MIN_RECORD)) {
      session.finish();
      session.requireStream("the RTP dump");
      return false;
    }
    int claimed = recordSize(input, 0);
    boolean followed = claimed > 0 && recordSize(input, claimed) > 0;
    if (!followed && !isOwnRecord(0)) {
      facts.skipped(1, Datagrams.NO_RECORD);
      input.skip(1);
      return true;
    }
    int reach = input.upTo(claimed);
    int end = followed ? claimed : MIN_RECORD;
    while (end < reach && !isOwnRecord(end)) {
      end++;
    }
    int start = input.start();
    session.add(
        input.array(), start + RECORD_HEADER, start + end, end < claimed, new Route(0, 0, 0));
    input.skip(end);
    return true;
  }

  private boolean isOwnRecord(int at) throws IOException {
    return recordSize(input, at) > 0 && source(input, at) == source;
  }
}
