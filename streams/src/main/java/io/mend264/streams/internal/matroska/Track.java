package io.mend264.streams.internal.matroska;

import io.mend264.codec.UnusableStreamException;
import io.mend264.streams.internal.io.Bytes;
import io.mend264.streams.internal.io.Refusals;
import io.mend264.streams.internal.raw.AvcConfig;
import java.util.Arrays;
import java.util.Locale;

/** A track entry, filled in as its elements are read. */
final class Track {
  private static final int HEADER_STRIPPING = 3;
  private static final int NOT_COMPRESSED = -1;

  /** The size of the BITMAPINFOHEADER that tracks copied from AVI begin their settings with. */
  private static final int AVI_HEADER = 40;

  long number;
  long frameNs;
  private String codec = "";
  private byte[] settings = new byte[0];
  private byte[] strippedHeader = new byte[0];
  private long compression = NOT_COMPRESSED;
  private boolean encrypted;

  /** Takes note of one of the entry's elements; those that were entered have no body. */
  void set(int id, byte[] body) {
    long value = Bytes.bigEndian(body, 0, Math.min(body.length, 8));
    switch (id) {
      case Element.TRACK_NUMBER -> number = value;
      case Element.DEFAULT_DURATION -> frameNs = value;
      case Element.CODEC_ID -> codec = Bytes.text(body, 0, Math.min(body.length, 40)).trim();
      case Element.CODEC_PRIVATE -> settings = body;
      case Element.CONTENT_COMPRESSION -> compression = 0;
      case Element.COMPRESSION_ALGORITHM -> compression = value;
      case Element.COMPRESSION_SETTINGS ->
          strippedHeader = Arrays.copyOf(body, Math.min(body.length, 64));
      case Element.CONTENT_ENCRYPTION -> encrypted = true;
      default -> {}
    }
  }

  boolean isVideo() {
    return codec.startsWith("V_");
  }

  boolean isH264() {
    return codec.equals("V_MPEG4/ISO/AVC")
        || aviCode().matches("[HX]264|AVC1")
        || config().hasSps();
  }

  AvcConfig config() {
    int skipped = aviCode().isEmpty() ? 0 : AVI_HEADER;
    return AvcConfig.parse(Arrays.copyOfRange(settings, skipped, settings.length));
  }

  private String aviCode() {
    boolean fromAvi = codec.equals("V_MS/VFW/FOURCC") && settings.length >= AVI_HEADER;
    return fromAvi ? Bytes.text(settings, 16, 4).toUpperCase(Locale.ROOT) : "";
  }

  /** Throws if the track's frames cannot be read. */
  void requireReadable() {
    if (!isH264()) {
      throw Refusals.otherCodec(
          switch (codec) {
            case "V_MPEGH/ISO/HEVC" -> Refusals.H265;
            case "V_MPEG4/ISO/ASP" -> "MPEG-4 Part 2";
            default -> aviCode().isEmpty() ? codec.substring(2) : aviCode();
          });
    }
    if (encrypted) {
      throw Refusals.encrypted();
    }
    if (compression != NOT_COMPRESSED && compression != HEADER_STRIPPING) {
      throw new UnusableStreamException(
          "the Matroska video track is compressed with zlib or the like; remux it without that");
    }
  }

  /** Returns a frame with the bytes put back that the muxer stripped from every frame. */
  byte[] restore(byte[] frame) {
    if (compression != HEADER_STRIPPING) {
      return frame;
    }
    byte[] whole = Arrays.copyOf(strippedHeader, strippedHeader.length + frame.length);
    System.arraycopy(frame, 0, whole, strippedHeader.length, frame.length);
    return whole;
  }
}
