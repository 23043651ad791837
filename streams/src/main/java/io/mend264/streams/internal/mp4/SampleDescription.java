package io.mend264.streams.internal.mp4;

import static io.mend264.streams.internal.io.Bytes.u16;
import static io.mend264.streams.internal.io.Bytes.u32;
import static io.mend264.streams.internal.io.Bytes.u8;

import io.mend264.streams.internal.audio.AacConfig;
import io.mend264.streams.internal.audio.OpusPackets;
import io.mend264.streams.internal.audio.PcmFormats;
import io.mend264.streams.internal.io.Bytes;
import io.mend264.streams.internal.io.Refusals;
import io.mend264.streams.track.MediaTrack;
import io.mend264.streams.track.TrackCodec;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/**
 * What a sample entry says about a track that is not the decoded one.
 *
 * @param track the track as the entry describes it
 * @param packing how its chunks are stored
 */
record SampleDescription(MediaTrack track, Packing packing) {
  private static final int AUDIO_ENTRY_SIZE = 28;
  private static final int MAX_SIZE = 64 << 10;

  /** Reads an entry of a track with an id and a handler type. */
  static SampleDescription read(Box entry, int id, String handler) throws IOException {
    return switch (handler) {
      case "soun" -> readAudio(entry, id);
      case "vide" ->
          new SampleDescription(unread(entry, id, MediaTrack.Kind.VIDEO, handler), Packing.NONE);
      case "sbtl", "subt", "text", "subp", "clcp" ->
          new SampleDescription(
              unread(entry, id, MediaTrack.Kind.SUBTITLES, handler), Packing.NONE);
      default ->
          new SampleDescription(unread(entry, id, MediaTrack.Kind.DATA, handler), Packing.NONE);
    };
  }

  private static MediaTrack unread(Box entry, int id, MediaTrack.Kind kind, String handler)
      throws IOException {
    byte[] body = entry.bytes(MAX_SIZE);
    ByteBuffer whole = ByteBuffer.allocate(8 + body.length);
    whole
        .putInt(whole.capacity())
        .put(entry.type().getBytes(StandardCharsets.ISO_8859_1))
        .put(body);
    return MediaTrack.of(id, kind, TrackCodec.OTHER)
        .withTag("mp4:" + handler + ":" + entry.type(), name(entry.type()))
        .withConfiguration(whole.array());
  }

  /** Returns the usual name of the codec with a four-character code. */
  static String name(String code) {
    return switch (code) {
      case "avc1", "avc3" -> "H.264";
      case "hvc1", "hev1", "dvh1", "dvhe" -> Refusals.H265;
      case "vvc1", "vvi1" -> "H.266 (VVC)";
      case "av01" -> "AV1";
      case "vp09" -> "VP9";
      case "mp4v" -> "MPEG-4 Part 2 or older";
      case "jpeg", "mjpa" -> "Motion JPEG";
      case "apch", "apcn", "apcs", "apco", "ap4h" -> "ProRes";
      case "tmcd" -> "time code";
      case "tx3g", "text" -> "timed text";
      case "alac" -> "ALAC";
      case "fLaC" -> "FLAC";
      case "samr", "sawb" -> "AMR";
      case "ima4" -> "IMA ADPCM";
      default -> "of type '" + code + "'";
    };
  }

  private static SampleDescription readAudio(Box entry, int id) throws IOException {
    byte[] fields = Arrays.copyOf(entry.bytes(64), 64);
    // ISO's version 1 has no further fields, and QuickTime's has.
    boolean plain = u16(fields, 8) == 0 || entry.hasChildAt(AUDIO_ENTRY_SIZE);
    int version = plain ? 0 : u16(fields, 8);
    Box extensions = entry.after(AUDIO_ENTRY_SIZE + (version == 2 ? 36 : version == 1 ? 16 : 0));
    int channels = version == 2 ? u16(fields, 42) : u16(fields, 16);
    int rate =
        version == 2
            ? (int) Double.longBitsToDouble(Bytes.bigEndian(fields, 32, 8))
            : u16(fields, 24);
    long bits = version == 2 ? u32(fields, 48) : u16(fields, 18);
    byte[] stream = extension(extensions, "esds");
    TrackCodec codec =
        entry.type().equals("lpcm")
            ? flaggedPcm(bits, u32(fields, 52))
            : codec(entry.type(), bits, extensions, stream);
    MediaTrack track =
        codec == TrackCodec.OTHER
            ? unread(entry, id, MediaTrack.Kind.AUDIO, "soun")
            : MediaTrack.of(id, MediaTrack.Kind.AUDIO, codec);
    track = track.withAudio(Math.max(rate, 0), channels);
    if (codec == TrackCodec.AAC) {
      track = AacConfig.describe(track, descriptor(stream, 5));
    } else if (codec == TrackCodec.OPUS) {
      track =
          track
              .withConfiguration(OpusPackets.headOfBox(extension(extensions, "dOps")))
              .withAudio(OpusPackets.RATE, channels);
    }
    Packing packing = Packing.NONE;
    if (codec.bytesPerSample() > 0) {
      packing = new Packing(1, (long) codec.bytesPerSample() * channels);
    } else if (version == 1 && u32(fields, 28) > 0) {
      packing = new Packing(u32(fields, 28), u32(fields, 36) & 0xffffff);
    } else if (entry.type().equals("ima4")) {
      packing = new Packing(64, 34L * channels);
    }
    return new SampleDescription(track, packing);
  }

