package io.mend264.streams;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mend264.codec.DecodedPicture;
import io.mend264.codec.DecoderOptions;
import io.mend264.codec.NalUnit;
import io.mend264.core.Concealers;
import io.mend264.core.Effort;
import io.mend264.core.LossMap;
import io.mend264.streams.fixtures.Blob;
import io.mend264.streams.fixtures.Captures;
import io.mend264.streams.fixtures.Clips;
import io.mend264.streams.fixtures.FakeVideo;
import io.mend264.streams.fixtures.Ffmpeg;
import io.mend264.streams.fixtures.Units;
import io.mend264.streams.internal.raw.UnitShapes;
import io.mend264.streams.track.AudioSample;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds every seek to what reading the same file from its start gives. */
class VideoReaderSeekTest {
  private static final int PICTURES = 60;
  private static final int GOP = 10;
  private static final DecoderOptions OPTIONS =
      DecoderOptions.defaults()
          .withThreads(1)
          .withEffort(Effort.REALTIME)
          .withConcealer(Concealers.named("fast"));

  @TempDir static Path folder;

  private record Seen(long timeUs, String pixels, boolean damaged) {
    static Seen of(DecodedPicture picture) {
      try (picture) {
        return new Seen(
            picture.timestampUs(),
            Clips.md5(Clips.i420(List.of(picture))),
            picture.damage().isDamaged());
      }
    }
  }

  /** Returns a moving picture in three slices with AAC audio, at 25 pictures a second. */
  private static Path make(String name, String x264, String muxing) throws Exception {
    Ffmpeg.run(
        folder,
        "-f lavfi -i testsrc2=64x96:d=2.4,scroll=h=0.03:v=0.02 -f lavfi -i sine=r=16000:d=2.4"
            + " -c:a aac -c:v libx264 -threads 1 -x264-params keyint=10:scenecut=0:slices=3:"
            + (x264 + " " + muxing + " " + name));
    return folder.resolve(name);
  }

  private static List<Seen> assertSeeksAreExact(Path file) throws IOException {
    return assertSeeksAreExact(file, OPTIONS, 41, 30, 36, PICTURES - 1, 19, 0, 50, 50, 22);
  }

  /** Seeks back and forth, at pictures and between them, and returns all of the file's pictures. */
  private static List<Seen> assertSeeksAreExact(Path file, DecoderOptions options, int... targets)
      throws IOException {
    List<Seen> all = new ArrayList<>();
    List<AudioSample> audio = new ArrayList<>();
    try (VideoReader video = VideoReader.open(file, options)) {
      video.setAudioListener(audio::add);
      video.forEach(picture -> all.add(Seen.of(picture)));
    }
    try (VideoReader video = VideoReader.open(file, options)) {
      long lastUs = all.get(all.size() - 1).timeUs;
      assertThat(video.startUs()).isEqualTo(all.get(0).timeUs);
      assertThat(video.startUs() + video.durationUs()).isEqualTo(lastUs + 40_000);
      for (int at : targets) {
        boolean between = at % 2 == 1 && at + 1 < all.size();
        video.seek(between ? all.get(at + 1).timeUs - 1 : all.get(at).timeUs);
        for (Seen expected : all.subList(at, Math.min(at + 3, all.size()))) {
          assertThat(Seen.of(video.next())).as("after a seek to %d", at).isEqualTo(expected);
        }
      }
      long timeUs = all.get(31).timeUs;
      List<AudioSample> heard = new ArrayList<>();
      List<Seen> rest = new ArrayList<>();
      video.setAudioListener(heard::add);
      video.seek(timeUs);
      video.forEach(picture -> rest.add(Seen.of(picture)));
      audio.removeIf(sample -> sample.timestampUs() + sample.durationUs() <= timeUs);
      assertThat(rest).isEqualTo(all.subList(31, all.size()));
      assertThat(describe(heard)).isEqualTo(describe(audio));
    }
    return all;
  }

  private static List<List<Object>> describe(List<AudioSample> audio) {
    return audio.stream().map(s -> List.<Object>of(s.timestampUs() / 100, s.data())).toList();
  }

  @ParameterizedTest
  @CsvSource({
    "a.mp4, bframes=2, ''",
    "fragments.mp4, bframes=2, -movflags frag_keyframe+empty_moov",
    "a.mkv, bframes=2:open-gop=1, ''",
    "a.flv, bframes=2, ''",
    "a.avi, bframes=0, ''",
    "a.ts, bframes=2:open-gop=1:interlaced=1, ''",
    "a.vob, bframes=2, -c:a mp2 -ar 32000",
    "a.h264, bframes=2, ''",
    "refresh.h264, bframes=0:ref=1:intra-refresh=1, ''"
  })
  void seek_anyKindWholeOrWithAHole_givesWhatReadingFromTheStartGives(
      String name, String x264, String muxing) throws Exception {
    Path file = make(name, x264, muxing);
    assertThat(assertSeeksAreExact(file)).hasSize(PICTURES).noneMatch(Seen::damaged);

    byte[] bytes = Files.readAllBytes(file);
    Files.write(file, Blob.splice(bytes, bytes.length / 2, 1500, new byte[1500]));
    assertThat(assertSeeksAreExact(file)).anyMatch(Seen::damaged);
  }

