package io.mend264.streams.internal.rtsp;

import static io.mend264.streams.internal.io.Bytes.u16;
import static io.mend264.streams.internal.io.Bytes.u8;

import io.mend264.streams.internal.rtp.SessionDescription;
import java.io.IOException;
import java.io.InputStream;
import java.net.ProtocolException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Cuts what a server sends into messages, and the packets that are interleaved with them. */
final class MessageSplitter {
  /** Takes an interleaved packet. */
  interface Packets {
    void accept(int channel, byte[] packet);
  }

  private static final int FRAME_HEADER = 4;
  private static final int MAX_HEAD = 16 << 10;
  private static final Pattern FIRST_LINE = Pattern.compile("RTSP/\\d.*|[A-Z_]+ \\S+ RTSP/\\d.*");

  private final Packets packets;
  private final byte[] buffer = new byte[MAX_HEAD + 2 * SessionDescription.MAX_SIZE];
  private int start;
  private int end;

  MessageSplitter(Packets packets) {
    this.packets = packets;
  }

  /**
   * Reads once from a stream, and returns false at its end. Call it only after {@link #next} gave
   * null.
   */
  boolean fill(InputStream in) throws IOException {
    System.arraycopy(buffer, start, buffer, 0, end - start);
    end -= start;
    start = 0;
    int count = in.read(buffer, end, buffer.length - end);
    end += Math.max(0, count);
    return count >= 0;
  }

  /**
   * Hands on the packets before the next message and returns that, or null if more must be read.
   *
   * @throws ProtocolException if the bytes are not RTSP
   */
  @Nullable RtspMessage next() throws ProtocolException {
    while (start < end) {
      if (buffer[start] == '\r' || buffer[start] == '\n') {
        start++;
      } else if (buffer[start] != '$') {
        return message();
      } else if (end - start >= FRAME_HEADER
          && end - start >= FRAME_HEADER + u16(buffer, start + 2)) {
        int from = start + FRAME_HEADER;
        int channel = u8(buffer, start + 1);
        start = from + u16(buffer, start + 2);
        packets.accept(channel, Arrays.copyOfRange(buffer, from, start));
      } else {
        return null;
      }
    }
    return null;
  }

  private @Nullable RtspMessage message() throws ProtocolException {
    List<String> lines = new ArrayList<>();
    int lineAt = start;
    for (int at = start; at < end; at++) {
      if (at - start > MAX_HEAD || buffer[at] == 0) {
        throw notRtsp();
      }
      if (buffer[at] == '\n') {
        String line = text(lineAt, at).replaceAll("\\p{Cntrl}", " ").strip();
        lineAt = at + 1;
        if (lines.isEmpty() && !FIRST_LINE.matcher(line).matches()) {
          throw notRtsp();
        }
        if (line.isEmpty()) {
          return withBody(lines, lineAt);
        }
        lines.add(line);
      }
    }
    return null;
  }

  private @Nullable RtspMessage withBody(List<String> lines, int bodyAt) throws ProtocolException {
    String length = new RtspMessage(lines, "").header("Content-Length");
    int size = length.matches("\\d{1,9}") ? Integer.parseInt(length) : 0;
    if (size > SessionDescription.MAX_SIZE) {
      throw notRtsp();
    }
    if (bodyAt + size > end) {
      return null;
    }
    start = bodyAt + size;
    return new RtspMessage(List.copyOf(lines), text(bodyAt, start));
  }

  private String text(int from, int to) {
    return new String(buffer, from, to - from, StandardCharsets.UTF_8);
  }

  private static ProtocolException notRtsp() {
    return new ProtocolException("it does not speak RTSP; check the port");
  }
}
