package io.mend264.streams.internal.matroska;

import io.mend264.codec.UnusableStreamException;
import io.mend264.streams.internal.audio.AacConfig;
import io.mend264.streams.internal.audio.OpusPackets;
import io.mend264.streams.internal.audio.PcmFormats;
import io.mend264.streams.internal.audio.WaveFormat;
import io.mend264.streams.internal.io.Bytes;
import io.mend264.streams.internal.io.Refusals;
import io.mend264.streams.internal.raw.AvcConfig;
import io.mend264.streams.track.DisplayData;
import io.mend264.streams.track.MediaTrack;
import io.mend264.streams.track.TrackCodec;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;

/** A track entry, filled in as its elements are read. */
final class TrackEntry {
  private static final int TRACK_TYPE = 0x83;
  private static final int LANGUAGE = 0x22b59c;
  private static final int CODEC_DELAY = 0x56aa;
  private static final int SAMPLING_FREQUENCY = 0xb5;
  private static final int OUTPUT_FREQUENCY = 0x78b5;
  private static final int CHANNELS = 0x9f;
  private static final int BIT_DEPTH = 0x6264;
  private static final int PIXEL_WIDTH = 0xb0;
  private static final int PIXEL_HEIGHT = 0xba;
  private static final int DISPLAY_WIDTH = 0x54b0;
  private static final int DISPLAY_HEIGHT = 0x54ba;
  private static final int DISPLAY_UNIT = 0x54b2;
  private static final int CROP_BOTTOM = 0x54aa;
  private static final int CROP_TOP = 0x54bb;
  private static final int CROP_LEFT = 0x54cc;
  private static final int CROP_RIGHT = 0x54dd;
  private static final int MATRIX = 0x55b1;
  private static final int RANGE = 0x55b9;
  private static final int TRANSFER = 0x55ba;
  private static final int PRIMARIES = 0x55bb;
  private static final int PROJECTION_TYPE = 0x7671;
  private static final int POSE_YAW = 0x7673;
  private static final int POSE_ROLL = 0x7675;

  private static final int HEADER_STRIPPING = 3;
  private static final int MAX_ELEMENTS = 128;

  /** The size of the BITMAPINFOHEADER that tracks copied from AVI begin their settings with. */
  private static final int AVI_HEADER = 40;

  private final Map<Integer, byte[]> elements = new HashMap<>();
  private byte[] strippedHeader = new byte[0];

  /** Takes note of one of the entry's elements; those that were entered have no body. */
  void set(int id, byte[] body) {
    if (elements.size() < MAX_ELEMENTS) {
      elements.put(
          id, id == Element.CODEC_PRIVATE ? body : Arrays.copyOf(body, Math.min(body.length, 64)));
    }
    strippedHeader =
        compression() == HEADER_STRIPPING ? bytes(Element.COMPRESSION_SETTINGS) : new byte[0];
  }

  private byte[] bytes(int id) {
    return elements.getOrDefault(id, new byte[0]);
  }

  private long number(int id, long otherwise) {
    byte[] body = bytes(id);
    return body.length == 0 ? otherwise : Bytes.bigEndian(body, 0, Math.min(body.length, 8));
  }

  private int small(int id, int otherwise) {
    return (int) (number(id, otherwise) & 0xffff);
  }

  private double real(int id, double otherwise) {
    return switch (bytes(id).length) {
      case 4 -> Float.intBitsToFloat((int) number(id, 0));
      case 8 -> Double.longBitsToDouble(number(id, 0));
      default -> otherwise;
    };
  }

  private String text(int id) {
    return Bytes.text(bytes(id), 0, bytes(id).length).trim();
  }

  /** Returns the track's number, or 0 if it has been lost. */
  long number() {
    return number(Element.TRACK_NUMBER, 0);
  }

  long frameNs() {
    return Math.max(0, number(Element.DEFAULT_DURATION, 0));
  }

  /** Returns how much earlier than its timestamps the track begins. */
  long delayNs() {
    return number(CODEC_DELAY, 0);
  }

