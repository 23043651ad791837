package io.mend264.core;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class LossMaskTest {
  @Test
  void ofSamples_wholeBlocksUpToTheBorder_isBlockAligned() {
    Plane mask = Plane.allocate(30, 25).crop(5, 3, 20, 20);
    mask.crop(16, 0, 4, 16).fill(1);

    LossMask lost = LossMask.ofSamples(mask, 16);

    assertThat(lost.isBlockAligned()).isTrue();
    assertThat(lost.blocks()).isEqualTo(LossMap.of(2, 2, address -> address == 1));
  }

  @Test
  void ofSamples_oneSample_marksItsBlockAndKeepsACopy() {
    Plane mask = Plane.allocate(20, 20);
    mask.set(3, 17, 200);

    LossMask lost = LossMask.ofSamples(mask, 8);
    mask.fill(0);

    assertThat(lost.isBlockAligned()).isFalse();
    assertThat(lost.blocks()).isEqualTo(LossMap.of(3, 3, address -> address == 6));
    assertThat(lost.isLost(3, 17)).isTrue();
    assertThat(lost.isLost(4, 17)).isFalse();
  }
}
