package io.mend264.streams.internal.raw;

import static io.mend264.streams.internal.io.Bytes.u8;

import io.mend264.codec.NalUnit;

/**
 * Quick judgements of whether some bytes begin a NAL unit, for finding units where the framing is
 * unknown or broken. Each looks at a few bytes only; real parsing is the decoder's job.
 */
public final class UnitShapes {
  public static final int SLICE = 1;
  public static final int IDR_SLICE = 5;
  public static final int SEI = 6;
  public static final int SPS = 7;
  public static final int PPS = 8;
  public static final int DELIMITER = 9;

  /** No judgement reads more bytes than this. */
  public static final int LOOK_AHEAD = 8;

  private static final int MAX_MACROBLOCKS = 139_264;
  private static final int MAX_LEVEL = 62;

  private UnitShapes() {}

  /** Returns whether a unit is a coded slice. */
  public static boolean isSlice(NalUnit unit) {
    return unit.type() == SLICE || unit.type() == IDR_SLICE;
  }

  /** Returns whether a unit is a slice that begins at macroblock 0. */
  public static boolean isFirstSlice(NalUnit unit) {
    return isSlice(unit) && unit.size() > 1 && unit.bytes().get(1) < 0;
  }

  /** Returns whether a header byte obeys clause 7.4.1 and has a type that is in use. */
  public static boolean isHeader(int header) {
    boolean reference = (header & 0x60) != 0;
    return header < 0x80
        && switch (header & 0x1f) {
          case SLICE, 2, 3, 4, 14, 19, 20 -> true;
          case IDR_SLICE, SPS, PPS, 13, 15 -> reference;
          case SEI, DELIMITER, 10, 11, 12 -> !reference;
          default -> false;
        };
  }

  /** Returns whether the bytes begin like a slice, parameter set, SEI or delimiter. */
  public static boolean isUnit(byte[] data, int at, int end) {
    if (end - at < 2 || !isHeader(u8(data, at))) {
      return false;
    }
    return switch (data[at] & 0x1f) {
      case SLICE, IDR_SLICE -> sliceParameterSet(data, at, end) >= 0;
      case SPS -> isSps(data, at, end);
      case PPS -> u8(data, at + 1) != 0;
      case SEI -> end - at > 3;
      case DELIMITER -> (data[at + 1] & 0x1f) == 0x10;
      default -> false;
    };
  }

  /** Returns whether a unit begins like a sequence parameter set. */
  public static boolean isSps(NalUnit unit) {
    return unit.type() == SPS && isSps(unit.toByteArray(), 0, unit.size());
  }

  /** Returns whether the bytes begin like a sequence parameter set. */
  public static boolean isSps(byte[] data, int at, int end) {
    if (end - at < 6 || (data[at] & 0x9f) != SPS || (data[at + 2] & 3) != 0) {
      return false;
    }
    int level = u8(data, at + 3);
    return switch (u8(data, at + 1)) {
      case 44, 66, 77, 88, 100, 110, 122, 144, 244 -> level >= 9 && level <= MAX_LEVEL;
      default -> false;
    };
  }

  /** Returns the {@code pic_parameter_set_id} of what begins like a slice, or else -1. */
  public static int sliceParameterSet(byte[] data, int at, int end) {
    int type = end - at < 2 ? 0 : data[at] & 0x9f;
    if (type != SLICE && type != IDR_SLICE) {
      return -1;
    }
    long bits = 0;
    for (int i = 1; i < LOOK_AHEAD; i++) {
      bits |= at + i < end ? (long) u8(data, at + i) << (64 - 8 * i) : 0;
    }
    long firstMacroblock = golomb(bits);
    bits <<= golombLength(bits);
    long sliceType = golomb(bits);
    bits <<= golombLength(bits);
    long parameterSet = golomb(bits);
    boolean typeFits = sliceType <= 9 && (type == SLICE || sliceType % 5 == 2);
    return firstMacroblock < MAX_MACROBLOCKS && typeFits && parameterSet < 256
        ? (int) parameterSet
        : -1;
  }

  private static int golombLength(long bits) {
    return 2 * Long.numberOfLeadingZeros(bits) + 1;
  }

  private static long golomb(long bits) {
    int length = golombLength(bits);
    return length < 64 ? (bits >>> (64 - length)) - 1 : Long.MAX_VALUE;
  }

  /** Returns whether the bytes begin like an H.265 unit of the base layer. */
  public static boolean isH265Unit(byte[] data, int at, int end) {
    if (end - at < 2 || (data[at] & 0x81) != 0 || data[at + 1] < 1 || data[at + 1] > 7) {
      return false;
    }
    int type = data[at] >> 1;
    return type <= 9 || (type >= 16 && type <= 21) || (type >= 32 && type <= 40);
  }

  /** Returns whether the bytes begin like an H.265 VPS, SPS or delimiter, as no H.264 unit does. */
  public static boolean isH265Header(byte[] data, int at, int end) {
    return isH265Unit(data, at, end) && (data[at] == 0x40 || data[at] == 0x42 || data[at] == 0x46);
  }

  /** Returns the size of a start code at {@code at}: 3, 4, or 0 if there is none. */
  public static int startCodeSize(byte[] data, int at, int end) {
    if (end - at < 3 || data[at] != 0 || data[at + 1] != 0) {
      return 0;
    }
    if (data[at + 2] == 1) {
      return 3;
    }
    return end - at > 3 && data[at + 2] == 0 && data[at + 3] == 1 ? 4 : 0;
  }

  /** Returns the index of the first bytes that emulation prevention rules out, or else the end. */
  public static int forbiddenZeros(byte[] data, int from, int end) {
    for (int i = from; i + 2 < end; i++) {
      if (data[i] == 0 && data[i + 1] == 0 && u8(data, i + 2) <= 2) {
        return i;
      }
    }
    return end;
  }

  /** Returns the index just after the next start code, or -1 if there is none. */
  public static int afterStartCode(byte[] data, int from, int end) {
    for (int i = from + 2; i < end; i++) {
      if (data[i] == 1 && data[i - 1] == 0 && data[i - 2] == 0) {
        return i + 1;
      }
    }
    return -1;
  }
}