  private String codec() {
    return text(Element.CODEC_ID);
  }

  private long compression() {
    return number(
        Element.COMPRESSION_ALGORITHM, elements.containsKey(Element.CONTENT_COMPRESSION) ? 0 : -1);
  }

  boolean hasCodec() {
    return !codec().isEmpty();
  }

  boolean isVideo() {
    return codec().startsWith("V_");
  }

  boolean isH264() {
    return codec().equals("V_MPEG4/ISO/AVC")
        || aviCode().matches("[HX]264|AVC1")
        || (!codec().startsWith("A_") && AvcConfig.parse(record()).hasSps());
  }

  /** Returns the AVCDecoderConfigurationRecord of an H.264 track. */
  byte[] record() {
    byte[] settings = bytes(Element.CODEC_PRIVATE);
    return Arrays.copyOfRange(settings, aviCode().isEmpty() ? 0 : AVI_HEADER, settings.length);
  }

  private String aviCode() {
    byte[] settings = bytes(Element.CODEC_PRIVATE);
    boolean fromAvi = codec().equals("V_MS/VFW/FOURCC") && settings.length >= AVI_HEADER;
    return fromAvi ? Bytes.text(settings, 16, 4).toUpperCase(Locale.ROOT) : "";
  }

  private String name() {
    return switch (codec()) {
      case "V_MPEG4/ISO/AVC" -> "H.264";
      case "V_MPEGH/ISO/HEVC" -> Refusals.H265;
      case "V_MPEG4/ISO/ASP" -> "MPEG-4 Part 2";
      default -> aviCode().isEmpty() ? codec().replaceFirst("^._", "") : aviCode();
    };
  }

  /** Returns whether the frames are stored as they are, or without their common first bytes. */
  boolean isPlain() {
    return !elements.containsKey(Element.CONTENT_ENCRYPTION)
        && (compression() < 0 || compression() == HEADER_STRIPPING);
  }

  /** Returns whether the frames are compressed with zlib. */
  boolean isDeflated() {
    return !elements.containsKey(Element.CONTENT_ENCRYPTION) && compression() == 0;
  }

  /** Throws if the frames of a video track cannot be decoded. */
  void requireReadable() {
    if (!isH264()) {
      throw Refusals.otherCodec(name());
    }
    if (elements.containsKey(Element.CONTENT_ENCRYPTION)) {
      throw Refusals.encrypted();
    }
    if (!isPlain()) {
      throw new UnusableStreamException(
          "the Matroska video track is compressed with zlib or the like; remux it without that");
    }
  }

  /** Returns a frame with the bytes put back that the muxer stripped from every frame. */
  byte[] restore(byte[] data, int from, int to) {
    byte[] whole = Arrays.copyOf(strippedHeader, strippedHeader.length + to - from);
    System.arraycopy(data, from, whole, strippedHeader.length, to - from);
    return whole;
  }

  /** Returns the entry as the decoded track. */
  MediaTrack asVideo(long timescale) {
    return complete(
            MediaTrack.of((int) number(), MediaTrack.Kind.VIDEO, TrackCodec.H264), timescale)
        .withConfiguration(record());
  }

  private MediaTrack complete(MediaTrack track, long timescale) {
    return track
        .withLanguage(elements.containsKey(LANGUAGE) ? text(LANGUAGE) : "eng")
        .withTimescale(timescale);
  }

