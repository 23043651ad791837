package io.mend264.tools.internal.play;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.mend264.codec.DecoderOptions;
import io.mend264.codec.NalUnit;
import io.mend264.core.Concealers;
import io.mend264.core.Effort;
import io.mend264.core.TemporalMethod;
import io.mend264.streams.PictureImages;
import io.mend264.streams.UnitSource;
import io.mend264.streams.VideoReader;
import io.mend264.tools.Clip;
import java.awt.Color;
import java.awt.event.MouseEvent;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(60)
class PlaybackTest {
  private static final DecoderOptions NONE =
      DecoderOptions.defaults()
          .withConcealer(Concealers.named("none"))
          .withTemporal(TemporalMethod.OFF);

  private final Controls controls =
      new Controls(DecoderOptions.defaults().withEffort(Effort.REALTIME));
  @TempDir Path folder;
  private final List<Shot> shots = new ArrayList<>();

  /** Plays to the end, with a viewer who reacts to each picture. */
  private void play(UnitSource source, Consumer<Shot> viewer) throws Exception {
    Playback.Screen screen =
        new Playback.Screen() {
          @Override
          public void show(Shot shot) {
            shots.add(shot);
            viewer.accept(shot);
          }

          @Override
          public void showEnd() {
            controls.quit();
          }
        };
    try (Playback playback =
        new Playback(VideoReader.open(source, controls.options()), controls, screen)) {
      playback.play();
    }
  }

  private Path write(Clip clip) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    for (NalUnit unit : clip.units()) {
      bytes.writeBytes(new byte[] {0, 0, 0, 1});
      bytes.writeBytes(unit.toByteArray());
    }
    return Files.write(folder.resolve("clip.264"), bytes.toByteArray());
  }

  private static int[] pixels(BufferedImage image) {
    return image.getRGB(0, 0, 64, 48, null, 0, 64);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void play_methodSwitched_showsTheSamePictureAgainAsThatMethodDecodesIt(boolean file)
      throws Exception {
    Clip clip = Clip.small().lose(5, 1);
    play(
        file ? UnitSource.open(write(clip)) : UnitSource.of(clip.units()),
        shot -> {
          if (shots.size() == 7) {
            controls.switchTo(NONE);
          }
        });
    List<BufferedImage> expected = new ArrayList<>();
    try (VideoReader video = VideoReader.open(UnitSource.of(clip.units()), NONE)) {
      video.forEach(picture -> expected.add(PictureImages.toBufferedImage(picture)));
    }
    assertThat(shots).hasSize(9);
    assertThat(pixels(shots.get(6).image())).isNotEqualTo(pixels(expected.get(6)));
    assertThat(pixels(shots.get(7).image())).isEqualTo(pixels(expected.get(6)));
    assertThat(pixels(shots.get(8).image())).isEqualTo(pixels(expected.get(7)));
  }

  @Test
  void play_seekForwardAndBack_goesOnFromThere() throws Exception {
    play(
        UnitSource.open(write(Clip.small())),
        shot -> {
          if (shots.size() == 2) {
            controls.seek(5 * shot.timeUs() + 10);
          } else if (shots.size() == 4) {
            controls.seek(Long.MIN_VALUE);
          }
        });

    long periodUs = shots.get(1).timeUs();
    assertThat(shots)
        .extracting(shot -> Math.round((double) shot.timeUs() / periodUs))
        .containsExactly(0L, 1L, 5L, 6L, 0L, 1L, 2L, 3L, 4L, 5L, 6L, 7L);
  }

  @Test
  void seekBar_damagedFile_showsTheDamageAndSeeksWhereItIsClicked() throws Exception {
    DamageMap map = new DamageMap();
    try (VideoReader video =
        VideoReader.open(write(Clip.small().lose(5, 1)), DamageMap.scanning(NONE))) {
      map.setExtent(video.startUs(), video.durationUs());
      map.scan(video, () -> false);
    }
    List<Long> targets = new ArrayList<>();
    SeekBar bar = new SeekBar(map, targets::add);
    bar.setSize(800, 18);
    BufferedImage image = new BufferedImage(800, 18, BufferedImage.TYPE_INT_RGB);

    bar.paintComponent(image.getGraphics());
    bar.dispatchEvent(new MouseEvent(bar, MouseEvent.MOUSE_PRESSED, 0, 0, 200, 9, 1, false));

    assertThat(IntStream.of(450, 550, 650).mapToObj(x -> new Color(image.getRGB(x, 9))))
        .containsExactly(SeekBar.INTACT, SeekBar.DAMAGED, SeekBar.INHERITED);
    assertThat(targets).containsExactly(Math.round(map.durationUs() / 4.0));
    assertThat(map.nearestDamage(0, 1).orElseThrow())
        .isCloseTo(map.durationUs() * 5 / 8, within(10L));
  }

  @Test
  void await_stepWhilePaused_advancesOnceWithoutWaitingForTheClock() throws Exception {
    controls.step();
    controls.step();
    assertThat(controls.isPaused()).isTrue();
    assertThat(controls.await(false, System.nanoTime() + 3_600_000_000_000L))
        .isEqualTo(Controls.Action.ADVANCE);
  }
}
