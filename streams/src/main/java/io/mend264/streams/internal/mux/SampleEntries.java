package io.mend264.streams.internal.mux;

import io.mend264.streams.internal.mux.TimedPacket.SamplePacket;
import io.mend264.streams.track.DisplayData;
import io.mend264.streams.track.MediaTrack;
import io.mend264.streams.track.TrackCodec;
import java.util.Objects;

/**
 * Writes the sample descriptions of MP4 and QuickTime. PCM and G.711 get QuickTime's in both, as in
 * the MP4 files of cameras; few players know the {@code ipcm} of ISO/IEC 23003-5.
 */
final class SampleEntries {
  private static final int LEAST_ENTRY_BYTES = 16;
  private static final int DPI = 72 << 16;
  private static final int MPEG4_AUDIO = 0x40;
  private static final int MPEG2_AUDIO = 0x69;
  private static final int MPEG1_AUDIO = 0x6b;

  private SampleEntries() {}

  static boolean canDescribe(MediaTrack track) {
    return Coding.isCompleteAudio(track) || isCopied(track) || Coding.secondVideo(track) != null;
  }

  private static boolean isCopied(MediaTrack track) {
    return track.codec() == TrackCodec.OTHER
        && track.tag().matches("mp4:[ -~]{4}:.*")
        && !track.tag().startsWith("mp4:hint") // hints point into the other tracks' bytes
        && track.configuration().length >= LEAST_ENTRY_BYTES;
  }

  /** Returns the description of H.264 with a given {@code avcC}. */
  static byte[] video(AvcRecord record, byte[] avcC, DisplayData display, boolean quickTime) {
    ByteWriter out = new ByteWriter();
    DisplayData shown = record.complete(display);
    Boxes.box(
        out,
        "avc1",
        () -> {
          out.zeros(6).u16(1).zeros(16).u16(record.width).u16(record.height).u32(DPI).u32(DPI);
          out.u32(0).u16(1).zeros(32).u16(24).u16(-1);
          Boxes.box(out, "avcC", () -> out.bytes(avcC));
          if (AvcRecord.statesColour(display)) {
            writeColour(out, shown, quickTime);
          }
          if (display.pixelWidth() > 0 || shown.pixelWidth() != shown.pixelHeight()) {
            Boxes.box(out, "pasp", () -> out.u32(shown.pixelWidth()).u32(shown.pixelHeight()));
          }
        });
    return out.toArray();
  }

  /** QuickTime's own form has no range. */
  private static void writeColour(ByteWriter out, DisplayData shown, boolean quickTime) {
    boolean full = shown.range() == DisplayData.Range.FULL;
    boolean ranged = full || !quickTime;
    Boxes.box(
        out,
        "colr",
        () -> {
          out.text(ranged ? "nclx" : "nclc").u16(shown.primaries()).u16(shown.transfer());
          out.u16(shown.matrix()).number(full ? 0x80 : 0, ranged ? 1 : 0);
        });
  }

  /** Returns the description of a sample whose track {@link #canDescribe} accepts. */
  static byte[] of(SamplePacket sample, boolean quickTime) {
    MediaTrack track = sample.track();
    AvcRecord video = Coding.secondVideo(track);
    if (video != null) {
      return video(video, track.configuration(), DisplayData.NONE, quickTime);
    }
    ByteWriter out = new ByteWriter();
    switch (track.codec()) {
      case OTHER -> {
        out.bytes(track.configuration());
        out.set(0, out.size(), 4);
        out.set(14, 1, 2); // data_reference_index
      }
      case AAC -> {
        if (quickTime) {
          writeQuickTimeAac(out, track);
        } else {
          audio(out, "mp4a", track, () -> writeStreamDescriptor(out, track));
        }
      }
      case MP2, MP3 -> {
        if (quickTime) {
          audio(out, track.codec() == TrackCodec.MP2 ? ".mp2" : ".mp3", track, () -> {});
        } else {
          audio(out, "mp4a", track, () -> writeStreamDescriptor(out, track));
        }
      }
      case AC3 -> audio(out, "ac-3", track, () -> DolbyBoxes.writeAc3(out, sample.data()));
      case EAC3 ->
          audio(
              out,
              "ec-3",
              track,
              () -> DolbyBoxes.writeEac3(out, sample.data(), track.sampleRate()));
      case OPUS -> {
        OpusSetup setup = Objects.requireNonNull(OpusSetup.of(track));
        MediaTrack decoded = track.withAudio(OpusSetup.RATE, setup.channels());
        audio(out, "Opus", decoded, () -> Boxes.box(out, "dOps", () -> out.bytes(setup.toBox())));
      }
      default -> writePlain(out, track);
    }
    return out.toArray();
  }