  /** Returns the entry as a track that is passed on. */
  MediaTrack asOther(long timescale) {
    TrackCodec known = isPlain() || isDeflated() ? audioCodec() : TrackCodec.OTHER;
    MediaTrack.Kind kind =
        switch (known != TrackCodec.OTHER ? 2 : small(TRACK_TYPE, 0)) {
          case 1 -> MediaTrack.Kind.VIDEO;
          case 2 -> MediaTrack.Kind.AUDIO;
          case 0x11 -> MediaTrack.Kind.SUBTITLES;
          default -> MediaTrack.Kind.DATA;
        };
    MediaTrack track = complete(MediaTrack.of((int) number(), kind, known), timescale);
    byte[] settings = bytes(Element.CODEC_PRIVATE);
    double rate = real(SAMPLING_FREQUENCY, 8000);
    if (kind == MediaTrack.Kind.AUDIO) {
      track = track.withAudio((int) Math.max(0, real(OUTPUT_FREQUENCY, rate)), small(CHANNELS, 1));
    }
    return switch (known) {
      // The oldest files name the profile in the codec's identifier, and have no record.
      case AAC ->
          AacConfig.describe(
              track,
              settings.length > 0
                  ? settings
                  : AacConfig.lowComplexity((int) rate, track.channels()));
      case OPUS -> track.withConfiguration(settings).withAudio(OpusPackets.RATE, track.channels());
      case OTHER -> track.withTag("mkv:" + codec(), name()).withConfiguration(settings);
      default -> track;
    };
  }

  private TrackCodec audioCodec() {
    int bits = small(BIT_DEPTH, 16);
    return switch (codec().startsWith("A_AAC") ? "A_AAC" : codec()) {
      case "A_AAC" -> TrackCodec.AAC;
      case "A_MPEG/L1", "A_MPEG/L2" -> TrackCodec.MP2;
      case "A_MPEG/L3" -> TrackCodec.MP3;
      case "A_AC3" -> TrackCodec.AC3;
      case "A_EAC3" -> TrackCodec.EAC3;
      case "A_OPUS" -> TrackCodec.OPUS;
      case "A_PCM/INT/LIT" -> PcmFormats.integer(bits, true);
      case "A_PCM/INT/BIG" -> PcmFormats.integer(bits, false);
      case "A_PCM/FLOAT/IEEE" -> PcmFormats.floating(bits, true);
      case "A_MS/ACM" -> WaveFormat.parse(bytes(Element.CODEC_PRIVATE)).uncompressedCodec();
      default -> TrackCodec.OTHER;
    };
  }

  /** Returns how a video track is to be shown. */
  DisplayData display() {
    long width = small(PIXEL_WIDTH, 0) - (long) small(CROP_LEFT, 0) - small(CROP_RIGHT, 0);
    long height = small(PIXEL_HEIGHT, 0) - (long) small(CROP_TOP, 0) - small(CROP_BOTTOM, 0);
    DisplayData display = DisplayData.NONE;
    double shape =
        (double) number(DISPLAY_WIDTH, 0) / (double) number(DISPLAY_HEIGHT, 0) * height / width;
    if (small(DISPLAY_UNIT, 0) < 4 && shape > 0.01 && shape < 100) {
      display =
          withNearestShape(
              shape, small(DISPLAY_UNIT, 0) == 0 ? 0.5 / (double) number(DISPLAY_WIDTH, 1) : 1e-9);
    }
    int range = small(RANGE, 0);
    display =
        display.withColour(
            range == 1
                ? DisplayData.Range.LIMITED
                : range == 2 ? DisplayData.Range.FULL : DisplayData.Range.UNSTATED,
            small(PRIMARIES, DisplayData.UNSPECIFIED) & 0xff,
            small(TRANSFER, DisplayData.UNSPECIFIED) & 0xff,
            small(MATRIX, DisplayData.UNSPECIFIED) & 0xff);
    // The roll is counter-clockwise, and is applied before the yaw, which mirrors.
    boolean mirrored = Math.abs(real(POSE_YAW, 0)) == 180;
    int roll = 90 * (int) (Math.round(real(POSE_ROLL, 0) / 90) % 4);
    return small(PROJECTION_TYPE, 0) == 0
        ? display.withRotation(mirrored ? roll : -roll, mirrored)
        : display;
  }

  /** A display size in pixels is rounded, so the simplest shape that explains it is taken. */
  private static DisplayData withNearestShape(double shape, double tolerance) {
    int height = 1;
    while (height < 4096
        && Math.abs(Math.rint(shape * height) / (shape * height) - 1) > tolerance) {
      height++;
    }
    return DisplayData.NONE.withPixelShape((int) Math.round(shape * height), height);
  }
}
