package io.mend264.streams.internal.encode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.mend264.codec.NalUnit;
import io.mend264.codec.internal.syntax.Marking;
import io.mend264.codec.internal.syntax.Rbsp;
import io.mend264.codec.internal.syntax.Sps;
import io.mend264.core.Frame;
import io.mend264.core.SampleFrame;
import io.mend264.core.SamplePlane;
import io.mend264.core.Workers;
import io.mend264.streams.UnitSource;
import io.mend264.streams.fixtures.Ffmpeg;
import io.mend264.streams.internal.encode.SpanEncoder.Coded;
import io.mend264.streams.internal.raw.AnnexBWriter;
import io.mend264.streams.internal.raw.UnitShapes;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The sequence parameter sets are x264's, and FFmpeg is the oracle. */
class SpanEncoderTest {
  @TempDir Path folder;

  private Sps sequenceOf(String pixels, String options, String size) throws Exception {
    Ffmpeg.run(
        folder,
        "-f lavfi -i color=s=%s,format=%s -frames:v 1 -c:v libx264 -x264-params %s donor.264"
            .formatted(size, pixels, options));
    return firstSequence(folder.resolve("donor.264"));
  }

  private static Sps firstSequence(Path file) throws IOException {
    try (UnitSource source = UnitSource.open(file)) {
      NalUnit unit = source.next();
      while (unit.type() != UnitShapes.SPS) {
        unit = source.next();
      }
      return new Sps(new Rbsp().load(unit));
    }
  }

  /** Deep samples get low bits of their own, and chroma is taken from luma-sized planes. */
  private static List<SampleFrame> clip(Sps sps, List<Frame> frames, int width, int height) {
    List<SampleFrame> clip = new ArrayList<>();
    for (Frame frame : frames) {
      SampleFrame samples =
          SampleFrame.allocate(width, height, sps.chroma, sps.lumaDepth, sps.chromaDepth);
      for (int p = 0; p < 3; p++) {
        SamplePlane plane = samples.planes().get(p);
        int extra = plane.bitDepth() - 8;
        for (int y = 0; y < plane.height(); y++) {
          for (int x = 0; x < plane.width(); x++) {
            int value = frame.luma().get(p == 1 ? width - 1 - x : x, y) ^ (p == 2 ? 255 : 0);
            boolean grey = p > 0 && sps.chromaFormatIdc == 0;
            plane.set(x, y, grey ? 128 << extra : value << extra | (x * y) % (1 << extra));
          }
        }
      }
      clip.add(samples);
    }
    return clip;
  }

  private static List<Coded> encode(
      SpanEncoder encoder, List<SampleFrame> clip, int qp, String order, Workers workers) {
    List<Coded> coded = new ArrayList<>();
    for (int i = 0; i < clip.size(); i++) {
      int top = 2 * i + (order.endsWith("bff") ? 1 : 0);
      int bottom = 2 * i + (order.endsWith("tff") ? 1 : 0);
      boolean fields = order.startsWith("fields") || (order.startsWith("mixed") && i % 2 == 1);
      Slot slot = new Slot(i == 0, 3, true, i, top, bottom, Marking.SLIDING_WINDOW, fields);
      coded.add(encoder.encode(clip.get(i), slot, i == 0 ? null : coded.get(i - 1), qp, workers));
    }
    return coded;
  }

  private static void append(ByteArrayOutputStream out, SampleFrame frame, int planes) {
    for (SamplePlane plane : frame.planes().subList(0, planes)) {
      for (int y = 0; y < plane.height(); y++) {
        for (int x = 0; x < plane.width(); x++) {
          out.write(plane.get(x, y));
          if (plane.isWide()) {
            out.write(plane.get(x, y) >> 8);
          }
        }
      }
    }
  }

  private void assertFfmpegAgrees(Sps sps, SpanEncoder encoder, List<Coded> coded)
      throws Exception {
    Path file = folder.resolve("coded.264");
    int planes = sps.chromaFormatIdc == 0 ? 1 : 3;
    ByteArrayOutputStream expected = new ByteArrayOutputStream();
    try (AnnexBWriter out = new AnnexBWriter(Files.newOutputStream(file))) {
      out.write(sps.unit());
      out.write(encoder.pps());
      for (Coded picture : coded) {
        for (NalUnit slice : picture.slices()) {
          out.write(slice);
        }
        append(expected, picture.reconstruction(), planes);
      }
    }
    String filter = planes == 1 ? "extractplanes=y,setpts=N/TB" : "setpts=N/TB";
    byte[] decoded =
        Clips.run(
            folder,
            "ffmpeg",
            "-v",
            "error",
            "-f",
            "h264",
            "-i",
            file,
            "-vf",
            filter,
            "-vsync",
            "0",
            "-f",
            "rawvideo",
            "-");
    assertThat(Arrays.mismatch(decoded, expected.toByteArray())).isEqualTo(-1);
  }

