package io.mend264.core.internal.frequency;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.mend264.core.Concealers;
import io.mend264.core.LossMask;
import io.mend264.core.Plane;
import io.mend264.core.internal.frequency.Hough.Segment;
import io.mend264.core.internal.spatial.DamagedPlane;
import io.mend264.core.internal.spatial.Scenes;
import io.mend264.core.internal.spatial.Settings;
import io.mend264.core.internal.spatial.Window;
import org.junit.jupiter.api.Test;

class EdgeSynthesisTest {
  private static final double SLANT = 0.5;

  /** The edge runs through the middle of the lost row's third block. */
  private static final Plane EDGE =
      Scenes.draw(80, 80, (x, y) -> 128 + 90 * Math.tanh(across(x - 39.5, y - 39.5)));

  private static final LossMask ROW = Scenes.blocks(EDGE, 16, (column, row) -> row == 2);

  private static double across(double x, double y) {
    return (x - SLANT * y) / Math.hypot(1, SLANT);
  }

  private static Window window(Plane picture) {
    Window window = new Window(16, 32);
    window.load(new DamagedPlane(picture, ROW), 12, null);
    return window;
  }

  @Test
  void canny_slantedEdge_findsAThinLineAndNotTheRimOfTheLoss() {
    Canny canny = new Canny(window(EDGE));

    canny.detect();

    assertThat(canny.count).as("about one for each received row").isBetween(58, 100);
    for (int p = 0; p < canny.count; p++) {
      int row = canny.points[p] / 80;
      assertThat(across(canny.points[p] % 80 - 39.5, row - 39.5)).isCloseTo(0, within(1.2));
    }
  }

  @Test
  void hough_slantedEdge_findsItsSegmentOnEachSide() {
    Window window = window(EDGE);
    Canny canny = new Canny(window);
    Hough hough = new Hough(window, canny);
    canny.detect();

    hough.accumulate();

    for (int half = 0; half < 2; half++) {
      Segment segment = hough.segments(half, 8).get(0);
      assertThat(segment.normalY() / segment.normalX()).isCloseTo(-0.5f, within(0.05f));
      assertThat(across(segment.x(), segment.y())).isCloseTo(0, within(0.6));
      assertThat(segment.y()).isCloseTo(half == 0 ? -8.5f : 8.5f, within(0.6f));
    }
  }

  @Test
  void addTo_edgeAcrossALostRow_interpolatesTheSamplesAlongIt() {
    Window window = window(EDGE);
    Support support = new Support(48, 0.8, 0.9);
    support.load(window, window.index(-16, -16));
    Settings settings =
        Settings.of("esfe")
            .real("epsilon", 0.5, 0, 1, "")
            .whole("votes", 7, 1, 9, "")
            .real("angle", 15, 0, 45, "")
            .whole("band", 1, 0, 4, "");

    new EdgeSynthesis(window, settings).addTo(support);

    for (int y = 33; y < 47; y++) {
      for (int x = 16; x < 64; x++) {
        int at = (y - 16) * 48 + x - 16;
        double distance = Math.abs(across(x - 39.5, y - 39.5));
        if (distance < 1.2) {
          assertThat(support.weights[at]).isEqualTo(0.5f * support.decay[at]);
          assertThat(support.samples[at]).isCloseTo(EDGE.get(x, y), within(15f));
        } else if (distance > 1.8) {
          assertThat(support.weights[at]).isZero();
        }
      }
    }
  }

  @Test
  void esfe_edgeAcrossALostRow_changesTheModel() {
    assertThat(Scenes.concealed(Concealers.named("esfe"), EDGE, ROW).data())
        .isNotEqualTo(Scenes.concealed(Scenes.method("esfe", "epsilon", 0), EDGE, ROW).data());
  }

  @Test
  void esfe_segmentsOfOppositePolarity_areNotJoined() {
    Plane flipped = Scenes.draw(80, 80, (x, y) -> y < 40 ? EDGE.get(x, y) : 255 - EDGE.get(x, y));

    assertThat(Scenes.concealed(Concealers.named("esfe"), flipped, ROW).data())
        .isEqualTo(Scenes.concealed(Scenes.method("esfe", "epsilon", 0), flipped, ROW).data());
  }
}
