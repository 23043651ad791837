package io.mend264.core.internal.temporal;

import static io.mend264.core.internal.temporal.Footage.COLUMNS;
import static io.mend264.core.internal.temporal.Footage.ROWS;
import static io.mend264.core.internal.temporal.Footage.damaged;
import static io.mend264.core.internal.temporal.Footage.error;
import static io.mend264.core.internal.temporal.Footage.intra;
import static org.assertj.core.api.Assertions.assertThat;

import io.mend264.core.ChromaFormat;
import io.mend264.core.Concealer;
import io.mend264.core.Concealers;
import io.mend264.core.Effort;
import io.mend264.core.Frame;
import io.mend264.core.LossMap;
import io.mend264.core.SampleFrame;
import io.mend264.core.SamplePlane;
import io.mend264.core.TemporalMethod;
import io.mend264.core.Workers;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Concealment of deep samples, of every chroma format, and of interlaced video. */
class FormatConcealmentTest {
  private static final LossMap ONE_ROW = Footage.lostRows(row -> row == 4);
  private static final LossMap EVERYTHING = Footage.lostRows(row -> true);

  private final Footage wall = new Footage(1, 140);

  private static PictureConcealer concealer(TemporalMethod temporal, String spatial) {
    return new PictureConcealer(
        new ConcealerSettings(temporal, null, Concealers.named(spatial), Effort.FULL, null),
        Workers.serial());
  }

  /** Paints all planes with a function of the luma position, whose values are 8-bit steps. */
  private static SampleFrame paint(
      ChromaFormat chroma, int depth, LossMap grid, DoubleBinaryOperator shade) {
    SampleFrame frame =
        SampleFrame.allocate(16 * grid.columns(), 16 * grid.rows(), chroma, depth, depth);
    for (SamplePlane plane : frame.planes()) {
      int stepX = frame.width() / plane.width();
      int stepY = frame.height() / plane.height();
      for (int y = 0; y < plane.height(); y++) {
        for (int x = 0; x < plane.width(); x++) {
          plane.set(
              x,
              y,
              (int) Math.round(shade.applyAsDouble(stepX * x, stepY * y) * (1 << (depth - 8))));
        }
      }
    }
    return frame;
  }

  private static DoubleBinaryOperator waves(double shift) {
    return (x, y) ->
        128
            + 40 * Math.sin(0.11 * (x + shift) + 0.05 * y)
            + 30 * Math.sin(0.07 * (x + shift) - 0.13 * y);
  }

  private static SampleFrame blackened(SampleFrame truth, LossMap losses) {
    SampleFrame frame = truth.copy();
    for (int at = 0; at < losses.columns() * losses.rows(); at++) {
      if (losses.isLost(at)) {
        frame
            .crop(at % losses.columns() * 16, at / losses.columns() * 16, 16, 16)
            .planes()
            .forEach(plane -> plane.fill(0));
      }
    }
    return frame;
  }

  /**
   * Returns the largest mean error of a plane's inner lost samples, and holds the received ones to
   * none.
   */
  private static double lostError(SampleFrame actual, SampleFrame truth, LossMap losses) {
    double worst = 0;
    for (int index = 0; index < 3; index++) {
      SamplePlane plane = actual.planes().get(index);
      long[] sums = new long[2];
      int count = 0;
      for (int y = 0; y < plane.height(); y++) {
        for (int x = 0; x < plane.width(); x++) {
          int column = x * losses.columns() / plane.width();
          boolean lost = losses.isLost(column, y * losses.rows() / plane.height());
          if (!lost || (column > 0 && column + 1 < losses.columns())) {
            sums[lost ? 1 : 0] += Math.abs(plane.get(x, y) - truth.planes().get(index).get(x, y));
            count += lost ? 1 : 0;
          }
        }
      }
      assertThat(sums[0]).as("the change of received samples").isZero();
      worst = Math.max(worst, (double) sums[1] / count);
    }
    return worst;
  }

  static List<String> methods() {
    return Concealers.all().stream()
        .map(Concealer::name)
        .filter(name -> !name.equals("none"))
        .toList();
  }

  @ParameterizedTest
  @MethodSource("methods")
  void spatialMethod_deepVideoOfAnyChromaFormat_fillsOnlyTheLossAndKeepsTheLowBits(String name) {
    LossMap losses = LossMap.of(3, 3, at -> at == 4);
    for (ChromaFormat chroma :
        List.of(ChromaFormat.YUV420, ChromaFormat.YUV422, ChromaFormat.YUV444)) {
      SampleFrame truth = paint(chroma, 12, losses, (x, y) -> 100.25 + y / 200);
      SampleFrame frame = blackened(truth, losses);

      concealer(TemporalMethod.OFF, name)
          .conceal(new TimedFrame(frame, 0, MotionField.NONE), losses, List.of());

      // Rounding to 8 bits would be wrong by 6.
      assertThat(lostError(frame, truth, losses)).as(chroma.name()).isLessThan(1);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "COPY,YUV422,10",
    "BOUNDARY_MATCHING,YUV444,14",
    "ADAPTIVE,YUV420,9",
    "ADAPTIVE,YUV422,8",
    "ADAPTIVE,YUV444,14"
  })
  void temporalMethod_stillScene_isExactInEveryBit(
      TemporalMethod temporal, ChromaFormat chroma, int depth) {
    SampleFrame truth = paint(chroma, depth, ONE_ROW, waves(0));
    SampleFrame frame = blackened(truth, ONE_ROW);

    concealer(temporal, "bilinear")
        .conceal(
            new TimedFrame(frame, 0, Footage.uniform(-1, 0)),
            ONE_ROW,
            List.of(new TimedFrame(truth, -1, MotionField.NONE)));

    assertThat(lostError(frame, truth, ONE_ROW)).isZero();
  }

