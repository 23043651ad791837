package io.mend264.streams.internal.capture;

import static io.mend264.streams.internal.io.Bytes.u16;
import static io.mend264.streams.internal.io.Bytes.u8;

import io.mend264.streams.internal.rtp.Route;
import io.mend264.streams.internal.rtp.RtpSession;
import java.util.Arrays;

/**
 * Reads one direction of a TCP connection for the RTP that RTSP sends in it (RFC 2326, 10.12): a
 * dollar sign, a channel, a 16-bit length and the packet. Text between packets may be signalling.
 */
final class InterleavedRtp {
  private static final int FRAME_HEADER = 4;
  private static final int MAX_CHANNEL = 15;
  private static final int MAX_TEXT = 16 << 10;

  private final RtpSession session;
  private final Signalling signalling;
  private final int hosts;
  private final int ports;
  private final StringBuilder text = new StringBuilder();
  private boolean hasNewLines;
  private byte[] buffer = new byte[0];
  private int length;

  /** How many bytes the buffer must hold before it is worth another look. */
  private int needed;

  private boolean inStep;
  private long arrivalUs;

  InterleavedRtp(RtpSession session, Signalling signalling, int hosts, int ports) {
    this.session = session;
    this.signalling = signalling;
    this.hosts = hosts;
    this.ports = ports;
  }

  /** Takes the bytes of an array from an index on. */
  void push(byte[] data, int from, long timeUs) {
    int count = data.length - from;
    if (length + count > buffer.length) {
      buffer = Arrays.copyOf(buffer, 2 * (length + count));
    }
    System.arraycopy(data, from, buffer, length, count);
    length += count;
    arrivalUs = timeUs;
    if (length >= needed) {
      read(false);
    }
  }

  /** Says that the bytes end here, or that some are missing. */
  void breakOff() {
    read(true);
    inStep = false;
    text.setLength(0);
  }

  private void read(boolean last) {
    int at = 0;
    needed = 0;
    while (at < length && needed == 0) {
      int size = buffer[at] == '$' ? frameAt(at, last) : 0;
      if (size > 0) {
        passText();
        text.setLength(0);
        int end = Math.min(length, at + size);
        Route route = new Route(hosts, ports + buffer[at + 1], arrivalUs);
        inStep = session.add(buffer, at + FRAME_HEADER, end, end < at + size, route);
        at = end;
      } else if (needed == 0) {
        addText(buffer[at++]);
      }
    }
    passText();
    System.arraycopy(buffer, at, buffer, 0, length - at);
    length -= at;
  }

  /** Returns the size of the frame at a dollar sign, or 0 if there is none or more is needed. */
  private int frameAt(int at, boolean last) {
    if (length - at <= FRAME_HEADER) {
      needed = last ? 0 : FRAME_HEADER + 1;
      return 0;
    }
    if (u8(buffer, at + 1) > MAX_CHANNEL || u8(buffer, at + FRAME_HEADER) >> 6 != 2) {
      return 0;
    }
    int size = FRAME_HEADER + u16(buffer, at + 2);
    if (at + size > length) {
      needed = last ? 0 : size;
      return last && inStep ? size : 0;
    }
    // After a frame comes another, or a message.
    boolean followed =
        at + size == length || buffer[at + size] == '$' || Character.isUpperCase(buffer[at + size]);
    return inStep || followed ? size : 0;
  }

  private void addText(byte next) {
    inStep = false;
    if (text.length() == MAX_TEXT || (next >= 0 && next < '\t')) {
      passText();
      text.setLength(0);
    }
    text.append((char) (next & 0xff));
    hasNewLines |= next == '\n';
  }

  private void passText() {
    if (hasNewLines && text.indexOf("\na=") >= 0) {
      signalling.read(text.substring(0, text.lastIndexOf("\n") + 1));
    }
    hasNewLines = false;
  }
}
