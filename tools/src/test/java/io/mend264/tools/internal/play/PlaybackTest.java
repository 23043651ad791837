package io.mend264.tools.internal.play;

import static org.assertj.core.api.Assertions.assertThat;

import io.mend264.codec.DecoderOptions;
import io.mend264.core.Concealers;
import io.mend264.core.TemporalMethod;
import io.mend264.streams.PictureImages;
import io.mend264.streams.UnitSource;
import io.mend264.streams.VideoReader;
import io.mend264.tools.Clip;
import java.awt.image.BufferedImage;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class PlaybackTest {
  private static final DecoderOptions NONE =
      DecoderOptions.defaults()
          .withConcealer(Concealers.named("none"))
          .withTemporal(TemporalMethod.OFF);

  private final Controls controls = new Controls(DecoderOptions.defaults());
  private final List<Shot> shots = new ArrayList<>();

  /** Plays to the end, with a viewer who reacts to each picture. */
  private boolean play(Clip clip, Consumer<Shot> viewer) throws Exception {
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
    try (Playback playback = new Playback(UnitSource.of(clip.units()), controls, screen)) {
      return playback.play();
    }
  }

  private static int[] pixels(BufferedImage image) {
    return image.getRGB(0, 0, 64, 48, null, 0, 64);
  }

  @Test
  void play_methodSwitched_showsTheSamePictureAgainAsThatMethodDecodesIt() throws Exception {
    Clip clip = Clip.small().lose(5, 1);
    play(
        clip,
        shot -> {
          if (shots.size() == 7) {
            controls.switchTo(NONE);
          }
        });
    List<BufferedImage> expected = new ArrayList<>();
    try (VideoReader video = VideoReader.open(UnitSource.of(clip.units()), NONE)) {
      video.forEach(picture -> expected.add(PictureImages.toBufferedImage(picture)));
    }
    assertThat(shots).extracting(Shot::index).containsExactly(0L, 1L, 2L, 3L, 4L, 5L, 6L, 6L, 7L);
    assertThat(pixels(shots.get(6).image())).isNotEqualTo(pixels(expected.get(6)));
    assertThat(pixels(shots.get(7).image())).isEqualTo(pixels(expected.get(6)));
    assertThat(pixels(shots.get(8).image())).isEqualTo(pixels(expected.get(7)));
  }

  @Test
  void play_restart_endsThePass() throws Exception {
    assertThat(play(Clip.small(), shot -> controls.restart())).isTrue();
    assertThat(shots).hasSize(1);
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
