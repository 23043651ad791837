package io.mend264.streams.internal.mpeg;

import io.mend264.streams.internal.audio.Framing;
import io.mend264.streams.internal.io.Refusals;
import io.mend264.streams.track.MediaTrack;
import org.jspecify.annotations.Nullable;

/**
 * An elementary stream as a program map lists it.
 *
 * @param id its PID, or its {@code stream_id} in a program stream
 * @param type its {@code stream_type}, or {@link #UNLISTED}
 * @param descriptors its descriptors, one character for each byte
 */
record StreamListing(int id, int type, String descriptors) {
  static final int UNLISTED = -1;
  static final int H264 = 0x1b;
  static final int PRIVATE = 0x06;
  static final int BLU_RAY_PCM = 0x80;

  /** GB/T 28181, and the surveillance recorders that follow it, give G.711 these types. */
  static final int ALAW = 0x90;

  static final int MULAW = 0x91;

  private static final int REGISTRATION = 0x05;
  private static final int LANGUAGE = 0x0a;
  private static final int TELETEXT = 0x56;
  private static final int SUBTITLING = 0x59;

  /** Returns the body of the first descriptor with a tag, or null. */
  @Nullable String descriptor(int tag) {
    int length = descriptors.length();
    for (int at = 0; at + 2 <= length; at += 2 + descriptors.charAt(at + 1)) {
      if (descriptors.charAt(at) == tag) {
        return descriptors.substring(at + 2, Math.min(length, at + 2 + descriptors.charAt(at + 1)));
      }
    }
    return null;
  }

  boolean isRegisteredAs(String format) {
    String body = descriptor(REGISTRATION);
    return body != null && body.startsWith(format);
  }

  String language() {
    for (int tag : new int[] {LANGUAGE, SUBTITLING, TELETEXT}) {
      String body = descriptor(tag);
      if (body != null && body.length() >= 3) {
        return body.substring(0, 3);
      }
    }
    return "und";
  }

  /** Returns how the stream is framed if it is listed as audio that describes itself, or null. */
  @Nullable Framing framing() {
    boolean dolby =
        descriptor(0x6a) != null
            || descriptor(0x7a) != null
            || isRegisteredAs("AC-3")
            || isRegisteredAs("EAC3");
    return switch (type) {
      case 0x03, 0x04 -> Framing.MPEG;
      case 0x0f -> Framing.ADTS;
      case 0x11 -> Framing.LATM;
      case 0x81, 0x87 -> Framing.DOLBY;
      case PRIVATE -> dolby ? Framing.DOLBY : null;
      default -> null;
    };
  }

  MediaTrack.Kind kind() {
    if (type == H264 || otherVideo() != null) {
      return MediaTrack.Kind.VIDEO;
    }
    if (descriptor(SUBTITLING) != null || descriptor(TELETEXT) != null) {
      return MediaTrack.Kind.SUBTITLES;
    }
    boolean audio =
        framing() != null
            || isRegisteredAs("Opus")
            || isDts()
            || (type >= BLU_RAY_PCM && type <= 0x84);
    return audio ? MediaTrack.Kind.AUDIO : MediaTrack.Kind.DATA;
  }

  private boolean isDts() {
    return type == 0x82 || type == 0x85 || descriptor(0x7b) != null || isRegisteredAs("DTS");
  }

  /** Returns the name of the stream's codec if it is video but not H.264, and otherwise null. */
  @Nullable String otherVideo() {
    return switch (type) {
      case 0x01, 0x02 -> "MPEG-2";
      case 0x10 -> "MPEG-4 Part 2";
      case 0x24 -> Refusals.H265;
      case 0x33 -> "H.266 (VVC)";
      case 0xea -> "VC-1";
      default -> null;
    };
  }

  /** Returns a name to show for a stream that is passed on unread. */
  String name() {
    String video = type == H264 ? "H.264" : otherVideo();
    if (video != null) {
      return video;
    } else if (descriptor(SUBTITLING) != null) {
      return "DVB subtitles";
    } else if (descriptor(TELETEXT) != null) {
      return "teletext";
    } else if (isRegisteredAs("KLVA")) {
      return "KLV metadata";
    }
    return isDts()
        ? "DTS"
        : type == 0x15
            ? "metadata"
            : type == 0x86
                ? "SCTE 35 cues"
                : type == UNLISTED ? "unknown" : "stream type 0x%02x".formatted(type);
  }
}