  @ParameterizedTest
  @CsvSource({
    "yuv420p, ref=3, true, frames",
    "yuv420p, ref=3, false, frames",
    "yuv420p, cabac=0:8x8dct=0:bframes=0:weightp=0, false, frames",
    "yuv420p, 8x8dct=0, true, frames",
    "yuv420p10le, ref=3, true, frames",
    "yuv422p, ref=3, false, frames",
    "yuv422p10le, ref=3, true, frames",
    "yuv422p10le, tff=1, true, mixed tff",
    "yuv444p, ref=3, true, frames",
    "yuv444p10le, tff=1, false, mixed tff",
    "yuv444p, tff=1, true, fields bff",
    "gray10le, ref=3, true, frames",
    "gray, ref=3, false, frames",
    "yuv420p, tff=1, true, pairs tff",
    "yuv420p, tff=1, false, pairs bff",
    "yuv420p, tff=1, true, fields tff",
    "yuv420p, tff=1, false, fields bff",
    "yuv420p, tff=1:bframes=0:ref=1, true, fields tff",
    "yuv420p, tff=1, true, mixed bff",
  })
  void encode_anyFormat_equalsFfmpeg(String pixels, String options, boolean cabac, String order)
      throws Exception {
    Sps sps = sequenceOf(pixels, options, "90x72");
    SpanEncoder encoder = new SpanEncoder(sps, 7, cabac);
    List<SampleFrame> clip = clip(sps, Clips.moving(90, 72, 5), 90, 72);
    List<SampleFrame> noise = clip(sps, Clips.noise(90, 72, 2, false), 90, 72);
    List<Coded> fine = encode(encoder, clip, 18, order, Workers.serial());
    List<Coded> all = new ArrayList<>(fine);
    all.addAll(encode(encoder, clip, 34, order, Workers.serial()));
    all.addAll(encode(encoder, noise, 24, order, Workers.serial()));
    all.addAll(encode(encoder, noise, 1, order, Workers.serial()));
    assertFfmpegAgrees(sps, encoder, all);
    // The loop filter spoils a few samples of the first picture, beside the box's sharp edges.
    assertThat(fine.subList(1, 5))
        .allMatch(picture -> picture.meanSquaredError() < 2.6, "above 44 dB");
  }

  @ParameterizedTest
  @CsvSource({"ref=3, frames", "tff=1, mixed tff"})
  void encode_severalBands_givesTheSameBytesOnAnyWorkersAndAfterAnyPictures(
      String options, String order) throws Exception {
    Sps sps = sequenceOf("yuv420p", options, "48x512");
    List<SampleFrame> clip = clip(sps, Clips.moving(48, 512, 4), 48, 512);
    SpanEncoder encoder = new SpanEncoder(sps, 1, true);
    List<Coded> serial = encode(encoder, clip, 30, order, Workers.serial());
    List<Coded> again = encode(encoder, clip, 30, order, Workers.of(ForkJoinPool.commonPool(), 3));
    assertThat(serial.get(3).slices()).hasSize(4);
    assertThat(bytesOf(again)).isEqualTo(bytesOf(serial));
    assertFfmpegAgrees(sps, encoder, serial);
  }

  /** These have what x264 cannot make: scaling lists, 14 bits, separate planes, other counts. */
  @Test
  void encode_underEachSequenceOfTheCorpus_equalsOurDecoder() throws Exception {
    String corpus = System.getProperty("mend264.corpus", "");
    assumeTrue(!corpus.isEmpty() && Files.isDirectory(Path.of(corpus, "clean")));
    Set<String> seen = new HashSet<>();
    List<Path> files;
    try (Stream<Path> all = Files.walk(Path.of(corpus, "clean"), 2)) {
      files =
          all.filter(
                  f -> Files.isRegularFile(f) && !f.toString().matches(".*(\\.tsv|/pictures/.*)"))
              .sorted()
              .toList();
    }
    for (Path file : files) {
      Sps sps = firstSequence(file);
      String kind =
          List.of(
                  sps.chroma,
                  sps.lumaDepth,
                  sps.chromaDepth,
                  sps.separatePlanes,
                  sps.lossless,
                  sps.mbaff,
                  sps.frameMbsOnly,
                  sps.poc.type,
                  sps.hasScalingMatrix(),
                  sps.crop.left() > 0)
              .toString();
      if (sps.macroblocks() <= 432 && sps.maxNumRefFrames > 0 && seen.add(kind)) {
        assertOurDecoderAgrees(file, sps, seen.size() % 2 == 0 && sps.profileIdc >= 100);
      }
    }
    assertThat(seen).hasSizeGreaterThan(10);
  }

  private static void assertOurDecoderAgrees(Path file, Sps sps, boolean cabac) throws IOException {
    int width = 16 * sps.widthInMbs - sps.crop.left() - sps.crop.right();
    int height = 16 * sps.heightInMbs - sps.crop.top() - sps.crop.bottom();
    SpanEncoder encoder = new SpanEncoder(sps, 200, cabac);
    List<SampleFrame> clip = clip(sps, Clips.moving(width, height, 2), width, height);
    List<Coded> coded =
        encode(encoder, clip, 26, sps.frameMbsOnly ? "frames" : "mixed tff", Workers.serial());
    List<NalUnit> units = new ArrayList<>(List.of(sps.unit(), encoder.pps()));
    ByteArrayOutputStream expected = new ByteArrayOutputStream();
    for (Coded picture : coded) {
      units.addAll(picture.slices());
      append(expected, picture.reconstruction(), 3);
      assertThat(picture.meanSquaredError()).as("%s", file).isLessThan(16);
    }
    ByteArrayOutputStream decoded = new ByteArrayOutputStream();
    Clips.decode(UnitSource.of(units)).forEach(picture -> append(decoded, picture.samples(), 3));
    assertThat(Arrays.mismatch(decoded.toByteArray(), expected.toByteArray()))
        .as("%s", file)
        .isEqualTo(-1);
  }

  @Test
  void favoursFields_onlyIfTheFieldsShowDifferentMoments() {
    List<Frame> frames = Clips.moving(64, 48, 6);
    SampleFrame picture = SampleFrame.of(frames.get(0));
    assertThat(SpanEncoder.favoursFields(picture)).isFalse();
    SampleFrame.of(frames.get(5)).luma().field(1).copyTo(picture.luma().field(1));
    assertThat(SpanEncoder.favoursFields(picture)).isTrue();
  }

  private static List<ByteBuffer> bytesOf(List<Coded> coded) {
    return coded.stream().flatMap(each -> each.slices().stream()).map(NalUnit::bytes).toList();
  }
}
