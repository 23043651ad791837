package io.mend264.core.internal.temporal;

import static io.mend264.core.internal.temporal.Footage.COLUMNS;
import static io.mend264.core.internal.temporal.Footage.ROWS;
import static io.mend264.core.internal.temporal.Footage.damaged;
import static io.mend264.core.internal.temporal.Footage.error;
import static io.mend264.core.internal.temporal.Footage.intra;
import static io.mend264.core.internal.temporal.Footage.lostRows;
import static io.mend264.core.internal.temporal.Footage.uniform;
import static org.assertj.core.api.Assertions.assertThat;

import io.mend264.core.Concealer;
import io.mend264.core.Concealers;
import io.mend264.core.Frame;
import io.mend264.core.LossMap;
import io.mend264.core.LossMask;
import io.mend264.core.Plane;
import io.mend264.core.TemporalMethod;
import io.mend264.core.Workers;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

/** The clocks are made up. By default the whole budget is gone at the first reading. */
class TimeBudgetTest {
  private static final LossMap ONE_ROW = lostRows(row -> row == 4);
  private static final LossMap TAIL = lostRows(row -> row >= 3);

  private final Footage wall = new Footage(1, 140);
  private final Frame before = wall.view(0, 0);
  private final AtomicLong clock = new AtomicLong();
  private PictureConcealer concealer =
      new PictureConcealer(
          ConcealerSettings.realtime(
              TemporalMethod.ADAPTIVE, Concealers.named("best"), Duration.ofMillis(1)),
          Workers.serial(),
          () -> clock.addAndGet(1_000_000));
  private String method;

  private Frame conceal(Frame truth, MotionField motion, LossMap losses, TimedFrame... sources) {
    Frame frame = damaged(truth, losses, 7);
    method = concealer.conceal(new TimedFrame(frame, 0, motion), losses, List.of(sources));
    return frame;
  }

  @Test
  void conceal_stillScene_fillsEverythingExactly() {
    Frame result = conceal(before, MotionField.NONE, TAIL, intra(before, -1));
    assertThat(result.luma().data()).isEqualTo(before.luma().data());
    assertThat(result.cb().data()).isEqualTo(before.cb().data());
    assertThat(result.cr().data()).isEqualTo(before.cr().data());
  }

  @Test
  void conceal_sceneChange_stepsDownToBilinear() {
    conceal(new Footage(2, 110).view(0, 0), MotionField.NONE, ONE_ROW, intra(before, -1));
    assertThat(method).isEqualTo("bilinear");
  }

  @Test
  void conceal_neighboursHaveMotion_movesByTheNearestWholeSamples() {
    MotionField motion = uniform(-1, MotionVectors.of(15, -9));
    Frame result = conceal(wall.view(3.75, -2.25), motion, ONE_ROW, intra(before, -1));
    Frame rounded = wall.view(4, -2);
    assertThat(error(result.luma(), rounded.luma(), ONE_ROW)).isZero();
    assertThat(error(result.cb(), rounded.cb(), ONE_ROW)).isZero();
  }

  @Test
  void conceal_vectorsPointFarOutside_takesTheNearestBlockInside() {
    TimedFrame source = new TimedFrame(before, -1, uniform(-1, MotionVectors.of(8000, -8000)));
    Frame result = conceal(before, MotionField.NONE, lostRows(row -> true), source);
    assertThat(result.luma().crop(0, 128, 16, 16).copy().data())
        .isEqualTo(before.luma().crop(176, 0, 16, 16).copy().data());
  }

  @Test
  void conceal_scatteredLossesWithUnknownMotion_interpolatesRatherThanGuesses() {
    LossMap losses = LossMap.of(COLUMNS, ROWS, at -> (at % COLUMNS + at / COLUMNS) % 2 == 1);
    Frame truth = wall.view(4, 3);
    Frame result = conceal(truth, MotionField.NONE, losses, intra(before, -1));
    assertThat(method).isEqualTo("bilinear");
    assertThat(error(result.luma(), truth.luma(), losses))
        .isLessThan(error(before.luma(), truth.luma(), losses));
  }

  @Test
  void conceal_oneRegionChanged_interpolatesOnlyThere() {
    Frame truth = before.copy();
    truth.luma().crop(0, 0, 48, 144).fill(235);
    Frame result = conceal(truth, uniform(-1, 0), ONE_ROW, intra(before, -1));
    assertThat(method).isEqualTo("adaptive+bilinear");
    assertThat(result.luma().get(8, 72)).isEqualTo(235);
    assertThat(result.luma().crop(112, 64, 64, 16).copy().data())
        .isEqualTo(truth.luma().crop(112, 64, 64, 16).copy().data());
  }

  @Test
  void conceal_methodKnownToOverrunTheBudget_isNotTriedAgain() {
    Concealer slow =
        new Concealer() {
          @Override
          public String name() {
            return "slow";
          }

          @Override
          public void conceal(Plane plane, LossMask lost, Workers workers) {
            clock.addAndGet(Duration.ofMillis(120).toNanos());
          }
        };
    concealer =
        new PictureConcealer(
            ConcealerSettings.realtime(TemporalMethod.OFF, slow, Duration.ofMillis(100)),
            Workers.serial(),
            clock::get);
    List<String> methods = new ArrayList<>();
    for (int picture = 0; picture < 100; picture++) {
      conceal(before, MotionField.NONE, ONE_ROW);
      methods.add(method);
    }
    assertThat(methods).startsWith("slow").containsOnlyOnce("slow").endsWith("fast");
  }
}
