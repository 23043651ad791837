package io.mend264.streams.internal.mpeg;

import static io.mend264.streams.internal.io.Bytes.u8;

import io.mend264.streams.internal.io.ByteInput;
import io.mend264.streams.internal.io.Demuxer;
import io.mend264.streams.internal.io.RestartableDemuxer;
import io.mend264.streams.internal.raw.UnitShapes;
import io.mend264.streams.internal.sample.InputFacts;
import io.mend264.streams.internal.sample.SampleSink;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Finds the packets of a program stream. Many surveillance recorders write these, behind a header
 * of their own and under the extension .mp4 or .264.
 */
public final class ProgramStreamDemuxer implements RestartableDemuxer {
  private static final int END_CODE = 0xb9;
  private static final int PACK_CODE = 0xba;
  private static final int PACK_SIZE = 14;
  private static final int MPEG1_PACK_SIZE = 12;
  private static final int PACKET_HEADER = 6;
  private static final int SEARCH_STEP = 64 << 10;

  /** A restart begins more than a packet's length back, to meet the header before the picture. */
  private static final int RUN_UP = 128 << 10;

  private final ByteInput input;
  private final InputFacts facts;
  private final ProgramStreamTracks tracks;

  ProgramStreamDemuxer(ByteInput input, SampleSink sink) {
    this.input = input;
    this.facts = sink.facts();
    this.tracks = new ProgramStreamTracks(sink);
  }

  /** Returns a demuxer if the next {@code probe} bytes hold a pack with a packet, or else null. */
  public static @Nullable Demuxer detect(ByteInput input, int probe, SampleSink sink) {
    byte[] data = input.array();
    int end = input.start() + probe;
    int at = UnitShapes.afterStartCode(data, input.start(), end);
    for (; at >= 0 && at + PACK_SIZE < end; at = UnitShapes.afterStartCode(data, at, end)) {
      boolean markersSet = (data[at + 1] & 0xc4) == 0x44 || (data[at + 1] & 0xf1) == 0x21;
      if (u8(data, at) == PACK_CODE
          && markersSet
          && isSystemCode(data, at - 3 + packSize(data, at - 3), end)) {
        return new ProgramStreamDemuxer(input, sink);
      }
    }
    return null;
  }

  private static int packSize(byte[] data, int at) {
    return u8(data, at + 4) >> 6 == 1 ? PACK_SIZE + (data[at + 13] & 7) : MPEG1_PACK_SIZE;
  }

  /** These start codes have the forbidden bit set, so H.264 never holds them. */
  private static boolean isSystemCode(byte[] data, int at, int end) {
    return at + 3 < end
        && UnitShapes.startCodeSize(data, at, end) == 3
        && u8(data, at + 3) >= END_CODE;
  }

  @Override
  public boolean advance() throws IOException {
    if (!input.request(PACKET_HEADER)) {
      if (input.available() > 0) {
        input.skip(input.available());
        return true;
      }
      tracks.end();
      return false;
    }
    if (!isSystemCode(0)) {
      skipJunk();
    } else if (input.u8(3) == END_CODE) {
      input.skip(4);
    } else if (input.u8(3) == PACK_CODE) {
      input.skip(input.request(PACK_SIZE) ? packSize(input.array(), input.start()) : PACK_SIZE);
    } else {
      readPacket(PACKET_HEADER + (int) input.bigEndian(4, 2));
    }
    return true;
  }

  /** Returns whether the input already holds the next header, packet or stretch of junk. */
  boolean holdsPiece() {
    int held = input.available();
    if (held < PACK_SIZE) {
      return false;
    }
    byte[] data = input.array();
    if (!isSystemCode(data, input.start(), input.end())) {
      int at = input.start() + 1;
      while (held < SEARCH_STEP + 4 && at < input.end() && !isSystemCode(data, at, input.end())) {
        at++;
      }
      return at < input.end();
    }
    int code = input.u8(3);
    return held
        >= (code == END_CODE
            ? 4
            : code == PACK_CODE
                ? packSize(data, input.start())
                : PACKET_HEADER + input.bigEndian(4, 2));
  }

  /** Says that bytes are missing at the input's position. */
  void signalLoss() {
    tracks.signalLoss();
  }

  private void readPacket(int claimed) throws IOException {
    boolean fits = isSystemCode(claimed) || input.available() == claimed;
    int size = fits ? claimed : search(4, input.upTo(claimed));
    if (size < claimed) {
      facts.cutOff(claimed - size, "a PES packet is shorter than its length says");
    }
    if (size >= PACKET_HEADER) {
      tracks.read(
          input.array(), input.start(), input.start() + size, input.position(), size == claimed);
    }
    input.skip(size);
  }

  private void skipJunk() throws IOException {
    int junk = search(1, input.upTo(SEARCH_STEP));
    // Shorter junk is stuffing or a recorder's header or note, since no packet of video fits in it.
    if (junk > 4 * PACK_SIZE) {
      boolean padding = input.isZeros(0, junk) && (!tracks.hasVideo() || !input.request(junk + 1));
      facts.skipped(padding ? 0 : junk, "they are not packets of the program stream");
      if (tracks.hasVideo() && !padding) {
        tracks.signalLoss();
      }
    }
    input.skip(junk);
  }

  @Override
  public void restartAt(long position) throws IOException {
    input.seek(Math.max(0, position - RUN_UP));
    tracks.restartAt(position);
  }

  private int search(int from, int to) throws IOException {
    int at = from;
    while (at < to && !isSystemCode(at)) {
      at++;
    }
    return at;
  }

  private boolean isSystemCode(int offset) throws IOException {
    return input.request(offset + 4)
        && isSystemCode(input.array(), input.start() + offset, input.end());
  }
}
