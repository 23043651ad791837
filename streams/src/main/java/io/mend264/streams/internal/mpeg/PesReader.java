package io.mend264.streams.internal.mpeg;

import static io.mend264.streams.internal.io.Bytes.u16;
import static io.mend264.streams.internal.io.Bytes.u8;

import io.mend264.streams.internal.io.MediaClock;
import io.mend264.streams.internal.raw.UnitShapes;
import io.mend264.streams.internal.sample.InputFacts;
import io.mend264.streams.internal.sample.MediaSample;
import io.mend264.streams.track.InputNote;

/** Takes the packets of a packetised elementary stream, in pieces, and passes their payloads on. */
final class PesReader {
  /** The header up to and with the byte that counts the rest of it. */
  static final int FIXED_HEADER = 9;

  static final int LENGTH_END = 6;
  private static final int TIMESTAMP_BITS = 33;
  private static final int TIMESTAMP_SIZE = 5;

  private final PesPayload payload;
  private final MediaClock clock;
  private final InputFacts facts;
  private final byte[] header = new byte[FIXED_HEADER + 255];
  private int headerSize;
  private boolean inHeader;
  private boolean atPayloadStart;
  private long presentationUs;
  private long decodeUs;
  private int flags;

  /** The bytes that the packet's length still promises, if it has one. */
  private long promised;

  /** Creates a reader whose times are on a clock that it shares with the other streams. */
  PesReader(PesPayload payload, MediaClock clock, InputFacts facts) {
    this.payload = payload;
    this.clock = clock;
    this.facts = facts;
  }

  static MediaClock newClock() {
    return new MediaClock(TIMESTAMP_BITS, MediaClock.VIDEO_HZ);
  }

  /** Returns whether the bytes begin a packet that may carry video or audio. */
  static boolean beginsPacket(byte[] data, int at, int end) {
    return end - at >= FIXED_HEADER
        && UnitShapes.startCodeSize(data, at, end) == 3
        && u8(data, at + 3) >= 0xbd
        && (data[at + LENGTH_END] & 0xc0) == 0x80;
  }

  /** Returns the PTS of a packet that {@link #beginsPacket}, or -1 if it has none. */
  static long presentationTicks(byte[] data, int at, int end) {
    return data[at + 7] < 0 ? ticks(data, at + FIXED_HEADER, end) : -1;
  }

  private static long ticks(byte[] data, int at, int end) {
    if (at + TIMESTAMP_SIZE > end || (data[at] & data[at + 2] & data[at + 4] & 1) == 0) {
      return -1;
    }
    long high = (data[at] >> 1) & 7;
    long middle = u16(data, at + 1) >> 1;
    return (high << 30) | (middle << 15) | (u16(data, at + 3) >> 1);
  }

  /** Sets flags of {@link MediaSample} on the next packet. */
  void mark(int more) {
    flags |= more;
  }

  /** Returns whether the current packet is shorter so far than its length says. */
  boolean isShort() {
    return promised > 0;
  }

  /** Says that the next byte begins a packet. */
  void beginPacket() {
    inHeader = true;
    headerSize = 0;
    promised = 0;
  }

  /** Takes a piece of a packet that begins at an offset in the input. */
  void push(byte[] data, int from, int to, long offset) {
    int at = from;
    while (inHeader && at < to) {
      header[headerSize++] = data[at++];
      if (headerSize == FIXED_HEADER && !beginsPacket(header, 0, headerSize)) {
        facts.note(InputNote.Kind.LOST, 1, InputNote.Measure.PLACES, "a PES header is damaged");
        signalLoss();
      } else if (headerSize >= FIXED_HEADER && headerSize == FIXED_HEADER + u8(header, 8)) {
        promised = (long) u16(header, 4) + LENGTH_END - headerSize;
        endHeader(header, FIXED_HEADER, headerSize, u8(header, 7) >> 6);
      }
    }
    if (at == to) {
      return;
    }
    if (atPayloadStart) {
      atPayloadStart = false;
      payload.begin(new PesPayload.Times(presentationUs, decodeUs, flags), data, at, to);
      flags = 0;
    }
    promised -= to - at;
    payload.push(data, at, to, offset + at - from);
  }

  /** Reads the header of a whole packet in either syntax, and returns the index of its payload. */
  int readHeader(byte[] data, int from, int to) {
    if (beginsPacket(data, from, to)) {
      int end = Math.min(to, from + FIXED_HEADER + u8(data, from + 8));
      endHeader(data, from + FIXED_HEADER, end, u8(data, from + 7) >> 6);
      return end;
    }
    int at = mpeg1Times(data, from, to);
    endHeader(data, at, to, at < to && u8(data, at) >> 5 == 1 ? u8(data, at) >> 4 : 0);
    return payloadStart(data, from, to);
  }

  /** Returns the index of the payload of a whole packet in either syntax. */
  static int payloadStart(byte[] data, int from, int to) {
    if (beginsPacket(data, from, to)) {
      return Math.min(to, from + FIXED_HEADER + u8(data, from + 8));
    }
    int at = mpeg1Times(data, from, to);
    int timestamps = at < to && u8(data, at) >> 5 == 1 ? (u8(data, at) >> 4) - 1 : 0;
    return Math.min(at + Math.max(1, timestamps * TIMESTAMP_SIZE), to);
  }

  private static int mpeg1Times(byte[] data, int from, int to) {
    int at = from + LENGTH_END;
    while (at < to && u8(data, at) == 0xff) {
      at++;
    }
    return at + (at < to && u8(data, at) >> 6 == 1 ? 2 : 0);
  }

  private void endHeader(byte[] data, int at, int end, int timeFlags) {
    inHeader = false;
    atPayloadStart = true;
    long shown = timeFlags >= 2 ? ticks(data, at, end) : -1;
    long decoded = timeFlags == 3 ? ticks(data, at + TIMESTAMP_SIZE, end) : shown;
    presentationUs = shown < 0 ? MediaSample.NO_TIME : clock.microseconds(shown);
    decodeUs = shown < 0 || decoded < 0 ? MediaSample.NO_TIME : clock.microseconds(decoded);
  }

  /** Says that bytes are missing. */
  void signalLoss() {
    payload.signalLoss();
    forget();
  }

  /** Forgets the packet that is being read. */
  void forget() {
    inHeader = false;
    atPayloadStart = false;
    promised = 0;
  }

  void end() {
    payload.end();
  }
}
