package io.mend264.streams.internal.mpeg;

import static io.mend264.streams.internal.io.Bytes.u8;

import io.mend264.codec.UnusableStreamException;
import io.mend264.streams.internal.io.Refusals;
import io.mend264.streams.internal.raw.UnitShapes;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the video of a transport stream: the first H.264 stream that the tables list and that is
 * really there, or, without tables, the first whose packets look like H.264.
 */
final class VideoFinder {
  static final int NONE = -1;

  private final ProgramTables tables;
  private final BitSet present = new BitSet();
  private int firstByLooks = NONE;
  private @Nullable String otherCodec;
  private boolean scrambled;

  VideoFinder(ProgramTables tables) {
    this.tables = tables;
  }

  /** Takes an intact packet that carries no table. */
  void add(TransportPacket packet) {
    scrambled |= packet.isScrambled();
    if (!packet.beginsPes()) {
      return;
    }
    int unit = firstUnit(packet);
    if (unit >= 0 && UnitShapes.isH265Header(packet.data(), unit, packet.end())) {
      otherCodec = Refusals.H265;
    } else if (unit >= 0 && unit < packet.end() && u8(packet.data(), unit) == 0xb3) {
      otherCodec = "MPEG-2";
    } else {
      present.set(packet.pid());
      if (firstByLooks == NONE && looksLikeH264(packet)) {
        firstByLooks = packet.pid();
      }
    }
  }

  /** Returns the index after the first start code of a PES packet of video, or -1. */
  private static int firstUnit(TransportPacket packet) {
    byte[] data = packet.data();
    int at = packet.payloadStart();
    return u8(data, at + 3) >> 4 != 0xe
        ? -1
        : UnitShapes.afterStartCode(
            data, PesReader.payloadStart(data, at, packet.end()), packet.end());
  }

  /** Returns whether a packet begins a PES packet of H.264. */
  static boolean looksLikeH264(TransportPacket packet) {
    int unit = packet.beginsPes() ? firstUnit(packet) : -1;
    return unit >= 0
        && UnitShapes.isUnit(packet.data(), unit, packet.end())
        && !UnitShapes.isH265Unit(packet.data(), unit, packet.end());
  }

  /** Returns the video's identifier if no further packet could change the choice, or NONE. */
  int certainChoice() {
    for (StreamListing stream : tables.streams(true)) {
      if (stream.type() == StreamListing.H264) {
        return present.get(stream.id()) ? stream.id() : NONE;
      }
    }
    return NONE;
  }

  /** Returns the identifier of the best video so far, or NONE; refuses other codecs. */
  int bestChoice() {
    String codec = otherCodec;
    for (StreamListing stream : tables.streams(false)) {
      if (stream.type() == StreamListing.H264 && present.get(stream.id())) {
        return stream.id();
      }
      if (codec == null && present.get(stream.id())) {
        codec = stream.otherVideo();
      }
    }
    if (firstByLooks == NONE && codec != null) {
      throw Refusals.otherCodec(codec);
    }
    return firstByLooks;
  }

  /** Returns why a stream that has ended gave no video. */
  UnusableStreamException refusal() {
    return scrambled ? Refusals.encrypted() : Refusals.noVideo("transport stream");
  }
}
