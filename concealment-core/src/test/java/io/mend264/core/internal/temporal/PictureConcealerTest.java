package io.mend264.core.internal.temporal;

import static io.mend264.core.internal.temporal.Footage.COLUMNS;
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
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.junit.jupiter.api.Test;

class PictureConcealerTest {
  private static final LossMap ONE_ROW = lostRows(row -> row == 4);
  private static final LossMap TAIL = lostRows(row -> row >= 3);
  private static final LossMap EVERYTHING = lostRows(row -> true);
  private static final int MIDDLE = 4 * COLUMNS + 5;

  private final Footage wall = new Footage(1, 140);
  private final Footage otherWall = new Footage(2, 110);
  private PictureConcealer concealer = create(TemporalMethod.ADAPTIVE, Workers.serial());
  private String method;

  private static PictureConcealer create(TemporalMethod temporal, Workers workers) {
    return new PictureConcealer(
        ConcealerSettings.realtime(temporal, Concealers.named("bilinear"), null), workers);
  }

  /** Conceals a picture at time 0. */
  private Frame conceal(Frame truth, MotionField motion, LossMap losses, TimedFrame... sources) {
    Frame frame = damaged(truth, losses, 7);
    method = concealer.conceal(new TimedFrame(frame, 0, motion), losses, List.of(sources));
    return frame;
  }

  private static void assertSame(Frame actual, Frame expected) {
    for (int plane = 0; plane < 3; plane++) {
      assertThat(actual.planes().get(plane).data()).isEqualTo(expected.planes().get(plane).data());
    }
  }

  private static void assertClose(Frame actual, Frame truth, LossMap losses, double limit) {
    for (int plane = 0; plane < 3; plane++) {
      assertThat(error(actual.planes().get(plane), truth.planes().get(plane), losses))
          .isLessThan(limit);
    }
  }

  @Test
  void conceal_noMethodChosen_isFastOnlyInLargePicturesBehindTheAdaptiveMethod() {
    assertThat(spatialMethod(null, TemporalMethod.ADAPTIVE, 45, 36)).isEqualTo("balanced");
    assertThat(spatialMethod(null, TemporalMethod.ADAPTIVE, 80, 45)).isEqualTo("fast");
    assertThat(spatialMethod(null, TemporalMethod.OFF, 80, 45)).isEqualTo("balanced");
    assertThat(spatialMethod(Concealers.balanced(), TemporalMethod.ADAPTIVE, 80, 45))
        .isEqualTo("balanced");
  }

  @Test
  void conceal_largePictureByDefault_interpolatesChromaOnlyInShallowHoles() {
    for (int depth : new int[] {4, 5}) {
      LossMap losses = LossMap.of(60, 28, at -> at % 60 == 9 && at / 60 > 0 && at / 60 <= depth);
      Frame result = damaged(wall.view(0, 0, 60, 28), losses, 1);
      Plane expected = result.cb().copy();
      Concealers.named(depth == 4 ? "bilinear" : "fast")
          .conceal(expected, LossMask.ofBlocks(losses, 8, 480, 224), Workers.serial());
      new PictureConcealer(
              ConcealerSettings.realtime(TemporalMethod.ADAPTIVE, null, null), Workers.serial())
          .conceal(intra(result, 0), losses, List.of());
      assertThat(result.cb().data()).isEqualTo(expected.data());
    }
  }

  private static String spatialMethod(
      Concealer chosen, TemporalMethod temporal, int columns, int rows) {
    return new PictureConcealer(
            ConcealerSettings.realtime(temporal, chosen, null), Workers.serial())
        .conceal(
            intra(Frame.allocate(16 * columns, 16 * rows), 0),
            LossMap.of(columns, rows, address -> address == 0),
            List.of());
  }

  @Test
  void conceal_rowOfIntraPicture_findsQuarterSampleMotion() {
    Frame truth = wall.view(3.25, -1.5);
    Frame result = conceal(truth, MotionField.NONE, ONE_ROW, intra(wall.view(0, 0), -1));
    assertClose(result, truth, ONE_ROW, 1);
    assertThat(method).isEqualTo("adaptive");
    assertThat(concealer.vector(MIDDLE)).isEqualTo(MotionVectors.of(13, -6));
    assertThat(concealer.vectorTimeOffset()).isEqualTo(-1);
  }

