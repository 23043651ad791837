package io.mend264.streams.internal.image;

import static org.assertj.core.api.Assertions.assertThat;

import io.mend264.core.ChromaFormat;
import io.mend264.core.SampleFrame;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DeinterlacerTest {
  private static SampleFrame flat(int depth, int height) {
    SampleFrame frame = SampleFrame.allocate(32, height, ChromaFormat.YUV420, depth, depth);
    frame.planes().forEach(plane -> plane.fill(40 << (depth - 8)));
    return frame;
  }

  @ParameterizedTest
  @CsvSource({"8, 0", "8, 1", "10, 0", "14, 1"})
  void apply_objectInOneFieldOnly_showsTheKeptField(int depth, int parity) {
    SampleFrame woven = flat(depth, 16);
    int bright = 200 << (depth - 8);
    woven.field(parity).crop(0, 0, 8, 8).planes().forEach(plane -> plane.fill(bright));
    woven.field(1 - parity).crop(20, 0, 8, 8).planes().forEach(plane -> plane.fill(bright));

    SampleFrame result = Deinterlacer.apply(woven, parity);

    for (int y = 0; y < 16; y++) {
      assertThat(result.luma().get(3, y)).isEqualTo(bright);
      assertThat(result.cb().get(1, y / 2)).isEqualTo(bright);
      assertThat(result.luma().get(23, y)).isEqualTo(40 << (depth - 8));
    }
  }

  @Test
  void apply_stillEdgeAndThinLine_keepsBothFields() {
    SampleFrame woven = flat(8, 16);
    woven.luma().crop(0, 3, 32, 1).fill(220);
    woven.luma().crop(0, 9, 32, 7).fill(180);

    assertThat(Deinterlacer.apply(woven, 0).luma().bytes()).isEqualTo(woven.luma().bytes());
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 5})
  void apply_fewRows_staysInsideThem(int height) {
    assertThat(Deinterlacer.apply(flat(8, height), 1).luma().bytes()).containsOnly(40);
  }
}
