package io.mend264.core.internal.frequency;

import static org.assertj.core.api.Assertions.assertThat;

import io.mend264.core.Concealer;
import io.mend264.core.Concealers;
import io.mend264.core.LossMask;
import io.mend264.core.Plane;
import io.mend264.core.internal.frequency.SpatialModel.Frequency;
import io.mend264.core.internal.spatial.Scenes;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FrequencyMethodsTest {
  /** Half a level for rounding, and a little for single precision. */
  private static final double ROUNDING = 0.55;

  private static final int ITERATIONS = 30;
  private static final Plane SMALL = Scenes.mixed(24, 24);

  private static Plane concealSmall(Concealer method) {
    return Scenes.concealed(method, SMALL, Scenes.centre(SMALL, 8));
  }

  @Test
  void fse_smallBlock_equalsTheSpatialDomainVersion() {
    SpatialModel model = new SpatialModel(SMALL, 8, 0.8);
    for (int i = 0; i < ITERATIONS; i++) {
      model.addProjection(SpatialModel.ranked(model::energy).get(0), 0.2);
    }

    assertThat(model.distanceTo(concealSmall(Scenes.method("fse", "iterations", ITERATIONS))))
        .isLessThan(ROUNDING);
  }

  @Test
  void xfse_smallBlock_equalsTheSpatialDomainVersion() {
    SpatialModel model = new SpatialModel(SMALL, 8, 0.8);
    for (int i = 0; i < ITERATIONS; i++) {
      Frequency best = SpatialModel.ranked(f -> model.energy(f) * lowPass(f) * lowPass(f)).get(0);
      model.addProjection(best, 0.25 * lowPass(best));
    }

    assertThat(model.distanceTo(concealSmall(Scenes.method("xfse", "iterations", ITERATIONS))))
        .isLessThan(ROUNDING);
  }

  private static double lowPass(Frequency frequency) {
    double k = frequency.k() / 32.0;
    double l = Math.min(frequency.l(), 32 - frequency.l()) / 32.0;
    double f0 = 0.0098;
    return Math.log(292.9 * f0 / (2 * Math.PI * Math.pow(f0 * f0 + k * k + l * l, 1.5)))
        / Math.log(292.9 / (2 * Math.PI * f0 * f0));
  }

  @Test
  void muse_smallBlock_equalsTheJointLeastSquaresFit() {
    SpatialModel model = new SpatialModel(SMALL, 8, 0.8);
    int selected = 0;
    for (int i = 0; i < ITERATIONS; i++) {
      List<Frequency> strongest = SpatialModel.ranked(model::energy).subList(0, 5);
      double threshold = 0.9 * model.energy(strongest.get(0));
      List<Frequency> set = strongest.stream().filter(f -> model.energy(f) > threshold).toList();
      model.addJointFit(set, 0.2);
      selected += set.size();
    }

    assertThat(selected).isGreaterThan(3 * ITERATIONS / 2);
    assertThat(model.distanceTo(concealSmall(Scenes.method("muse", "iterations", ITERATIONS))))
        .isLessThan(ROUNDING);
  }

  @Test
  void fse2004_smallBlock_equalsTheLeastSquaresFitOfEachPair() {
    SpatialModel model = new SpatialModel(SMALL, 7, 0.74);
    SpatialModel.Score decrease = f -> model.decrease(f) * (f.isReal() ? 2 : 1);
    int steps = 0;
    Frequency best = SpatialModel.ranked(decrease).get(0);
    while (steps < 11 && decrease.of(best) >= 600) {
      model.addJointFit(List.of(best), 1);
      best = SpatialModel.ranked(decrease).get(0);
      steps++;
    }

    assertThat(steps).as("the threshold ends the fit").isBetween(3, 10);
    assertThat(model.distanceTo(concealSmall(Scenes.method("fse2004", "threshold", 600))))
        .isLessThan(ROUNDING);
  }

  @ParameterizedTest
  @ValueSource(strings = {"fse2004", "fse", "muse", "xfse", "esfe"})
  void conceal_basisFunction_isContinuedThroughALostRow(String name) {
    Plane wave = Scenes.draw(64, 48, (x, y) -> 128 + 80 * Math.cos((9 * x + 4 * y) * Math.PI / 32));
    LossMask row = Scenes.blocks(wave, 16, (column, r) -> r == 1);

    assertThat(Scenes.error(Concealers.named(name), wave, row)).isLessThan(8);
    assertThat(Scenes.error(Concealers.named("bilinear"), wave, row)).isGreaterThan(40);
  }

  @Test
  void fse_deltaZeroInALargeHole_stillFillsIt() {
    Plane flat = Scenes.draw(80, 16, (x, y) -> 90);
    LossMask mask = Scenes.blocks(flat, 16, (column, row) -> column > 0);

    assertThat(Scenes.error(Scenes.method("fse", "delta", 0), flat, mask)).isZero();
  }
}
