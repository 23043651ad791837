package io.mend264.streams.internal.mux;

import io.mend264.streams.track.DisplayData;
import io.mend264.streams.track.MediaTrack;
import io.mend264.streams.track.TrackCodec;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Writes Matroska's descriptions of tracks (RFC 9559). */
final class MatroskaTrackEntries {
  private static final int TRACK_ENTRY = 0xae;
  private static final int NUMBER = 0xd7;
  private static final int UID = 0x73c5;
  private static final int TYPE = 0x83;
  private static final int FLAG_DEFAULT = 0x88;
  private static final int FLAG_LACING = 0x9c;
  private static final int DEFAULT_DURATION = 0x23e383;
  private static final int LANGUAGE = 0x22b59c;
  private static final int CODEC_ID = 0x86;
  private static final int CODEC_PRIVATE = 0x63a2;
  private static final int CODEC_DELAY = 0x56aa;
  private static final int SEEK_PRE_ROLL = 0x56bb;
  private static final int VIDEO = 0xe0;
  private static final int PIXEL_WIDTH = 0xb0;
  private static final int PIXEL_HEIGHT = 0xba;
  private static final int DISPLAY_WIDTH = 0x54b0;
  private static final int DISPLAY_HEIGHT = 0x54ba;
  private static final int DISPLAY_UNIT = 0x54b2;
  private static final int COLOUR = 0x55b0;
  private static final int MATRIX = 0x55b1;
  private static final int RANGE = 0x55b9;
  private static final int TRANSFER = 0x55ba;
  private static final int PRIMARIES = 0x55bb;
  private static final int PROJECTION = 0x7670;
  private static final int POSE_YAW = 0x7673;
  private static final int POSE_ROLL = 0x7675;
  private static final int AUDIO = 0xe1;
  private static final int SAMPLING_FREQUENCY = 0xb5;
  private static final int CHANNELS = 0x9f;
  private static final int BIT_DEPTH = 0x6264;

  private static final String AVC = "V_MPEG4/ISO/AVC";
  private static final int UNIT_ASPECT_RATIO = 3;
  private static final int UNIT_UNKNOWN = 4;
  private static final long OPUS_PRE_ROLL_NS = 80_000_000;

  private MatroskaTrackEntries() {}

  /** Returns the codec's name in Matroska, or null if the track cannot be stored. */
  static @Nullable String codecId(MediaTrack track) {
    String id =
        switch (track.codec()) {
          case H264 -> Coding.secondVideo(track) == null ? null : AVC;
          case OTHER ->
              track.tag().startsWith("mkv:") && track.kind() != MediaTrack.Kind.VIDEO
                  ? track.tag().substring("mkv:".length())
                  : null;
          case AAC -> "A_AAC";
          case MP2 -> "A_MPEG/L2";
          case MP3 -> "A_MPEG/L3";
          case AC3 -> "A_AC3";
          case EAC3 -> "A_EAC3";
          case OPUS -> "A_OPUS";
          case ALAW, MULAW -> "A_MS/ACM";
          case PCM_U8, PCM_S16LE, PCM_S24LE, PCM_S32LE -> "A_PCM/INT/LIT";
          case PCM_S16BE, PCM_S24BE, PCM_S32BE -> "A_PCM/INT/BIG";
          case PCM_F32LE -> "A_PCM/FLOAT/IEEE";
          case PCM_S8, PCM_F32BE -> null;
        };
    boolean named = track.codec() != TrackCodec.H264 && track.codec() != TrackCodec.OTHER;
    return named && !Coding.isCompleteAudio(track) ? null : id;
  }

  /** Writes track 1; the period is 0 unless the rate is steady. */
  static void writeVideo(ByteWriter tracks, Presentation presentation, long periodNs) {
    AvcRecord record = presentation.descriptions().get(0);
    Ebml.master(
        tracks,
        TRACK_ENTRY,
        out -> {
          writeCommon(out, 1, presentation.video, AVC, record.toBytes());
          if (periodNs > 0) {
            Ebml.unsigned(out, DEFAULT_DURATION, periodNs);
          }
          Ebml.master(out, VIDEO, video -> writePictures(video, record, presentation.display()));
        });
  }

