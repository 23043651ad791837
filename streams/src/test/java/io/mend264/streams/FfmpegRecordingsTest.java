package io.mend264.streams;

import static org.assertj.core.api.Assertions.assertThat;

import io.mend264.codec.UnusableStreamException;
import io.mend264.streams.fixtures.Blob;
import io.mend264.streams.fixtures.Clips;
import io.mend264.streams.fixtures.Ffmpeg;
import io.mend264.streams.fixtures.Tracks;
import io.mend264.streams.internal.sample.MediaSample;
import io.mend264.streams.internal.source.Recording;
import io.mend264.streams.track.DisplayData;
import io.mend264.streams.track.InputNote;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Recordings with real video and audio, which readers tell apart by parsing them. */
class FfmpegRecordingsTest {
  private static final String AUDIO = "-f lavfi -i anoisesrc=d=0.96:seed=1:a=0.2 -c:v copy ";
  private static final List<byte[]> SLICES = Tracks.of(Clips.reordered()).sliceBytes();
  private static final int MUTANTS = 20 * Integer.getInteger("mend264.mutants", 2);

  @TempDir Path folder;

  @BeforeEach
  void writeClip() throws IOException {
    Files.write(folder.resolve("in.mp4"), Clips.reordered());
  }

  private byte[] make(String options) throws Exception {
    Ffmpeg.run(folder, "-i in.mp4 " + options + " out");
    return Files.readAllBytes(folder.resolve("out"));
  }

  private static byte[] unfinished(byte[] movie) {
    return Arrays.copyOf(movie, Blob.indexOf(movie, "moov") - 4);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"-c copy -f mp4", AUDIO + "-c:a aac -f mp4", AUDIO + "-c:a pcm_s16le -f mov"})
  void read_indexListsOnlyTheFirstPictures_findsTheRestAndSaysSo(String options) throws Exception {
    byte[] file = make(options);

    Tracks tracks = Tracks.of(Blob.splice(file, Blob.indexOf(file, "stsz") + 15, 1, (byte) 7));

    assertThat(tracks.sliceBytes()).containsExactlyElementsOf(SLICES);
    assertThat(tracks.notes())
        .extracting(InputNote::kind)
        .containsExactly(InputNote.Kind.UNINDEXED);
  }

  @ParameterizedTest
  @ValueSource(strings = {"out", "in.mp4"})
  void read_unfinishedWithTwoVideoTracks_keepsTheFirstWhetherTheDonorHasBothOrOne(String donor)
      throws Exception {
    byte[] file =
        make(
            "-f lavfi -i testsrc=96x64:d=0.96 -map 0 -map 1 -c:v:0 copy -c:v:1 libx264 -pix_fmt yuv420p -threads 1 -f mp4");

    Tracks tracks = Tracks.of(unfinished(file), folder.resolve(donor));

    assertThat(tracks.sliceBytes()).containsExactlyElementsOf(SLICES);
    assertThat(tracks.notes()).anyMatch(note -> note.reason().contains("second video track"));
  }

  @Test
  void read_videoMovesToAnotherPidAndBack_followsItOnOneClock() throws Exception {
    byte[] first = make("-c copy -f mpegts");
    byte[] inserted = make("-c copy -f mpegts -mpegts_start_pid 0x200 -output_ts_offset 500");

    try (Recording recording = Recording.of(Tracks.open(Blob.join(first, inserted, first)))) {
      List<MediaSample> pictures = Tracks.read(recording).pictures();

      assertThat(pictures).hasSize(3 * Clips.PICTURES);
      assertThat(pictures.get(2 * Clips.PICTURES).presentationUs()).isEqualTo(1_920_000);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"mp4 -movflags write_colr", "matroska"})
  void display_statedByTheContainer_isExposed(String muxer) throws Exception {
    make(
        "-c copy -aspect 10:3 -color_range pc -colorspace bt2020nc -color_primaries bt709 -color_trc smpte2084"
            + " -metadata:s:v rotate=90 -metadata creation_time=2020-02-03T04:05:06Z -f "
            + muxer);

    try (UnitSource source = UnitSource.open(folder.resolve("out"))) {
      DisplayData display = source.display();

      assertThat(List.of(display.pixelWidth(), display.pixelHeight())).containsExactly(2, 1);
      assertThat(List.of(display.matrix(), display.primaries(), display.transfer()))
          .containsExactly(9, 1, 16);
      assertThat(display.range()).isEqualTo(DisplayData.Range.FULL);
      assertThat(display.creationTime()).contains(Instant.parse("2020-02-03T04:05:06Z"));
      assertThat(display.rotationDegrees()).isEqualTo(muxer.equals("matroska") ? 0 : 270);
      assertThat(display.edits()).isEmpty();
    }
  }

  @Test
  void display_cutWithoutEncoding_givesTheEdit() throws Exception {
    Ffmpeg.run(folder, "-ss 0.2 -i in.mp4 -c copy cut.mp4");

    try (UnitSource source = UnitSource.open(folder.resolve("cut.mp4"))) {
      assertThat(source.display().edits()).containsExactly(new DisplayData.Edit(0, 760_000));
    }
  }

  @Test
  void display_editListWithoutCompositionOffsets_hidesNothing() throws Exception {
    byte[] file = Clips.reordered();
    Path rebuilt =
        Files.write(
            folder.resolve("out"), Blob.splice(file, Blob.indexOf(file, "ctts"), 1, (byte) 'x'));

    try (UnitSource source = UnitSource.open(rebuilt)) {
      assertThat(source.display().edits()).isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "aac -f mp4",
        "aac -f mp4 -movflags frag_keyframe+empty_moov",
        "pcm_s16le -ar 8000 -f mov -movflags faststart",
        "libopus -f matroska",
        "aac -f mpegts -mpegts_flags latm",
        "ac3 -bsf:v h264_mp4toannexb -f vob",
        "aac -f flv",
        "mp2 -f avi"
      })
  void read_anyMutantWithAudio_endsWithBoundedTimedSamplesOrARefusal(String options)
      throws Exception {
    byte[] intact = make(AUDIO + "-c:a " + options);
    for (int seed = 0; seed < MUTANTS; seed++) {
      boolean lent = seed % 3 == 0;
      byte[] start = lent && options.equals("aac -f mp4") ? unfinished(intact) : intact;
      byte[] file = InputPropertiesTest.mutate(start, new Random(0x9e3779b97f4a7c15L * seed));
      try (Recording recording = Recording.of(Tracks.open(file))) {
        if (lent) {
          recording.lend(folder.resolve("out"));
        }
        Tracks tracks = Tracks.read(recording);

        assertThat(tracks.all().stream().mapToLong(MediaSample::size).sum())
            .as("seed %d", seed)
            .isLessThan(6L * intact.length);
        assertThat(tracks.slices())
            .as("seed %d", seed)
            .noneMatch(slice -> slice.presentationUs() == MediaSample.NO_TIME);
      } catch (UnusableStreamException refusal) {
        assertThat(refusal.getMessage()).isNotBlank().doesNotContain("\n");
      }
    }
  }
}
