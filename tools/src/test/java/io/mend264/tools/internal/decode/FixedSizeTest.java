package io.mend264.tools.internal.decode;

import static org.assertj.core.api.Assertions.assertThat;

import io.mend264.core.Frame;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class FixedSizeTest {
  private final FixedSize shared = new FixedSize(false);

  @Test
  void fit_firstSize_returnsTheFrameItself() {
    shared.fit(Frame.allocate(32, 16));
    Frame second = Frame.allocate(32, 16);
    assertThat(shared.fit(second)).isSameAs(second);
  }

  @Test
  void fit_squareIntoWide_scalesBetweenBlackBars() {
    shared.fit(Frame.allocate(32, 16));
    Frame square = Frame.allocate(64, 64);
    square.luma().crop(0, 32, 64, 32).fill(200);
    Frame fitted = shared.fit(square);
    assertThat(fitted.luma().get(7, 12)).isEqualTo(16);
    assertThat(fitted.luma().get(8, 12)).isEqualTo(200);
    assertThat(fitted.luma().get(8, 3)).isZero();
    assertThat(fitted.luma().get(24, 12)).isEqualTo(16);
    assertThat(fitted.cb().get(3, 0)).isEqualTo(128);
  }

  @Property(tries = 200, seed = "1")
  void fit_flatFrameOfAnySize_staysFlatAtTheCentre(
      @ForAll @IntRange(min = 1, max = 90) int width,
      @ForAll @IntRange(min = 1, max = 90) int height) {
    shared.fit(Frame.allocate(30, 19));
    Frame flat = Frame.allocate(width, height);
    flat.planes().forEach(plane -> plane.fill(255));
    Frame fitted = shared.fit(flat);
    assertThat(fitted.luma().get(15, 9)).isEqualTo(255);
    assertThat(fitted.cr().get(7, 4)).isEqualTo(255);
  }
}
