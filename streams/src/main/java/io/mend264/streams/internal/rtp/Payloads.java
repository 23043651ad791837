package io.mend264.streams.internal.rtp;

import static io.mend264.streams.internal.io.Bytes.u16;
import static io.mend264.streams.internal.io.Bytes.u32;
import static io.mend264.streams.internal.io.Bytes.u8;

import io.mend264.streams.internal.raw.UnitShapes;

/** Judges what an RTP payload carries, since a capture does not say. */
final class Payloads {
  static final int STAP_A = 24;
  static final int FU_A = 28;
  static final int FU_START = 0x80;
  static final int FU_END = 0x40;

  static final int TRANSPORT_PACKET = 188;

  private static final int TRANSPORT_SYNC = 0x47;
  private static final int H265_AGGREGATE = 0x60;
  private static final int H265_FRAGMENT = 0x62;

  private Payloads() {}

  /** Returns whether a sync byte recurs in the bytes as it does in a transport stream. */
  static boolean holdsTransportPackets(byte[] data, int from, int to) {
    boolean whole = (to - from) % TRANSPORT_PACKET == 0;
    for (int first = from; first < Math.min(to, from + TRANSPORT_PACKET); first++) {
      int at = first;
      while (at < to && data[at] == TRANSPORT_SYNC) {
        at += TRANSPORT_PACKET;
      }
      boolean underRtp = u8(data, from) >> 6 == 2 && (to - first) % TRANSPORT_PACKET == 0;
      if (at >= to
          && ((whole && first == from) || (!underRtp && at - first >= 4 * TRANSPORT_PACKET))) {
        return true;
      }
    }
    return false;
  }

  /** Returns whether the bytes begin with the pack header of a program stream. */
  static boolean beginsPack(byte[] data, int from, int to) {
    return to - from >= 12 && u32(data, from) == 0x1ba;
  }

  /** Returns whether a payload begins with a picture's first slice, or with what precedes it. */
  static boolean beginsPicture(RtpPacket packet) {
    byte[] data = packet.payload;
    if (data.length < 3) {
      return false;
    }
    return switch (data[0] & 0x1f) {
      case UnitShapes.SLICE, UnitShapes.IDR_SLICE -> data[1] < 0;
      case FU_A -> data[1] < 0 && data[2] < 0;
      default -> (data[0] & 0x1f) == UnitShapes.DELIMITER || hasSps(packet);
    };
  }

  static boolean isH264(RtpPacket packet) {
    byte[] data = packet.payload;
    if (data.length < 2 || data[0] < 0) {
      return false;
    }
    return switch (data[0] & 0x1f) {
      case STAP_A -> isAggregate(data, packet.cut);
      case FU_A -> (data[1] & 0x20) == 0 && isCommonType(data[1] & 0x1f);
      default ->
          UnitShapes.isUnit(data, UnitShapes.startCodeSize(data, 0, data.length), data.length);
    };
  }

  private static boolean isCommonType(int type) {
    return type == UnitShapes.SLICE || (type >= UnitShapes.IDR_SLICE && type <= UnitShapes.PPS);
  }

  private static boolean isAggregate(byte[] data, boolean cut) {
    int at = 1;
    while (at + 2 < data.length) {
      at += 2 + u16(data, at);
    }
    return (at == data.length || cut) && UnitShapes.isUnit(data, 3, data.length);
  }

  static boolean isH265(RtpPacket packet) {
    byte[] data = packet.payload;
    return data.length > 2
        && (UnitShapes.isH265Unit(data, 0, data.length)
            || ((data[0] == H265_AGGREGATE || data[0] == H265_FRAGMENT) && data[1] == 1));
  }

  /** Returns whether a sequence parameter set begins in the payload. */
  static boolean hasSps(RtpPacket packet) {
    byte[] data = packet.payload;
    if (data.length < 2) {
      return false;
    }
    if ((data[0] & 0x1f) != STAP_A) {
      boolean fragment = (data[0] & 0x1f) == FU_A;
      return fragment
          ? data[1] == (byte) (FU_START | UnitShapes.SPS) && !isH265(packet)
          : UnitShapes.isSps(data, 0, data.length);
    }
    for (int at = 1; at + 2 < data.length; at += 2 + u16(data, at)) {
      if (UnitShapes.isSps(data, at + 2, data.length)) {
        return true;
      }
    }
    return false;
  }
}
