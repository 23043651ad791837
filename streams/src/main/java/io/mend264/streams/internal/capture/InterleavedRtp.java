package io.mend264.streams.internal.capture;

import static io.mend264.streams.internal.io.Bytes.u16;
import static io.mend264.streams.internal.io.Bytes.u32;
import static io.mend264.streams.internal.io.Bytes.u8;

import io.mend264.streams.internal.rtp.RtpPacket;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Finds the RTP that RTSP sends inside its TCP connection (RFC 2326, 10.12): a dollar sign, a
 * channel, a 16-bit length and the packet.
 *
 * <p>TCP is not reassembled in full. A segment continues the one that ended where it begins, or
 * else is searched on its own; RTP's numbers then sort out repeats and gaps.
 */
final class InterleavedRtp {
  private static final int MAX_UNFINISHED = 64;
  private static final int TCP_HEADER = 20;
  private static final int FRAME_HEADER = 4;
  private static final int MAX_CHANNEL = 15;

  /** The beginnings of frames, by the ports and sequence number of the segment that follows. */
  private final Map<Long, byte[]> unfinished = new LinkedHashMap<>();

  private final Consumer<RtpPacket> sink;

  InterleavedRtp(Consumer<RtpPacket> sink) {
    this.sink = sink;
  }

  /** Takes a TCP segment, from its header on. */
  void add(byte[] data, int from, int to) {
    int start = to - from < TCP_HEADER ? to : from + 4 * (u8(data, from + 12) >> 4);
    if (start >= to) {
      return;
    }
    int ports = (int) u32(data, from);
    long sequence = u32(data, from + 4);
    byte[] kept = unfinished.getOrDefault(key(ports, sequence), new byte[0]);
    unfinished.remove(key(ports, sequence));
    byte[] bytes = Arrays.copyOf(kept, kept.length + to - start);
    System.arraycopy(data, start, bytes, kept.length, to - start);
    byte[] rest = Arrays.copyOfRange(bytes, readFrames(bytes, ports, false), bytes.length);
    unfinished.putIfAbsent(key(ports, sequence + to - start), rest);
    if (unfinished.size() > MAX_UNFINISHED) {
      giveUpOldest();
    }
  }

  /** Hands on the frames that a false length is still holding back. */
  void finish() {
    while (!unfinished.isEmpty()) {
      giveUpOldest();
    }
  }

  private void giveUpOldest() {
    Map.Entry<Long, byte[]> oldest = unfinished.entrySet().iterator().next();
    readFrames(oldest.getValue(), (int) (oldest.getKey() >> 32), true);
    unfinished.remove(oldest.getKey());
  }

  private static long key(int ports, long sequence) {
    return ((long) ports << 32) | (sequence & 0xffffffffL);
  }

  /** Hands on the whole frames, passing over anything else, and returns where the rest begins. */
  private int readFrames(byte[] bytes, int ports, boolean last) {
    int at = 0;
    while (at + FRAME_HEADER < bytes.length) {
      int end = at + FRAME_HEADER + u16(bytes, at + 2);
      boolean begins =
          bytes[at] == '$'
              && u8(bytes, at + 1) <= MAX_CHANNEL
              && u8(bytes, at + FRAME_HEADER) >> 6 == 2;
      if (begins && end > bytes.length && !last) {
        break;
      }
      // After a frame comes another, or an RTSP reply.
      if (begins
          && (end == bytes.length || (end < bytes.length && "$R".indexOf(bytes[end]) >= 0))) {
        RtpPacket packet =
            RtpPacket.parse(bytes, at + FRAME_HEADER, end, false, ports + bytes[at + 1]);
        if (packet != null) {
          sink.accept(packet);
        }
        at = end;
      } else {
        at++;
      }
    }
    return at;
  }
}