  private static void audio(ByteWriter out, String type, MediaTrack track, Runnable rest) {
    int bits = type.equals("raw ") || track.codec() == TrackCodec.PCM_S8 ? 8 : 16;
    Boxes.box(
        out,
        type,
        () -> {
          out.zeros(6).u16(1).zeros(8).u16(track.channels()).u16(bits).u32(0);
          out.u16(track.sampleRate() > 0xffff ? 0 : track.sampleRate()).u16(0);
          rest.run();
        });
  }

  private static void writeQuickTimeAac(ByteWriter out, MediaTrack track) {
    Runnable wave =
        () -> {
          Boxes.box(out, "frma", () -> out.text("mp4a"));
          Boxes.box(out, "mp4a", () -> out.u32(0));
          writeStreamDescriptor(out, track);
          out.u32(8).u32(0); // the terminating atom
        };
    audio(out, "mp4a", track, () -> Boxes.box(out.u32(1024).u32(0).u32(0).u32(2), "wave", wave));
    out.set(16, 1, 2); // version
    out.set(28, -2, 2); // compressed at a variable rate
  }

  private static void writeStreamDescriptor(ByteWriter out, MediaTrack track) {
    boolean aac = track.codec() == TrackCodec.AAC;
    int type = aac ? MPEG4_AUDIO : track.sampleRate() < 32_000 ? MPEG2_AUDIO : MPEG1_AUDIO;
    ByteWriter decoder = new ByteWriter().u8(type).u8(0x15).zeros(11); // an audio stream
    if (aac) {
      writeDescriptor(decoder, 5, new ByteWriter().bytes(track.configuration()));
    }
    ByteWriter stream = new ByteWriter().zeros(3);
    writeDescriptor(stream, 4, decoder);
    writeDescriptor(stream, 6, new ByteWriter().u8(2));
    Boxes.fullBox(out, "esds", 0, 0, () -> writeDescriptor(out, 3, stream));
  }

  private static void writeDescriptor(ByteWriter out, int tag, ByteWriter contents) {
    int size = contents.size();
    out.u8(tag).u8(0x80 | size >> 21).u8(0x80 | size >> 14).u8(0x80 | size >> 7).u8(size & 0x7f);
    out.bytes(contents.view());
  }

  private static void writePlain(ByteWriter out, MediaTrack track) {
    String type =
        switch (track.codec()) {
          case ALAW -> "alaw";
          case MULAW -> "ulaw";
          case PCM_U8 -> "raw ";
          case PCM_S8, PCM_S16BE -> "twos";
          case PCM_S16LE -> "sowt";
          default -> "lpcm";
        };
    boolean companded = type.endsWith("law");
    if (!type.equals("lpcm") && track.sampleRate() <= 0xffff) {
      audio(out, type, track, () -> {});
      return;
    }
    String name = track.codec().name();
    int bytes = track.codec().bytesPerSample();
    int kind = name.startsWith("PCM_F") ? 1 : name.startsWith("PCM_S") ? 4 : 0;
    int flags = companded ? 0 : kind | (name.endsWith("BE") ? 2 : 0) | 8; // packed
    Boxes.box(
        out,
        companded ? type : "lpcm",
        () -> {
          // Version 2, whose older fields hold constants.
          out.zeros(6).u16(1).u16(2).zeros(6).u16(3).u16(16).u16(-2).u16(0).u32(0x10000).u32(72);
          out.number(Double.doubleToLongBits(track.sampleRate()), 8).u32(track.channels());
          out.u32(0x7f00_0000).u32(8L * bytes).u32(flags);
          out.u32((long) bytes * track.channels()).u32(1);
        });
  }
}
