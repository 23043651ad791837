package io.mend264.streams.internal.avi;

import io.mend264.streams.internal.audio.AacConfig;
import io.mend264.streams.internal.audio.WaveFormat;
import io.mend264.streams.internal.io.Bytes;
import io.mend264.streams.internal.io.MediaClock;
import io.mend264.streams.internal.io.Refusals;
import io.mend264.streams.internal.raw.AvcConfig;
import io.mend264.streams.internal.sample.MediaSample;
import io.mend264.streams.track.DisplayData;
import io.mend264.streams.track.MediaTrack;
import io.mend264.streams.track.TrackCodec;
import java.util.Arrays;
import java.util.Locale;

/** One stream of an AVI file: what its headers say, and the clock that its chunks drive. */
final class AviStream {
  static final int BITMAP_HEADER = 40;

  final int number;
  byte[] header = new byte[0];
  byte[] format = new byte[0];
  byte[] properties = new byte[0];
  byte[] superIndex = new byte[0];

  AviStream(int number) {
    this.number = number;
  }

  static long field(byte[] data, int at, int size) {
    return at + size <= data.length ? Bytes.littleEndian(data, at, size) : 0;
  }

  private static String code(byte[] data, int at) {
    return at + 4 <= data.length ? Bytes.text(data, at, 4) : "";
  }

  boolean isVideo() {
    return code(header, 0).equals("vids");
  }

  boolean isAudio() {
    return code(header, 0).equals("auds");
  }

  /** Returns the name of a video stream's codec. Cameras give H.264 many codes. */
  String videoName() {
    String code = code(format, 16).toUpperCase(Locale.ROOT);
    if (code.matches(".264|264.|AVC1|DAVC|VSSH|SMV2|GAVC|UMSV|TSHD|INMC")
        || AvcConfig.parse(record()).hasSps()) {
      return "H.264";
    }
    return switch (code) {
      case "HEVC", "H265", "X265", "HEV1", "HVC1" -> Refusals.H265;
      case "XVID", "DIVX", "DX50", "FMP4", "MP4V" -> "MPEG-4 Part 2";
      case "MJPG" -> "Motion JPEG";
      case "", "\0\0\0\0" -> "uncompressed";
      default -> "of type '" + code + "'";
    };
  }

  /** Returns the parameter sets after a video stream's bitmap header, in either form. */
  byte[] record() {
    return Arrays.copyOfRange(format, Math.min(BITMAP_HEADER, format.length), format.length);
  }

  long rate() {
    return field(header, 24, 4);
  }

  long scale() {
    return field(header, 20, 4);
  }

  /** Returns the number of pictures that the header promises. */
  long length() {
    return field(header, 32, 4);
  }

  /** Returns how far a chunk of a size moves the clock: in bytes, blocks or pictures. */
  long ticksOf(long size) {
    if (!isAudio()) {
      return 1;
    }
    long block = field(format, 12, 2);
    return field(header, 44, 4) > 0 ? size : block > 4 ? (size + block - 1) / block : 1;
  }

  /** Returns the time after so many ticks, or no time if the header gives no rate. */
  long timeUs(long ticks) {
    if (rate() == 0 || scale() == 0) {
      return MediaSample.NO_TIME;
    }
    long block = field(format, 12, 2) > 0 ? field(format, 12, 2) : field(header, 44, 4);
    double units = isAudio() && field(header, 44, 4) > 0 ? (double) ticks / block : (double) ticks;
    return MediaClock.toMicroseconds((field(header, 28, 4) + units) * scale() / rate());
  }

  /** Returns the pixel shape that OpenDML's video properties give. */
  DisplayData display() {
    long frameHeight = field(properties, 20, 2);
    long frameWidth = field(properties, 22, 2);
    return DisplayData.NONE.withPixelShape(
        (int) (frameWidth * field(properties, 28, 2)),
        (int) (frameHeight * field(properties, 24, 2)));
  }

  /** Returns the stream as a track that is passed on. */
  MediaTrack track() {
    if (!isAudio()) {
      MediaTrack.Kind kind =
          isVideo()
              ? MediaTrack.Kind.VIDEO
              : code(header, 0).equals("txts") ? MediaTrack.Kind.SUBTITLES : MediaTrack.Kind.DATA;
      return MediaTrack.of(number, kind, TrackCodec.OTHER)
          .withTag("avi:" + field(format, 16, 4), isVideo() ? videoName() : "text or data")
          .withConfiguration(format);
    }
    WaveFormat wave = WaveFormat.parse(format);
    MediaTrack track =
        MediaTrack.of(number, MediaTrack.Kind.AUDIO, wave.codec())
            .withAudio(wave.sampleRate(), wave.channels())
            .withTimescale(wave.sampleRate());
    int size = (int) Math.min(field(format, 16, 2), format.length - WaveFormat.SIZE);
    return switch (wave.codec()) {
      case AAC ->
          AacConfig.describe(
              track,
              size >= 2
                  ? Arrays.copyOfRange(format, WaveFormat.SIZE, WaveFormat.SIZE + size)
                  : AacConfig.lowComplexity(wave.sampleRate(), wave.channels()));
      case OTHER ->
          track
              .withTag(
                  "avi:" + wave.tag(),
                  wave.tag() == 2 || wave.tag() == 0x11
                      ? "ADPCM"
                      : "WAVE format 0x%04x".formatted(wave.tag()))
              .withConfiguration(format);
      default -> track;
    };
  }
}
