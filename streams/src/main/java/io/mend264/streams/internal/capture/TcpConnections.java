package io.mend264.streams.internal.capture;

import static io.mend264.streams.internal.io.Bytes.u32;
import static io.mend264.streams.internal.io.Bytes.u8;

import io.mend264.streams.internal.rtp.RtpSession;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;

/** Sorts captured TCP segments by connection, within bounded memory. */
final class TcpConnections {
  private static final int HEADER = 20;
  private static final int SYN = 2;
  private static final int MAX_STREAMS = 128;
  private static final int MAX_WAITING_BYTES = 16 << 20;

  /** How often, in frames of the capture, waiting segments are looked at. */
  private static final int SWEEP_FRAMES = 64;

  /** For how many frames a retransmission is waited for. */
  private static final int PATIENCE_FRAMES = 4096;

  private final RtpSession session;
  private final Signalling signalling;
  private final Map<Long, TcpStream> streams = new LinkedHashMap<>(16, 0.75f, true);
  private long frames;

  TcpConnections(RtpSession session, Signalling signalling) {
    this.session = session;
    this.signalling = signalling;
  }

  /** Takes a segment, from its header on. */
  void add(byte[] data, int from, int to, int hosts, long arrivalUs) {
    if (to - from < HEADER) {
      return;
    }
    int start = Math.min(to, from + 4 * (u8(data, from + 12) >> 4));
    boolean opens = (data[from + 13] & SYN) != 0;
    if (start == to && !opens) {
      return;
    }
    int ports = (int) u32(data, from);
    streams
        .computeIfAbsent(
            ((long) hosts << 32) | u32(data, from),
            key -> new TcpStream(new InterleavedRtp(session, signalling, hosts, ports)))
        .add(u32(data, from + 4), opens, Arrays.copyOfRange(data, start, to), arrivalUs, frames);
    if (streams.size() > MAX_STREAMS) {
      Iterator<TcpStream> oldest = streams.values().iterator();
      oldest.next().finish();
      oldest.remove();
    }
  }

  /** Says that a frame of any protocol has passed. */
  void countFrame() {
    if (++frames % SWEEP_FRAMES != 0) {
      return;
    }
    long bytes = streams.values().stream().mapToLong(TcpStream::waitingBytes).sum();
    for (TcpStream stream : streams.values()) {
      stream.giveUp(frames - PATIENCE_FRAMES, frames - SWEEP_FRAMES);
      if (bytes > MAX_WAITING_BYTES) {
        stream.finish();
      }
    }
  }

  void finish() {
    streams.values().forEach(TcpStream::finish);
  }
}
