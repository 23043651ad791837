package io.mend264.streams.internal.mpeg;

import static io.mend264.streams.internal.io.Bytes.u16;
import static io.mend264.streams.internal.io.Bytes.u8;

import io.mend264.codec.NalUnit;
import io.mend264.streams.internal.io.MediaClock;
import io.mend264.streams.internal.raw.AnnexBSplitter;
import io.mend264.streams.internal.raw.PictureClock;
import io.mend264.streams.internal.raw.UnitShapes;
import java.util.function.Consumer;

/** Takes the packets of a packetised elementary stream, in pieces, and splits their video. */
final class PesReader {
  /** The header up to and with the byte that counts the rest of it. */
  static final int FIXED_HEADER = 9;

  private static final int LENGTH_END = 6;
  private static final int TIMESTAMP_BITS = 33;
  private static final int TIMESTAMP_SIZE = 5;

  private final PictureClock pictures;
  private final AnnexBSplitter splitter;
  private final MediaClock clock = new MediaClock(TIMESTAMP_BITS, MediaClock.VIDEO_HZ);
  private final byte[] header = new byte[FIXED_HEADER + 255];
  private int headerSize;
  private boolean inHeader;
  private boolean atPayloadStart;
  private long timestampUs = NalUnit.NO_TIMESTAMP;

  PesReader(Consumer<NalUnit> sink) {
    pictures = new PictureClock(sink);
    splitter = new AnnexBSplitter(pictures);
  }

  /** Returns whether the bytes begin a packet that may carry video. */
  static boolean beginsPacket(byte[] data, int at, int end) {
    return end - at >= FIXED_HEADER
        && UnitShapes.startCodeSize(data, at, end) == 3
        && u8(data, at + 3) >= 0xbd
        && (data[at + LENGTH_END] & 0xc0) == 0x80;
  }

  /** Says that the next byte begins a packet. */
  void beginPacket() {
    inHeader = true;
    headerSize = 0;
  }

  void push(byte[] data, int from, int to) {
    int at = from;
    while (inHeader && at < to) {
      header[headerSize++] = data[at++];
      if (headerSize == FIXED_HEADER && !beginsPacket(header, 0, headerSize)) {
        signalLoss();
      } else if (headerSize >= FIXED_HEADER && headerSize == FIXED_HEADER + u8(header, 8)) {
        endHeader();
      }
    }
    if (atPayloadStart && at < to) {
      atPayloadStart = false;
      boolean aligned = UnitShapes.startCodeSize(data, at, to) > 0;
      if (aligned) {
        splitter.flush();
      }
      pictures.setAligned(aligned);
      splitter.setTimestampUs(timestampUs);
    }
    splitter.push(data, at, to);
  }

  /** Takes a whole packet in the syntax of MPEG-1, from after its length. */
  void pushMpeg1(byte[] data, int from, int to) {
    int at = from;
    while (at < to && u8(data, at) == 0xff) {
      at++;
    }
    at += at < to && u8(data, at) >> 6 == 1 ? 2 : 0;
    int timestamps = at < to && u8(data, at) >> 5 == 1 ? (u8(data, at) >> 4) - 1 : 0;
    if (timestamps > 0 && at + TIMESTAMP_SIZE <= to) {
      readTimestamp(data, at);
    }
    inHeader = false;
    atPayloadStart = true;
    push(data, Math.min(at + Math.max(1, timestamps * TIMESTAMP_SIZE), to), to);
  }

  private void endHeader() {
    inHeader = false;
    atPayloadStart = true;
    if ((header[7] & 0x80) != 0 && headerSize >= FIXED_HEADER + TIMESTAMP_SIZE) {
      readTimestamp(header, FIXED_HEADER);
    }
  }

  private void readTimestamp(byte[] data, int at) {
    boolean markersSet = (data[at] & data[at + 2] & data[at + 4] & 1) == 1;
    if (markersSet) {
      long high = (data[at] >> 1) & 7;
      long middle = u16(data, at + 1) >> 1;
      timestampUs = clock.microseconds((high << 30) | (middle << 15) | (u16(data, at + 3) >> 1));
    }
  }

  /** Says that bytes are missing. They may have held a header, so the time is no longer known. */
  void signalLoss() {
    splitter.signalLoss();
    inHeader = false;
    timestampUs = NalUnit.NO_TIMESTAMP;
    splitter.setTimestampUs(timestampUs);
  }

  void flush() {
    splitter.flush();
  }
}
