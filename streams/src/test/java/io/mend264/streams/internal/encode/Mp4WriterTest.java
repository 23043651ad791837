package io.mend264.streams.internal.encode;

import static io.mend264.codec.NalUnit.NO_TIMESTAMP;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.mend264.codec.DecodedPicture;
import io.mend264.core.Frame;
import io.mend264.core.Plane;
import io.mend264.core.Quality;
import io.mend264.core.Workers;
import io.mend264.streams.UnitSource;
import io.mend264.streams.track.DisplayData;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ForkJoinPool;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class Mp4WriterTest {
  private static final DisplayInfo FILM = new DisplayInfo(24000, 1001, 4, 3, true, 1);

  @TempDir Path folder;

  private Path write(
      String name, List<Frame> frames, DisplayInfo display, Workers workers, long... timesUs)
      throws IOException {
    Path file = folder.resolve(name);
    try (Mp4Writer writer = new Mp4Writer(file, display, DisplayData.NONE, workers)) {
      for (int i = 0; i < frames.size(); i++) {
        writer.write(frames.get(i), i < timesUs.length ? timesUs[i] : NO_TIMESTAMP);
      }
    }
    return file;
  }

  private List<String> probe(Path file, String entries) throws Exception {
    byte[] printed =
        Clips.run(
            folder, "ffprobe", "-v", "warning", "-show_entries", entries, "-of", "csv=p=0", file);
    return new String(printed, UTF_8).lines().filter(line -> !line.isBlank()).toList();
  }

  @Test
  void write_anyContentAndSize_keepsEveryPlaneAbove45Decibels() throws IOException {
    List<Frame> frames = new ArrayList<>(Clips.moving(90, 70, 5));
    frames.addAll(Clips.noise(33, 17, 3, false));
    frames.addAll(Clips.noise(64, 48, 3, true));
    frames.addAll(Clips.moving(1, 1, 2));
    frames.addAll(Clips.moving(90, 70, 2));
    Path file = write("mixed.mp4", frames, DisplayInfo.UNKNOWN, Workers.serial());

    List<DecodedPicture> pictures = Clips.decode(UnitSource.open(file));
    assertThat(pictures).hasSameSizeAs(frames);
    for (int i = 0; i < frames.size(); i++) {
      for (int p = 0; p < 3; p++) {
        Plane input = frames.get(i).planes().get(p);
        Plane output =
            pictures.get(i).frame().planes().get(p).crop(0, 0, input.width(), input.height());
        assertThat(Quality.psnr(input, output)).as("picture %d", i).isGreaterThan(45);
      }
    }
  }

  @Test
  void write_severalBands_givesTheSameBytesOnAnyWorkersAndOpensInFfmpeg() throws Exception {
    List<Frame> frames = Clips.moving(48, 400, 4);
    Path serial = write("serial.mp4", frames, FILM, Workers.serial());
    Path parallel = write("parallel.mp4", frames, FILM, Workers.of(ForkJoinPool.commonPool(), 3));
    assertThat(parallel).hasSameBinaryContentAs(serial);

    List<Frame> ours =
        Clips.decode(UnitSource.open(serial)).stream().map(DecodedPicture::frame).toList();
    assertThat(Clips.run(folder, "ffmpeg", "-v", "warning", "-i", serial, "-f", "rawvideo", "-"))
        .isEqualTo(Clips.i420(ours));
    assertThat(
            probe(
                serial,
                "stream=profile,sample_aspect_ratio,color_range,color_space,avg_frame_rate"))
        .containsExactly("Constrained Baseline,4:3,pc,bt709,24000/1001");
    assertThat(probe(serial, "stream_side_data=rotation:format_tags=creation_time")).isEmpty();
  }

  @Test
  void write_unevenMissingAndBackwardTimestamps_keepsTheSourceTiming() throws Exception {
    DisplayInfo display = new DisplayInfo(25, 1, 0, 0, false, 2);
    long[] timesUs = {5_000_000, 5_010_000, 5_500_000, NO_TIMESTAMP, 5_600_000, 0, 20_000};
    Path file = write("uneven.mp4", Clips.moving(32, 32, 7), display, Workers.serial(), timesUs);
    assertThat(probe(file, "packet=pts_time"))
        .containsExactly(
            "0.000000", "0.010000", "0.500000", "0.540000", "0.600000", "0.640000", "0.660000");
  }

  @Test
  void write_sizeChange_showsEachPictureAtItsSizeInFfmpeg() throws Exception {
    List<Frame> frames = new ArrayList<>(Clips.moving(48, 32, 2));
    frames.addAll(Clips.moving(64, 48, 1));
    frames.addAll(Clips.moving(48, 32, 1));
    Path file = write("sizes.mp4", frames, FILM, Workers.serial());
    assertThat(probe(file, "frame=width")).containsExactly("48", "48", "64", "48");
  }
}