  @Test
  void conceal_neighboursPointToOlderPicture_usesThatPicture() {
    Frame truth = wall.view(9, 0);
    MotionField motion = uniform(-2, MotionVectors.of(36, 0));
    Frame result =
        conceal(truth, motion, ONE_ROW, intra(wall.view(40, 9), -1), intra(wall.view(0, 0), -2));
    assertClose(result, truth, ONE_ROW, 1);
  }

  @Test
  void conceal_missingPicture_carriesMotionForward() {
    Frame truth = wall.view(4, 2);
    Frame result =
        conceal(
            truth,
            MotionField.NONE,
            EVERYTHING,
            intra(wall.view(2, 1), -1),
            intra(wall.view(0, 0), -2));
    assertClose(result, truth, EVERYTHING, 1.5);
    assertThat(error(wall.view(2, 1).luma(), truth.luma(), EVERYTHING)).isGreaterThan(8);
  }

  @Test
  void conceal_missingPictureWhileSpeedingUp_takesTheNextPicturesMotionIntoAccount() {
    Frame truth = wall.view(3, 0);
    Frame result = damaged(truth, EVERYTHING, 1);
    List<TimedFrame> sources = List.of(intra(wall.view(1, 0), -1), intra(wall.view(0, 0), -2));
    concealer.conceal(
        intra(result, 0), EVERYTHING, sources, () -> uniform(-1, MotionVectors.of(12, 0)));
    // The earlier pictures alone would give 4.
    assertThat(MotionVectors.x(concealer.vector(MIDDLE))).isBetween(7, 8);
    assertThat(MotionVectors.y(concealer.vector(MIDDLE))).isZero();
    assertClose(result, truth, EVERYTHING, 2.5);
  }

  @Test
  void conceal_missingPictureBetweenTwo_interpolatesAtItsTime() {
    Frame truth = wall.view(2, 1);
    Frame result =
        conceal(
            truth,
            MotionField.NONE,
            EVERYTHING,
            intra(wall.view(0, 0), -1),
            intra(wall.view(6, 3), 2));
    assertClose(result, truth, EVERYTHING, 1);
  }

  @Test
  void conceal_cameraTurnsBack_correctsTheLostTailFromTheReceivedTop() {
    Frame truth = wall.view(-1, 3);
    Frame result =
        conceal(
            truth, MotionField.NONE, TAIL, intra(wall.view(2, 1), -1), intra(wall.view(0, 0), -2));
    assertClose(result, truth, TAIL, 2.5);
    assertThat(MotionVectors.distance(concealer.vector(7 * COLUMNS + 5), MotionVectors.of(-12, 8)))
        .isLessThan(2);
  }

  @Test
  void conceal_stillScene_isExact() {
    Frame still = wall.view(0, 0);
    Frame result = conceal(still, uniform(-1, 0), TAIL, intra(still, -1), intra(still, -2));
    assertSame(result, still);
  }

  @Test
  void conceal_sceneChange_takesNothingFromTheOldScene() {
    Frame truth = otherWall.view(0, 0);
    for (LossMap losses : List.of(ONE_ROW, TAIL)) {
      Frame result = conceal(truth, MotionField.NONE, losses, intra(wall.view(0, 0), -1));
      assertThat(method).isEqualTo("bilinear");
      assertThat(concealer.vector(MIDDLE)).isEqualTo(PictureConcealer.NO_VECTOR);
      assertSame(result, conceal(truth, MotionField.NONE, losses));
    }
  }

  @Test
  void conceal_sceneChangesInOneRegion_decidesPerRegion() {
    Frame truth = wall.view(0, 0);
    truth.luma().crop(0, 0, 64, 144).fill(235);
    Frame result = conceal(truth, MotionField.NONE, ONE_ROW, intra(wall.view(0, 0), -1));
    assertThat(method).isEqualTo("adaptive+bilinear");
    assertThat(result.luma().get(24, 72)).isEqualTo(235);
    assertThat(result.luma().crop(112, 64, 64, 16).copy().data())
        .isEqualTo(truth.luma().crop(112, 64, 64, 16).copy().data());
  }

  @Test
  void conceal_cutBetweenTheTwoSides_fillsFromTheSideThatMatches() {
    Frame truth = otherWall.view(0, 0);
    Frame result =
        conceal(
            truth,
            MotionField.NONE,
            TAIL,
            intra(wall.view(0, 0), -1),
            intra(otherWall.view(1, 0), 2));
    assertClose(result, truth, TAIL, 1.5);
  }

