package io.mend264.core.internal.spatial;

import static org.assertj.core.api.Assertions.assertThat;

import io.mend264.core.LossMask;
import io.mend264.core.Plane;
import org.junit.jupiter.api.Test;

class BilinearTest {
  private final Bilinear bilinear = new Bilinear();

  @Test
  void conceal_isolatedBlock_followsTheReferenceFormula() {
    Plane noise = Scenes.noise(48, 48, 4);

    Plane result = Scenes.concealed(bilinear, noise, Scenes.centre(noise, 16));

    for (int y = 0; y < 16; y++) {
      for (int x = 0; x < 16; x++) {
        int sum =
            (16 - y) * noise.get(16 + x, 15)
                + (y + 1) * noise.get(16 + x, 32)
                + (16 - x) * noise.get(15, 16 + y)
                + (x + 1) * noise.get(32, 16 + y);
        assertThat(result.get(16 + x, 16 + y)).isEqualTo(Math.round(sum / 34.0));
      }
    }
  }

  @Test
  void conceal_lostRow_ignoresConcealedNeighbours() {
    Plane stripes = Scenes.draw(48, 24, (x, y) -> x * 37 % 256);

    assertThat(Scenes.error(bilinear, stripes, Scenes.blocks(stripes, 8, (c, r) -> r == 1)))
        .isZero();
  }

  @Test
  void conceal_discOnARamp_isExact() {
    Plane ramp = Scenes.draw(48, 48, (x, y) -> 3 * x + 2 * y);
    LossMask disc = Scenes.samples(ramp, (x, y) -> Math.hypot(x - 20, y - 30) < 7);

    assertThat(Scenes.error(bilinear, ramp, disc)).isZero();
  }
}
