package io.mend264.streams.internal.rtp;

import io.mend264.streams.internal.io.MediaClock;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a payload type stands for.
 *
 * @param payloadType its number
 * @param encoding its name, in capitals
 * @param clockHz the rate of its timestamps
 * @param channels the number of audio channels
 * @param parameters those of its {@code a=fmtp} line, with their names in small letters
 */
public record RtpFormat(
    int payloadType, String encoding, int clockHz, int channels, Map<String, String> parameters) {
  static final int TRANSPORT_STREAM = 33;

  /** Types from here on have no fixed meaning. */
  static final int FIRST_FREE_TYPE = 35;

  /** Returns the format that RFC 3551 assigns to a type, if it is one that can be read. */
  static @Nullable RtpFormat assigned(int type) {
    return switch (type) {
      case 0 -> new RtpFormat(type, "PCMU", 8000, 1, Map.of());
      case 8 -> new RtpFormat(type, "PCMA", 8000, 1, Map.of());
      case 10, 11 -> new RtpFormat(type, "L16", 44_100, 12 - type, Map.of());
      case 14 -> new RtpFormat(type, "MPA", MediaClock.VIDEO_HZ, 0, Map.of());
      case TRANSPORT_STREAM -> new RtpFormat(type, "MP2T", MediaClock.VIDEO_HZ, 0, Map.of());
      default -> null;
    };
  }

  /** Returns whether this is H.264, or a multiplex that may hold it. */
  boolean mayHoldH264() {
    return List.of("H264", "MP2T", "MP2P", "PS").contains(encoding);
  }

  /** Returns a parameter that is a number from 0 to a limit, or else a default. */
  int number(String name, int limit, int otherwise) {
    String digits = parameters.getOrDefault(name, "");
    return digits.matches("\\d{1,6}") && Integer.parseInt(digits) <= limit
        ? Integer.parseInt(digits)
        : otherwise;
  }

  /** Returns the bytes of a parameter in hexadecimal, or none. */
  byte[] bytes(String name) {
    String digits = parameters.getOrDefault(name, "");
    return digits.length() % 2 == 0 && digits.matches("\\p{XDigit}*")
        ? HexFormat.of().parseHex(digits)
        : new byte[0];
  }
}