  @Test
  void conceal_largeIntraPictureWithFastMotion_searchesOnUntilItMatches() {
    Frame truth = wall.view(5.25, 2.75, 60, 28);
    LossMap losses = LossMap.of(60, 28, address -> address == 14 * 60 + 30);
    Frame result = conceal(truth, MotionField.NONE, losses, intra(wall.view(0, 0, 60, 28), -1));
    assertThat(MotionVectors.distance(concealer.vector(14 * 60 + 30), MotionVectors.of(21, 11)))
        .isLessThan(3);
    assertClose(result, truth, losses, 2);
  }

  @Test
  void conceal_largePictureWithVisibleMismatchInTexture_mixesInTheSpatialMethod() {
    Frame before = wall.view(0, 0, 60, 28);
    Frame truth = before.copy();
    new Footage(3, 140).view(0, 0).luma().copyTo(truth.luma().crop(0, 0, 192, 144));
    LossMap losses = LossMap.of(60, 28, address -> address == 4 * 60 + 5);
    conceal(truth, uniform(-1, 0), losses, intra(before, -1));
    assertThat(method).endsWith("bilinear");
  }

  @Test
  void copy_movingScene_takesTheSamePlace() {
    concealer = create(TemporalMethod.COPY, Workers.serial());
    Frame before = wall.view(0, 0);
    Frame result =
        conceal(
            wall.view(3, 0),
            MotionField.NONE,
            ONE_ROW,
            intra(wall.view(9, 9), -2),
            intra(before, -1));
    assertClose(result, before, ONE_ROW, 1e-9);
    assertThat(method).isEqualTo("copy");
  }

  @Test
  void boundaryMatching_interNeighbours_takesTheirVector() {
    concealer = create(TemporalMethod.BOUNDARY_MATCHING, Workers.serial());
    Frame truth = wall.view(6, 5);
    Frame result =
        conceal(truth, uniform(-1, MotionVectors.of(24, 20)), TAIL, intra(wall.view(0, 0), -1));
    assertThat(concealer.vector(MIDDLE)).isEqualTo(MotionVectors.of(24, 20));
    assertClose(result, truth, TAIL, 2);
    conceal(truth, MotionField.NONE, ONE_ROW, intra(wall.view(0, 0), -1));
    assertThat(method).isEqualTo("bilinear");
  }

  @Test
  void conceal_randomInput_dependsOnNeitherThreadsNorLostSamples() {
    ExecutorService pool = Executors.newFixedThreadPool(3);
    Random random = new Random(5);
    try {
      for (int trial = 0; trial < 60; trial++) {
        TemporalMethod temporal =
            trial % 4 == 0 ? TemporalMethod.values()[trial / 4 % 3] : TemporalMethod.ADAPTIVE;
        int columns = trial == 1 ? 60 : 1 + random.nextInt(6);
        int rows = trial == 1 ? 28 : 1 + random.nextInt(6);
        double rate = 1.2 * random.nextDouble();
        LossMap losses = LossMap.of(columns, rows, address -> random.nextDouble() < rate);
        List<TimedFrame> sources = new ArrayList<>();
        for (int count = 1 + random.nextInt(3); count > 0; count--) {
          Frame frame = wall.view(random.nextInt(5), random.nextInt(5), columns, rows);
          int time = random.nextInt() >> (trial % 5 == 0 ? 0 : 29);
          sources.add(new TimedFrame(frame, time, wildMotion(random)));
        }
        Frame truth = wall.view(2, 2, columns, rows);
        MotionField motion = wildMotion(random);
        Frame serial = damaged(truth, losses, 1);
        Frame parallel = damaged(truth, losses, 2);
        create(temporal, Workers.serial())
            .conceal(new TimedFrame(serial, 0, motion), losses, sources);
        create(temporal, Workers.of(pool, 4))
            .conceal(new TimedFrame(parallel, 0, motion), losses, sources);
        assertSame(parallel, serial);
        assertThat(damaged(serial, losses, 3).luma().data())
            .isEqualTo(damaged(truth, losses, 3).luma().data());
      }
    } finally {
      pool.shutdown();
    }
  }

  private static MotionField wildMotion(Random random) {
    return uniform(random.nextInt(5) - 2, random.nextInt() & (random.nextBoolean() ? -1 : 0xf000f));
  }
}
