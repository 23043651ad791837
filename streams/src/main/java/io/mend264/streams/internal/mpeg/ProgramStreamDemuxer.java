package io.mend264.streams.internal.mpeg;

import static io.mend264.streams.internal.io.Bytes.u8;

import io.mend264.codec.NalUnit;
import io.mend264.streams.internal.io.ByteInput;
import io.mend264.streams.internal.io.Demuxer;
import io.mend264.streams.internal.raw.UnitShapes;
import java.io.IOException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads the first video of a program stream. Many surveillance recorders write these, behind a
 * header of their own and under the extension .mp4 or .264.
 */
public final class ProgramStreamDemuxer implements Demuxer {
  private static final int END_CODE = 0xb9;
  private static final int PACK_CODE = 0xba;
  private static final int PACK_SIZE = 14;
  private static final int MPEG1_PACK_SIZE = 12;
  private static final int PACKET_HEADER = 6;
  private static final int SEARCH_STEP = 64 << 10;

  private final ByteInput input;
  private final PesReader video;
  private int videoId = -1;

  private ProgramStreamDemuxer(ByteInput input, Consumer<NalUnit> sink) {
    this.input = input;
    this.video = new PesReader(sink);
  }

  /** Returns a demuxer if the next {@code probe} bytes hold a pack with a packet, or else null. */
  public static @Nullable Demuxer detect(ByteInput input, int probe, Consumer<NalUnit> sink) {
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
      video.flush();
      return false;
    }
    if (!isSystemCode(0)) {
      skipJunk();
    } else if (input.u8(3) == END_CODE) {
      input.skip(4);
    } else if (input.u8(3) == PACK_CODE) {
      input.skip(input.request(PACK_SIZE) ? packSize(input.array(), input.start()) : PACK_SIZE);
    } else {
      readPacket(input.u8(3), PACKET_HEADER + (int) input.bigEndian(4, 2));
    }
    return true;
  }

  private void readPacket(int id, int claimed) throws IOException {
    int size = isSystemCode(claimed) ? claimed : search(4, input.upTo(claimed));
    if (id >> 4 == 0xe && (videoId < 0 || videoId == id)) {
      videoId = id;
      video.beginPacket();
      int from = input.start();
      if (size > PACKET_HEADER && !PesReader.beginsPacket(input.array(), from, from + size)) {
        video.pushMpeg1(input.array(), from + PACKET_HEADER, from + size);
      } else {
        video.push(input.array(), from, from + size);
      }
      if (size < claimed) {
        video.signalLoss();
      }
    }
    input.skip(size);
  }

  private void skipJunk() throws IOException {
    int junk = search(1, input.upTo(SEARCH_STEP));
    // Shorter junk is stuffing or a recorder's note, since no packet of video fits in it.
    if (videoId >= 0 && junk > 4 * PACK_SIZE) {
      video.signalLoss();
    }
    input.skip(junk);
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
