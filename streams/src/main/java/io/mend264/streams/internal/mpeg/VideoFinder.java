package io.mend264.streams.internal.mpeg;

import static io.mend264.streams.internal.io.Bytes.u8;

import io.mend264.codec.UnusableStreamException;
import io.mend264.streams.internal.io.Refusals;
import io.mend264.streams.internal.mpeg.ProgramTables.Stream;
import io.mend264.streams.internal.raw.UnitShapes;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the video of a transport stream: the first H.264 stream that the tables list and that is
 * really there, or, without tables, the first whose packets look like H.264.
 */
final class VideoFinder {
  static final int NONE = -1;

  private static final int H264_TYPE = 0x1b;

  private final ProgramTables tables = new ProgramTables();
  private final BitSet present = new BitSet();
  private int firstByLooks = NONE;
  private @Nullable String otherCodec;
  private boolean scrambled;

  void add(TransportPacket packet) {
    byte[] data = packet.data();
    int at = packet.payloadStart();
    int end = packet.end();
    if (packet.isScrambled()) {
      scrambled = true;
    } else if (tables.uses(packet.pid())) {
      tables.add(packet);
    } else if (packet.beginsUnit() && PesReader.beginsPacket(data, at, end)) {
      boolean videoId = u8(data, at + 3) >> 4 == 0xe;
      int unit =
          UnitShapes.afterStartCode(data, at + PesReader.FIXED_HEADER + u8(data, at + 8), end);
      if (videoId && unit >= 0 && UnitShapes.isH265Header(data, unit, end)) {
        otherCodec = Refusals.H265;
      } else if (videoId && unit >= 0 && unit < end && u8(data, unit) == 0xb3) {
        otherCodec = "MPEG-2";
      } else {
        present.set(packet.pid());
        if (firstByLooks == NONE && videoId && unit >= 0 && looksLikeH264(data, unit, end)) {
          firstByLooks = packet.pid();
        }
      }
    }
  }

  private static boolean looksLikeH264(byte[] data, int at, int end) {
    return UnitShapes.isUnit(data, at, end) && !UnitShapes.isH265Unit(data, at, end);
  }

  /** Returns the video's identifier if no further packet could change the choice, or NONE. */
  int certainChoice() {
    for (Stream stream : tables.streams(true)) {
      if (stream.type() == H264_TYPE) {
        return present.get(stream.pid()) ? stream.pid() : NONE;
      }
    }
    return NONE;
  }

  /** Returns the identifier of the best video so far, or NONE; refuses other codecs. */
  int bestChoice() {
    String codec = otherCodec;
    for (Stream stream : tables.streams(false)) {
      if (stream.type() == H264_TYPE && present.get(stream.pid())) {
        return stream.pid();
      }
      String name = codecName(stream.type());
      if (name != null && present.get(stream.pid())) {
        codec = codec == null ? name : codec;
      }
    }
    if (firstByLooks == NONE && codec != null) {
      throw Refusals.otherCodec(codec);
    }
    return firstByLooks;
  }

  private static @Nullable String codecName(int streamType) {
    return switch (streamType) {
      case 0x01, 0x02 -> "MPEG-2";
      case 0x10 -> "MPEG-4 Part 2";
      case 0x24 -> Refusals.H265;
      case 0x33 -> "H.266 (VVC)";
      case 0xea -> "VC-1";
      default -> null;
    };
  }

  /** Returns why a stream that has ended gave no video. */
  UnusableStreamException refusal() {
    return scrambled ? Refusals.encrypted() : Refusals.noVideo("transport stream");
  }
}
