package io.mend264.streams.internal.rtsp;

import static io.mend264.streams.internal.io.Bytes.u16;
import static io.mend264.streams.internal.io.Bytes.u32;
import static io.mend264.streams.internal.io.Bytes.u8;

import io.mend264.streams.internal.rtp.RtpPacket;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;

/** Counts what arrives of one stream, for the receiver reports of RFC 3550, 6.4.2. */
final class Reception {
  private static final int SENDER_REPORT = 200;
  private static final int RECEIVER_REPORT = 201;
  private static final int DESCRIPTION = 202;
  private static final int GOODBYE = 203;
  private static final byte[] NAME = "mend264".getBytes(StandardCharsets.US_ASCII);

  private final int clockHz;
  private final int ownSource;
  private int source;
  private long first;
  private long highest;
  private long received;
  private long expectedBefore;
  private long receivedBefore;
  private int transit;
  private double jitter;
  private int senderReportTime;
  private long senderReportArrivalUs;
  private long lastArrivalUs;
  private boolean saidGoodbye;

  Reception(int clockHz, int ownSource, long startUs) {
    this.clockHz = clockHz;
    this.ownSource = ownSource;
    this.lastArrivalUs = startUs;
  }

  /** Takes an RTP or RTCP packet. */
  synchronized void add(byte[] packet, long arrivalUs) {
    if (RtpPacket.isControl(packet, 0, packet.length)) {
      addControl(packet, arrivalUs);
    } else if (packet.length > RtpPacket.HEADER) {
      addData(packet, arrivalUs);
    }
  }

  private void addControl(byte[] packet, long arrivalUs) {
    for (int at = 0; at + 4 <= packet.length; at += 4 + 4 * u16(packet, at + 2)) {
      saidGoodbye |= u8(packet, at + 1) == GOODBYE;
      if (u8(packet, at + 1) == SENDER_REPORT && at + 16 <= packet.length) {
        senderReportTime = (int) u32(packet, at + 10);
        senderReportArrivalUs = arrivalUs;
      }
    }
  }

  private void addData(byte[] packet, long arrivalUs) {
    int sequence = u16(packet, 2);
    int newTransit = (int) ((long) (arrivalUs / 1e6 * clockHz) - u32(packet, 4));
    if (received == 0 || (int) u32(packet, 8) != source) {
      source = (int) u32(packet, 8);
      first = sequence;
      highest = sequence;
      received = 0;
      receivedBefore = 0;
      expectedBefore = 0;
      transit = newTransit;
    }
    highest += Math.max(0, (short) (sequence - highest));
    received++;
    jitter += (Math.abs((double) (newTransit - transit)) - jitter) / 16;
    transit = newTransit;
    lastArrivalUs = arrivalUs;
  }

  /** Returns when the last RTP packet came, or else when the stream was set up. */
  synchronized long lastArrivalUs() {
    return lastArrivalUs;
  }

  synchronized boolean hasData() {
    return received > 0;
  }

  synchronized boolean saidGoodbye() {
    return saidGoodbye;
  }

  /** Returns a compound packet of a report and the receiver's name, and begins a new interval. */
  synchronized byte[] report(long nowUs) {
    int blocks = received > 0 ? 1 : 0;
    ByteBuffer out = ByteBuffer.allocate(8 + 24 * blocks + 20);
    out.put((byte) (0x80 | blocks)).put((byte) RECEIVER_REPORT).putShort((short) (1 + 6 * blocks));
    out.putInt(ownSource);
    if (blocks > 0) {
      long expected = highest - first + 1;
      long due = expected - expectedBefore;
      long missed = due - (received - receivedBefore);
      int fraction = missed <= 0 ? 0 : (int) Math.min(255, 256 * missed / due);
      int lost = (int) Math.max(-0x800000, Math.min(0x7fffff, expected - received));
      long delayUs = senderReportTime == 0 ? 0 : nowUs - senderReportArrivalUs;
      out.putInt(source).putInt((fraction << 24) | (lost & 0xffffff)).putInt((int) highest);
      out.putInt((int) jitter).putInt(senderReportTime).putInt((int) ((delayUs << 16) / 1_000_000));
      expectedBefore = expected;
      receivedBefore = received;
    }
    out.put((byte) 0x81).put((byte) DESCRIPTION).putShort((short) 4).putInt(ownSource);
    return out.put((byte) 1).put((byte) NAME.length).put(NAME).array();
  }
}
