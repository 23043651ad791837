package io.mend264.streams.internal.source;

import io.mend264.codec.UnusableStreamException;
import io.mend264.streams.internal.io.ByteInput;
import io.mend264.streams.internal.rtp.SessionDescription;
import java.util.Arrays;

/** Names the files that people open by mistake. */
final class ForeignFiles {
  /** Each row has an offset, the bytes there and the name. The first that matches wins. */
  private static final Kind[] CONTAINERS = {
    new Kind(0, "0&\262u\216f", "an ASF or WMV file"), new Kind(0, "\6\16+4\2\5", "an MXF file"),
  };

  private static final Kind[] OTHERS = {
    new Kind(0, "\211PNG", "a PNG image"),
    new Kind(0, "\377\330\377", "a JPEG image or Motion JPEG"),
    new Kind(0, "GIF8", "a GIF image"),
    new Kind(8, "WEBP", "a WebP image"),
    new Kind(8, "WAVE", "WAV audio"),
    new Kind(0, "ID3", "MP3 audio"),
    new Kind(0, "fLaC", "FLAC audio"),
    new Kind(0, "OggS", "an Ogg file"),
    new Kind(0, "DKIF", "an IVF file of VP8, VP9 or AV1"),
    new Kind(0, "YUV4MPEG2", "uncompressed Y4M video"),
    new Kind(0, "%PDF", "a PDF document"),
    new Kind(0, "PK\3\4", "a ZIP archive"),
    new Kind(0, "\37\213\10", "a gzip archive"),
    new Kind(0, "\177ELF", "a program"),
    new Kind(0, "#EXTM3U", "a playlist"),
    new Kind(0, "version https://git-lfs", "a Git LFS pointer"),
  };

  private record Kind(int offset, String magic, String name) {}

  private ForeignFiles() {}

  /** Throws for a container that may hold H.264 but is not read here. */
  static void refuseContainers(ByteInput input) {
    for (Kind kind : CONTAINERS) {
      if (input.hasTag(kind.offset, kind.magic)) {
        throw new UnusableStreamException(
            "the input is "
                + kind.name
                + ", which is not supported; copy its video out with"
                + " 'ffmpeg -i IN -c:v copy -an -f h264 OUT.264'");
      }
    }
  }

  /** Throws if the next {@code probe} bytes are a known kind of file, or text. */
  static void refuseOthers(ByteInput input, int probe) {
    for (Kind kind : OTHERS) {
      if (input.hasTag(kind.offset, kind.magic)) {
        throw notVideo(kind.name);
      }
    }
    int length = Math.min(probe, SessionDescription.MAX_SIZE);
    byte[] head = Arrays.copyOfRange(input.array(), input.start(), input.start() + length);
    if (isText(head)) {
      throw SessionDescription.looksLike(head)
          ? new UnusableStreamException(
              "the input is an SDP description of live video; give its path as the place to listen")
          : notVideo("text");
    }
  }

  private static boolean isText(byte[] bytes) {
    int plain = 0;
    for (byte value : bytes) {
      if (value >= 0 && value < '\t') {
        return false;
      }
      plain += value > 0 ? 1 : 0;
    }
    return plain > bytes.length / 2;
  }

  private static UnusableStreamException notVideo(String name) {
    return new UnusableStreamException(
        "the input is " + name + ", not H.264 video; check that it is the right file");
  }
}