  @ParameterizedTest
  @CsvSource({"YUV420,10", "YUV422,10", "YUV444,8", "YUV444,14"})
  void adaptive_pan_movesEveryPlaneByItsOwnScale(ChromaFormat chroma, int depth) {
    for (LossMap losses : List.of(ONE_ROW, EVERYTHING)) {
      SampleFrame truth = paint(chroma, depth, losses, waves(6));
      SampleFrame frame = blackened(truth, losses);
      List<TimedFrame> sources =
          List.of(
              new TimedFrame(paint(chroma, depth, losses, waves(3)), -1, MotionField.NONE),
              new TimedFrame(paint(chroma, depth, losses, waves(0)), -2, MotionField.NONE));

      concealer(TemporalMethod.ADAPTIVE, "bilinear")
          .conceal(new TimedFrame(frame, 0, MotionField.NONE), losses, sources);

      // Copying would be wrong by 9 steps.
      assertThat(lostError(frame, truth, losses) / (1 << (depth - 8))).isLessThan(1);
    }
  }

  /** Returns a field of the wall, with lines that lie half a line lower in a bottom field. */
  private static Frame field(Footage scene, int parity) {
    return scene.view(0, parity / 2.0);
  }

  private Frame concealField(
      int parity, Frame truth, List<TimedFrame> alike, List<TimedFrame> opposite) {
    Frame frame = damaged(truth, EVERYTHING, 1);
    concealer(TemporalMethod.ADAPTIVE, "bilinear")
        .concealField(intra(frame, 0), parity, EVERYTHING, alike, opposite, () -> MotionField.NONE);
    return frame;
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void lostField_sceneHasChanged_comesFromTheOtherFieldAtItsOwnLines(int parity) {
    Footage old = new Footage(2, 110);
    Frame truth = field(wall, parity);
    Frame other = field(wall, 1 - parity);

    Frame result =
        concealField(
            parity,
            truth,
            List.of(intra(field(old, parity), -2)),
            List.of(intra(other, -1), intra(field(old, 1 - parity), -3)));

    assertThat(error(result.luma(), truth.luma(), EVERYTHING))
        .isLessThan(error(other.luma(), truth.luma(), EVERYTHING) / 3);
  }

  @Test
  void lostField_stillScene_comesFromTheSameParityExactly() {
    Frame truth = field(wall, 1);
    Frame other = field(wall, 0);

    Frame result =
        concealField(
            1, truth, List.of(intra(truth, -2)), List.of(intra(other, -1), intra(other, -3)));

    assertThat(result.luma().data()).isEqualTo(truth.luma().data());
  }

  @Test
  void lostField_ofTheFirstFrame_comesFromTheOtherField() {
    Frame truth = field(wall, 1);

    Frame result = concealField(1, truth, List.of(), List.of(intra(field(wall, 0), -1)));

    assertThat(error(result.luma(), truth.luma(), EVERYTHING)).isLessThan(0.7);
  }

  @Test
  void interlacedFrame_fieldsMoveDifferently_followsEachField() {
    LossMap losses = LossMap.of(COLUMNS, ROWS + 1, at -> at / COLUMNS == 4);
    SampleFrame before = paint(ChromaFormat.YUV444, 8, losses, waves(0));
    SampleFrame truth =
        paint(
            ChromaFormat.YUV444,
            8,
            losses,
            (x, y) -> waves(y % 2 == 0 ? 0 : 5).applyAsDouble(x, y));
    List<TimedFrame> sources = List.of(new TimedFrame(before, -2, MotionField.NONE));
    SampleFrame byFields = blackened(truth, losses);
    SampleFrame asFrame = blackened(truth, losses);
    PictureConcealer concealer = concealer(TemporalMethod.ADAPTIVE, "bilinear");

    concealer.concealInterlacedFrame(
        new TimedFrame(byFields, 0, MotionField.NONE), losses, sources, () -> MotionField.NONE);
    concealer.conceal(new TimedFrame(asFrame, 0, MotionField.NONE), losses, sources);

    assertThat(lostError(byFields, truth, losses))
        .isLessThan(lostError(asFrame, truth, losses) / 4);
  }
}
