package io.mend264.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.function.IntBinaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The expected PSNR and SSIM come from scikit-image ({@code gaussian_weights=True,
 * use_sample_covariance=False}), and the MS-SSIM from its definition in double precision on SciPy's
 * Gaussian filter.
 */
class QualityTest {
  private static final Plane ORIGINAL =
      plane(208, 192, (x, y) -> (x * x / 7 + y * 5 + x * y / 11) % 200 + 20);
  private static final Plane DISTORTED =
      plane(
          208,
          192,
          (x, y) ->
              ORIGINAL.get(x, y)
                  + (x * 7 + y * 13) % 31
                  - 15
                  + ((x / 16 + y / 16) % 5 == 0 ? 40 : 0));

  /** Returns a view inside a larger plane, so that every test also covers offset and stride. */
  private static Plane plane(int width, int height, IntBinaryOperator sample) {
    Plane plane = Plane.allocate(width + 5, height + 3).crop(3, 2, width, height);
    for (int y = 0; y < height; y++) {
      for (int x = 0; x < width; x++) {
        plane.set(x, y, Math.min(255, sample.applyAsInt(x, y)));
      }
    }
    return plane;
  }

  @Test
  void psnr_distortedPlane_equalsScikitImage() {
    assertThat(Quality.psnr(ORIGINAL, DISTORTED)).isCloseTo(22.176825750704722, within(1e-9));
  }

  @Test
  void ssim_distortedPlane_equalsScikitImage() {
    assertThat(Quality.ssim(ORIGINAL, DISTORTED)).isCloseTo(0.9614518897216721, within(1e-6));
  }

  @Test
  void msSsim_distortedPlane_equalsDefinition() {
    assertThat(Quality.msSsim(DISTORTED, ORIGINAL)).isCloseTo(0.5699050373100649, within(1e-5));
  }

  @ParameterizedTest
  @CsvSource({"1,1", "2,9", "10,10", "11,40", "23,22", "208,192"})
  void metrics_equalPlanesOfAnySize_arePerfect(int width, int height) {
    Plane part = ORIGINAL.crop(0, 0, width, height);
    assertThat(Quality.psnr(part, part.copy())).isEqualTo(Double.POSITIVE_INFINITY);
    assertThat(Quality.ssim(part, part.copy())).isEqualTo(1);
    assertThat(Quality.msSsim(part, part.copy())).isEqualTo(1);
  }

  @Test
  void ssim_flatPlanes_isTheLuminanceTerm() {
    double c1 = 6.5025;
    assertThat(Quality.ssim(plane(16, 16, (x, y) -> 250), plane(16, 16, (x, y) -> 200)))
        .isCloseTo((2 * 250 * 200 + c1) / (250 * 250 + 200 * 200 + c1), within(2e-4));
  }

  @Test
  void msSsim_negativeImage_isZero() {
    assertThat(Quality.msSsim(ORIGINAL, plane(208, 192, (x, y) -> 255 - ORIGINAL.get(x, y))))
        .isZero();
  }

  @Test
  void mse_overMask_countsOnlyLostSamples() {
    Plane black = Plane.allocate(32, 16);
    Plane halves = plane(32, 16, (x, y) -> x < 16 ? 3 : 10);
    LossMask right = LossMask.ofBlocks(LossMap.of(2, 1, address -> address == 1), 16, 32, 16);
    assertThat(Quality.mse(black, halves, right)).isEqualTo(100);
    assertThat(Quality.mse(black, halves)).isEqualTo(54.5);
    assertThat(Quality.psnr(black, halves, LossMask.ofSamples(black, 16))).isNaN();
  }

  @Test
  void ssim_differentSizes_namesBoth() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Quality.ssim(ORIGINAL, Plane.allocate(8, 4)))
        .withMessageContainingAll("208x192", "8x4");
  }
}
