package io.mend264.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

class SamplePlaneTest {
  @Test
  void copyTo_fewerBits_roundsAndStaysInRange() {
    SamplePlane deep = SamplePlane.wrap(new short[] {1, 2, 513, 1023}, 10, 0, 4, 4, 1);
    SamplePlane shallow = SamplePlane.allocate(4, 1, 8);

    deep.copyTo(shallow);

    assertThat(shallow.bytes()).containsExactly(0, 1, 128, 255);
  }

  @Test
  void field_ofACroppedPlane_writesOnlyItsOwnRows() {
    SamplePlane frame = SamplePlane.allocate(2, 5, 10);

    frame.crop(1, 0, 1, 5).field(1).fill(700);

    assertThat(frame.shorts()).containsExactly(new int[] {0, 0, 0, 700, 0, 0, 0, 700, 0, 0});
  }

  @Test
  void wrap_anArrayThatIsTooShort_namesTheSizes() {
    assertThatThrownBy(() -> SamplePlane.wrap(new short[7], 10, 0, 4, 4, 2))
        .hasMessage("4x2 samples at offset 0 with stride 4 do not fit in an array of 7");
  }
}