  /** Writes another track, whose blocks are stamped {@code delayUs} later than they are heard. */
  static void write(ByteWriter tracks, int number, MediaTrack track, long delayUs, boolean first) {
    Ebml.master(
        tracks,
        TRACK_ENTRY,
        out -> {
          writeCommon(out, number, track, String.valueOf(codecId(track)), codecPrivate(track));
          if (!first || track.kind() != MediaTrack.Kind.AUDIO) {
            Ebml.unsigned(out, FLAG_DEFAULT, 0);
          }
          if (delayUs > 0) {
            Ebml.unsigned(out, CODEC_DELAY, 1000 * delayUs);
          }
          if (track.codec() == TrackCodec.OPUS) {
            Ebml.unsigned(out, SEEK_PRE_ROLL, OPUS_PRE_ROLL_NS);
          }
          AvcRecord record = Coding.secondVideo(track);
          if (record != null) {
            Ebml.master(out, VIDEO, video -> writePictures(video, record, DisplayData.NONE));
          } else if (track.kind() == MediaTrack.Kind.AUDIO && track.sampleRate() > 0) {
            Ebml.master(out, AUDIO, audio -> writeAudio(audio, track));
          }
        });
  }

  private static void writeCommon(
      ByteWriter out, int number, MediaTrack track, String codec, byte[] codecPrivate) {
    Ebml.unsigned(out, NUMBER, number);
    Ebml.unsigned(out, UID, number);
    int type =
        switch (track.kind()) {
          case VIDEO -> 1;
          case AUDIO -> 2;
          case SUBTITLES -> 0x11;
          case DATA -> 0x21;
        };
    Ebml.unsigned(out, TYPE, type);
    Ebml.unsigned(out, FLAG_LACING, 0);
    Ebml.text(out, LANGUAGE, track.language());
    Ebml.text(out, CODEC_ID, codec);
    if (codecPrivate.length > 0) {
      Ebml.binary(out, CODEC_PRIVATE, codecPrivate);
    }
  }

  private static byte[] codecPrivate(MediaTrack track) {
    return switch (track.codec()) {
      case H264, AAC, OTHER -> track.configuration();
      case OPUS -> Objects.requireNonNull(OpusSetup.of(track)).toHead();
      case ALAW, MULAW -> {
        ByteBuffer format = ByteBuffer.allocate(18).order(ByteOrder.LITTLE_ENDIAN); // WAVEFORMATEX
        format.putShort((short) (track.codec() == TrackCodec.ALAW ? 6 : 7));
        format.putShort((short) track.channels()).putInt(track.sampleRate());
        format.putInt(track.sampleRate() * track.channels()).putShort((short) track.channels());
        yield format.putShort((short) Byte.SIZE).array();
      }
      default -> new byte[0];
    };
  }

  private static void writeAudio(ByteWriter out, MediaTrack track) {
    Ebml.real(out, SAMPLING_FREQUENCY, track.sampleRate());
    Ebml.unsigned(out, CHANNELS, Math.max(1, track.channels()));
    if (Coding.isPlain(track)) {
      Ebml.unsigned(out, BIT_DEPTH, 8L * track.codec().bytesPerSample());
    }
  }

  private static void writePictures(ByteWriter out, AvcRecord record, DisplayData display) {
    DisplayData shown = record.complete(display);
    Ebml.unsigned(out, PIXEL_WIDTH, record.width);
    Ebml.unsigned(out, PIXEL_HEIGHT, record.height);
    if (shown.pixelWidth() != shown.pixelHeight()) {
      // As a ratio the shape stays exact, which it would not in whole pixels.
      long width = (long) record.width * shown.pixelWidth();
      long height = (long) record.height * shown.pixelHeight();
      long divisor = BigInteger.valueOf(width).gcd(BigInteger.valueOf(height)).longValue();
      Ebml.unsigned(out, DISPLAY_WIDTH, width / divisor);
      Ebml.unsigned(out, DISPLAY_HEIGHT, height / divisor);
      Ebml.unsigned(out, DISPLAY_UNIT, UNIT_ASPECT_RATIO);
    } else if (display.pixelWidth() == 0 && record.first.vui.sarWidth() == 0) {
      Ebml.unsigned(out, DISPLAY_UNIT, UNIT_UNKNOWN);
    }
    if (AvcRecord.statesColour(display)) {
      Ebml.master(
          out,
          COLOUR,
          colour -> {
            Ebml.unsigned(colour, MATRIX, shown.matrix());
            if (display.range() != DisplayData.Range.UNSTATED) {
              Ebml.unsigned(colour, RANGE, display.range() == DisplayData.Range.FULL ? 2 : 1);
            }
            Ebml.unsigned(colour, TRANSFER, shown.transfer());
            Ebml.unsigned(colour, PRIMARIES, shown.primaries());
          });
    }
    if (display.rotationDegrees() != 0 || display.isMirrored()) {
      // The yaw mirrors first; the roll is counter-clockwise.
      int roll = -display.rotationDegrees();
      Ebml.master(
          out,
          PROJECTION,
          pose -> {
            Ebml.real(pose, POSE_YAW, display.isMirrored() ? 180 : 0);
            Ebml.real(pose, POSE_ROLL, 180 - Math.floorMod(180 - roll, 360));
          });
    }
  }
}
