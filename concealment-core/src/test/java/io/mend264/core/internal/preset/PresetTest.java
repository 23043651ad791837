package io.mend264.core.internal.preset;

import static org.assertj.core.api.Assertions.assertThat;

import io.mend264.core.Concealers;
import io.mend264.core.LossMask;
import io.mend264.core.Plane;
import io.mend264.core.internal.spatial.Scenes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PresetTest {
  private static double error(String name, Plane picture, LossMask mask) {
    return Scenes.error(Concealers.named(name), picture, mask);
  }

  @ParameterizedTest
  @ValueSource(strings = {"fast", "balanced", "best"})
  void conceal_edgeAtAnyAngle_hasUnderHalfOfBilinearsError(String name) {
    for (int degrees = 10; degrees < 180; degrees += 23) {
      double sine = Math.sin(Math.toRadians(degrees));
      double cosine = Math.cos(Math.toRadians(degrees));
      Plane edge =
          Scenes.draw(48, 48, (x, y) -> 128 + 80 * Math.tanh((x - 23) * sine + (y - 25) * cosine));
      LossMask mask = Scenes.centre(edge, 16);

      assertThat(error(name, edge, mask)).isLessThan(error("bilinear", edge, mask) / 2);
    }
  }

  @Test
  void conceal_crossedRipples_eachSlowerPresetIsBetter() {
    Plane weave =
        Scenes.draw(
            80, 80, (x, y) -> 128 + 40 * Math.sin(0.8 * x + 0.3 * y) + 40 * Math.sin(0.2 * x - y));
    LossMask mask = Scenes.pattern(weave, "isolated");

    assertThat(error("balanced", weave, mask)).isLessThan(0.8 * error("fast", weave, mask));
    assertThat(error("best", weave, mask)).isLessThan(error("balanced", weave, mask));
  }

  @ParameterizedTest
  @ValueSource(strings = {"fast", "balanced", "best"})
  void conceal_halfThePicture_leavesNeitherStreaksNorSeamsInside(String name) {
    Plane stripes = Scenes.draw(64, 128, (x, y) -> 60 + x + (x / 4 % 2) * 70);
    LossMask lowerHalf = Scenes.blocks(stripes, 16, (column, row) -> row >= 4);

    Plane result = Scenes.concealed(Concealers.named(name), stripes, lowerHalf);

    for (int y = 80; y < 128; y++) {
      for (int x = 1; x < 64; x++) {
        assertThat(Math.abs(result.get(x, y) - result.get(x - 1, y))).isLessThanOrEqualTo(2);
        assertThat(Math.abs(result.get(x, y) - result.get(x, y - 1))).isLessThanOrEqualTo(6);
      }
    }
  }

  @Test
  void conceal_largeHoleInARamp_continuesTheRamp() {
    Plane ramp = Scenes.draw(400, 400, (x, y) -> 10 + 0.4 * x + 0.2 * y);
    LossMask hole = Scenes.blocks(ramp, 16, (c, r) -> Math.min(c, r) > 1 && Math.max(c, r) < 23);

    assertThat(error("fast", ramp, hole)).isLessThan(2);
  }

  @Test
  void conceal_everyOtherSampleLost_fitsTheMostChordsABlockCanHave() {
    Plane ramp = Scenes.draw(48, 48, (x, y) -> 2 * x + 3 * y);

    assertThat(error("balanced", ramp, Scenes.samples(ramp, (x, y) -> x % 2 == 0))).isLessThan(2);
    assertThat(error("balanced", ramp, Scenes.samples(ramp, (x, y) -> (x + y) % 2 == 0)))
        .isLessThan(2);
  }
}
