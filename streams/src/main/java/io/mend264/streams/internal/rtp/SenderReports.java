package io.mend264.streams.internal.rtp;

import static io.mend264.streams.internal.io.Bytes.u16;
import static io.mend264.streams.internal.io.Bytes.u32;
import static io.mend264.streams.internal.io.Bytes.u8;

import java.util.HashMap;
import java.util.Map;
import java.util.OptionalLong;

/** What senders say, in RTCP or RTSP, about the moments that their timestamps stand for. */
final class SenderReports {
  private static final int SENDER_REPORT = 200;
  private static final int REPORT_SIZE = 28;
  private static final int MAX_SOURCES = 256;

  /**
   * A timestamp, and its moment on a clock that a sender's streams share.
   *
   * @param timestamp the RTP timestamp
   * @param wallUs the moment
   */
  record Report(long timestamp, long wallUs) {}

  private final Map<Long, Report> bySource = new HashMap<>();
  private final Map<Integer, Report> startsByFlow = new HashMap<>();

  /** Takes a compound RTCP packet. */
  void add(byte[] data, int from, int to) {
    for (int at = from; at + REPORT_SIZE <= to; at += 4 + 4 * u16(data, at + 2)) {
      if (u8(data, at + 1) == SENDER_REPORT && u32(data, at + 8) != 0) {
        if (bySource.size() == MAX_SOURCES) {
          bySource.clear();
        }
        long wallUs = u32(data, at + 8) * 1_000_000 + ((u32(data, at + 12) * 1_000_000) >> 32);
        bySource.put(u32(data, at + 4), new Report(u32(data, at + 16), wallUs));
      }
    }
  }

  /** Takes the timestamp with which a flow begins to play, at the same moment as the others. */
  void addStart(int flow, long timestamp) {
    startsByFlow.put(flow, new Report(timestamp, 0));
  }

  void clear() {
    bySource.clear();
    startsByFlow.clear();
  }

  /**
   * Returns how far to shift one stream's clock to agree with another's, if both have reported.
   *
   * @param own a packet of the stream to shift
   * @param other a packet of the other stream
   */
  OptionalLong shiftUs(
      RtpPacket own, SenderClock ownClock, RtpPacket other, SenderClock otherClock) {
    Report mine = bySource.get(own.source);
    Report theirs = bySource.get(other.source);
    if (mine == null || theirs == null || own.source == other.source) {
      mine = startsByFlow.get(own.route.flow());
      theirs = startsByFlow.get(other.route.flow());
    }
    if (mine == null || theirs == null) {
      return OptionalLong.empty();
    }
    long wantedUs = otherClock.timeUs(theirs.timestamp) + mine.wallUs - theirs.wallUs;
    return OptionalLong.of(wantedUs - ownClock.timeUs(mine.timestamp));
  }
}