  /** Returns the body of an extension, which QuickTime keeps inside a {@code wave} box. */
  private static byte[] extension(Box extensions, String type) throws IOException {
    Box box = extensions.find(type);
    return (box.isEmpty() ? extensions.find("wave", type) : box).bytes(MAX_SIZE);
  }

  private static TrackCodec codec(String type, long bits, Box extensions, byte[] stream)
      throws IOException {
    byte[] order = extension(extensions, "enda");
    byte[] format = Arrays.copyOf(extension(extensions, "pcmC"), 6);
    boolean little = (order.length >= 2 && order[1] == 1) || (format[4] & 1) == 1;
    return switch (type) {
      case "mp4a" -> mpegCodec(descriptor(stream, 4));
      case ".mp3", "ms\0U" -> TrackCodec.MP3;
      case ".mp2", "ms\0P" -> TrackCodec.MP2;
      case "ac-3" -> TrackCodec.AC3;
      case "ec-3" -> TrackCodec.EAC3;
      case "Opus" -> TrackCodec.OPUS;
      case "alaw" -> TrackCodec.ALAW;
      case "ulaw" -> TrackCodec.MULAW;
      case "raw " -> PcmFormats.integer(bits, false);
      case "sowt", "twos" ->
          bits == 8 ? TrackCodec.PCM_S8 : PcmFormats.integer(bits, type.equals("sowt"));
      case "in24" -> PcmFormats.integer(24, little);
      case "in32" -> PcmFormats.integer(32, little);
      case "fl32" -> PcmFormats.floating(32, little);
      case "ipcm" -> PcmFormats.integer(format[5], little);
      case "fpcm" -> PcmFormats.floating(format[5], little);
      default -> TrackCodec.OTHER;
    };
  }

  private static TrackCodec flaggedPcm(long bits, long flags) {
    boolean little = (flags & 2) == 0;
    boolean signed = (flags & 4) != 0;
    if ((flags & 1) != 0) {
      return PcmFormats.floating(bits, little);
    }
    return bits == 8 && signed ? TrackCodec.PCM_S8 : PcmFormats.integer(bits, little);
  }

  private static TrackCodec mpegCodec(byte[] decoderConfig) {
    return switch (decoderConfig.length == 0 ? 0 : u8(decoderConfig, 0)) {
      case 0x40, 0x66, 0x67, 0x68 -> TrackCodec.AAC;
      case 0x69, 0x6b -> TrackCodec.MP3;
      case 0xa5 -> TrackCodec.AC3;
      default -> TrackCodec.OTHER;
    };
  }

  /**
   * Returns the body of a descriptor in an {@code esds} box, where tag 3 holds 4, and 4 holds 5.
   */
  private static byte[] descriptor(byte[] box, int wanted) {
    int at = 4;
    while (at + 2 < box.length) {
      int tag = u8(box, at++);
      int size = 0;
      boolean more = true;
      for (int i = 0; i < 4 && more && at < box.length; i++) {
        more = box[at] < 0;
        size = (size << 7) | (box[at++] & 0x7f);
      }
      if (tag == wanted) {
        return Arrays.copyOfRange(box, at, Math.min(at + size, box.length));
      }
      if (tag == 3 && at + 6 < box.length) {
        int flags = box[at + 2];
        at += (flags & 0x80) != 0 ? 5 : 3;
        at += ((flags & 0x40) != 0 ? 1 + u8(box, at) : 0) + ((flags & 0x20) != 0 ? 2 : 0);
      } else {
        at += tag == 4 ? 13 : size;
      }
    }
    return new byte[0];
  }
}
