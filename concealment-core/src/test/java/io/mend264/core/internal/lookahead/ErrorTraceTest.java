package io.mend264.core.internal.lookahead;

import static org.assertj.core.api.Assertions.assertThat;

import io.mend264.core.Frame;
import io.mend264.core.LossMap;
import io.mend264.core.Workers;
import io.mend264.core.internal.temporal.MotionField;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ErrorTraceTest {
  private static final int ROWS = 18;

  @Test
  void variance_spatialFill_isFogOnlyFarFromReceivedSamples() {
    LossMap lost = LossMap.of(2, ROWS, at -> at >= 2);
    TracedPicture picture =
        new TracedPicture(Frame.allocate(32, 16 * ROWS), 0, MotionField.NONE, lost, lost, true);

    ErrorVariance variance = ErrorVariance.of(picture, new BlockVectors(4, 2 * ROWS), null);

    assertThat(variance.added[4 * 2]).isEqualTo(100);
    assertThat(variance.isFog(4 * 2)).isFalse();
    assertThat(variance.isFog(4 * 8)).isTrue();
  }

  @Test
  void carryBack_sameDifferenceInALargerPicture_isBelievedLess() {
    float small = believedOf40(22);
    float large = believedOf40(44);

    assertThat(small).isBetween(8f, 40f);
    assertThat(large).isPositive().isLessThan(0.8f * small);
  }

  /** A row of a still scene is concealed too dark by 40, and an intact intra picture follows. */
  private static float believedOf40(int columns) {
    Frame intact = Frame.allocate(16 * columns, 16 * ROWS);
    Frame concealed = Frame.allocate(16 * columns, 16 * ROWS);
    Random random = new Random(1);
    for (int y = 0; y < intact.height(); y++) {
      for (int x = 0; x < intact.width(); x++) {
        int value = 60 + random.nextInt(120);
        intact.luma().set(x, y, value);
        concealed.luma().set(x, y, y / 16 == 8 ? value - 40 : value);
      }
    }
    LossMap lost = LossMap.of(columns, ROWS, at -> at / columns == 8);
    LossMap none = LossMap.none(columns, ROWS);
    ErrorTrace trace = new ErrorTrace(Workers.serial());
    trace.add(new TracedPicture(concealed, 0, MotionField.NONE, lost, lost, false));
    trace.add(new TracedPicture(intact, 2, MotionField.NONE, none, none, false));
    trace.end();
    float[] believed = new float[1];
    trace.carryBack(List.of(), (time, correction) -> believed[0] = correction.luma(100, 136));
    return believed[0];
  }
}