  @Test
  void seek_mp4WithoutItsIndex_isExact() throws Exception {
    Path file = make("cut.mp4", "bframes=2:repeat-headers=1", "-an");
    byte[] bytes = Files.readAllBytes(file);
    Files.write(file, Arrays.copyOf(bytes, Blob.indexOf(bytes, "moov") - 4));

    assertThat(assertSeeksAreExact(file)).hasSize(PICTURES);
  }

  @Test
  void seek_capture_isExact() throws Exception {
    byte[] stream = Files.readAllBytes(make("sent.ts", "bframes=2", ""));
    List<byte[]> datagrams =
        IntStream.iterate(0, at -> at < stream.length, at -> at + 1316)
            .mapToObj(at -> Arrays.copyOfRange(stream, at, Math.min(at + 1316, stream.length)))
            .toList();
    Path file = Files.write(folder.resolve("a.pcap"), new Captures().pcap(datagrams));

    assertThat(assertSeeksAreExact(file)).hasSize(PICTURES);
  }

  /** The lost slice is the second of each picture at a place in its group, or all three. */
  @ParameterizedTest
  @CsvSource({"0, false, FULL", "0, false, REALTIME", "1, true, FULL", "2, true, REALTIME"})
  void seek_lossInEveryGroup_concealsAsReadingFromTheStartDoes(
      int place, boolean whole, Effort effort) throws Exception {
    List<byte[]> kept = new ArrayList<>();
    int slice = 0;
    for (NalUnit unit : Units.of(Files.readAllBytes(make("p.h264", "bframes=0", ""))).all()) {
      boolean lost = slice / 3 % GOP == place && (whole || slice % 3 == 1);
      if (!UnitShapes.isSlice(unit) || !lost) {
        kept.add(unit.toByteArray());
      }
      slice += UnitShapes.isSlice(unit) ? 1 : 0;
    }
    Path file = Files.write(folder.resolve("lossy.264"), FakeVideo.annexB(kept));

    assertThat(assertSeeksAreExact(file, OPTIONS.withEffort(effort), 41, 50, 30))
        .filteredOn(Seen::damaged)
        .hasSize(PICTURES / GOP);
  }

  @ParameterizedTest
  @ValueSource(strings = {"bframes=2", "bframes=2:open-gop=1", "bframes=0:ref=1:intra-refresh=1"})
  void seek_intactFile_decodesOnlyFromTheNearestEntryPoint(String x264) throws Exception {
    AtomicInteger decoded = new AtomicInteger();
    DecoderOptions counting =
        OPTIONS.withSimulatedLoss(
            (index, type, columns, rows) -> {
              decoded.incrementAndGet();
              return LossMap.of(columns, rows, address -> false);
            });
    try (VideoReader video = VideoReader.open(make("near.ts", x264, "-an"), counting)) {
      video.seek(video.startUs() + 55 * 40_000);
      video.seek(video.startUs() + 58 * 40_000);

      assertThat(decoded).hasValueBetween(9, 2 * GOP);
    }
  }

  @Test
  void seek_beyondEitherEnd_givesTheFirstOrLastPicture() throws IOException {
    Path file = Files.write(folder.resolve("clip"), Clips.reordered());
    try (VideoReader video = VideoReader.open(file)) {
      assertThat(video.durationUs()).isEqualTo(960_000);

      video.seek(Long.MAX_VALUE);
      assertThat(video.next().timestampUs()).isEqualTo(920_000);
      assertThat(video.next()).isNull();
      video.seek(Long.MAX_VALUE);
      assertThat(video.next().timestampUs()).isEqualTo(920_000);
      video.seek(Long.MIN_VALUE);
      assertThat(video.next().timestampUs()).isZero();
    }
  }

  @Test
  void seek_pipe_isRefused() throws IOException {
    UnitSource pipe = UnitSource.open(new ByteArrayInputStream(Clips.lowDelay()));
    try (VideoReader video = VideoReader.open(pipe, OPTIONS)) {
      assertThat(video.isSeekable()).isFalse();
      assertThatThrownBy(() -> video.seek(0)).isInstanceOf(UnsupportedOperationException.class);
    }
  }
}
