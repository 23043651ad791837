package io.mend264.core.internal.lookahead;

import static org.assertj.core.api.Assertions.assertThat;

import io.mend264.core.Frame;
import io.mend264.core.LossMap;
import io.mend264.core.Plane;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

/** The picture is flat, and its three middle rows of macroblocks are lost. */
class BorderCheckTest {
  private static final LossMap HOLE = LossMap.of(2, 5, at -> at >= 2 && at < 8);

  private static float share(LossMap lost, int firstBlockRow, int lastBlockRow) {
    Plane luma = Frame.allocate(32, 80).luma();
    Arrays.fill(luma.data(), (byte) 100);
    Correction correction = new Correction(4, 10);
    for (int row = firstBlockRow; row <= lastBlockRow; row++) {
      for (int column = 0; column < 4; column++) {
        int[] samples = new int[Correction.BLOCK_SAMPLES];
        Arrays.fill(samples, 40 * Correction.UNIT);
        correction.set(column, row, samples);
      }
    }
    return BorderCheck.share(luma, lost, correction);
  }

  @Test
  void share_objectInsideTheHole_isWhole() {
    assertThat(share(HOLE, 3, 6)).isEqualTo(1);
  }

  @Test
  void share_stepsAlongTheWholeBorder_isNothing() {
    assertThat(share(HOLE, 2, 7)).isZero();
  }

  @Test
  void share_stepAlongOneBorder_isPartial() {
    assertThat(share(HOLE, 2, 6)).isBetween(0.49f, 0.51f);
  }

  @Test
  void share_nothingReceived_isWhole() {
    assertThat(share(LossMap.of(2, 5, at -> true), 2, 7)).isEqualTo(1);
  }
}
