package io.mend264.core.internal.template;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.mend264.core.Plane;
import io.mend264.core.internal.spatial.Scenes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The weights of one patch, against contexts read straight from the picture. */
class WeightingTest {
  /** A place whose samples were received wherever the patch's context and the patch itself lie. */
  private record Candidate(int place, double[] context) {}

  private Matches matches;
  private double[] own;
  private final List<Candidate> candidates = new ArrayList<>();

  private static boolean isReceived(int x, int y) {
    return Math.min(x, y) >= 0 && Math.max(x, y) < 48 && (x / 16 != 1 || y / 16 != 1);
  }

  private void search(Plane picture, int patchX, int patchY) {
    matches = new Matches(Scenes.window(picture, Scenes.centre(picture, 16), 16), 2);
    matches.grid.load();
    assertThat(matches.search(patchX - 16, patchY - 16)).isTrue();
    for (int y = 0; y < 48; y++) {
      for (int x = 0; x < 48; x++) {
        double[] context = new double[36];
        int count = 0;
        boolean usable = true;
        for (int dy = -2; dy < 4; dy++) {
          for (int dx = -2; dx < 4; dx++) {
            boolean known = isReceived(patchX + dx, patchY + dy);
            boolean inPatch = dx >> 1 == 0 && dy >> 1 == 0;
            usable &= isReceived(x + dx, y + dy) || !(known || inPatch);
            if (known && isReceived(x + dx, y + dy)) {
              context[count++] = picture.get(x + dx, y + dy);
            }
          }
        }
        if (usable) {
          candidates.add(
              new Candidate(matches.grid.place(x - 16, y - 16), Arrays.copyOf(context, count)));
        } else if (x == patchX && y == patchY) {
          own = Arrays.copyOf(context, count);
        }
      }
    }
  }

  private double[] weightsByPlace(MatchWeighting weighting) {
    int[] places = new int[matches.errors.length];
    float[] weights = new float[places.length];
    double[] byPlace = new double[places.length];
    int count = weighting.weigh(matches, places, weights);
    for (int i = 0; i < count; i++) {
      byPlace[places[i]] = weights[i];
    }
    return byPlace;
  }

  @Test
  void exponential_cornerPatch_followsEquations14And16() {
    search(Scenes.mixed(48, 48), 16, 16);
    double[] expected = new double[matches.errors.length];
    for (Candidate candidate : candidates) {
      double squares = 0;
      for (int k = 0; k < own.length; k++) {
        squares += Math.pow(candidate.context()[k] - own[k], 2);
      }
      expected[candidate.place()] = Math.exp(-squares / own.length / (2 * 10));
    }
    double total = Arrays.stream(expected).sum();

    assertThat(weightsByPlace(new ExponentialWeighting(10, 0)))
        .containsExactly(Arrays.stream(expected).map(w -> w / total).toArray(), within(0.003));
  }

  @Test
  void exponential_onlyBadMatches_doesNotUnderflow() {
    search(Scenes.noise(48, 48, 1), 16, 16);

    assertThat(Arrays.stream(weightsByPlace(new ExponentialWeighting(1, 0))).sum())
        .isCloseTo(1, within(1e-5));
  }

  /**
   * The error is convex, so it exceeds its least value under the paper's constraints by no more
   * than its tangent falls on the way to the best vertex: a certificate that needs no second
   * solver.
   */
  @ParameterizedTest
  @CsvSource({"false, 16, 16", "false, 22, 16", "false, 30, 30", "true, 16, 16", "true, 16, 24"})
  void convex_anyPatch_isFeasibleAndWithinTheRidgeOfTheOptimum(boolean noise, int x, int y) {
    search(noise ? Scenes.noise(48, 48, 1) : Scenes.mixed(48, 48), x, y);

    double[] weights = weightsByPlace(new ConvexWeighting(matches, 1));

    double[] fit = new double[own.length];
    double onCandidates = 0;
    for (Candidate candidate : candidates) {
      onCandidates += weights[candidate.place()];
      Arrays.setAll(fit, k -> fit[k] + weights[candidate.place()] * candidate.context()[k]);
    }
    double gap = fall(fit, new double[own.length]);
    for (Candidate candidate : candidates) {
      gap = Math.max(gap, fall(fit, candidate.context()));
    }
    assertThat(Arrays.stream(weights).min().orElseThrow()).isZero();
    assertThat(Arrays.stream(weights).sum()).isCloseTo(onCandidates, within(1e-9));
    assertThat(onCandidates).isLessThan(1 + 1e-6);
    assertThat(gap).isLessThan(1);
  }

  private double fall(double[] fit, double[] vertex) {
    double fall = 0;
    for (int k = 0; k < own.length; k++) {
      fall += 2 * (fit[k] - own[k]) * (fit[k] - vertex[k]);
    }
    return fall;
  }

  @Test
  void convex_contextDarkerThanEveryCandidate_usesLessThanTheWholeWeight() {
    search(Scenes.draw(48, 48, (x, y) -> x > 13 && x < 20 && y > 13 && y < 20 ? 50 : 200), 16, 16);

    assertThat(Arrays.stream(weightsByPlace(new ConvexWeighting(matches, 1))).sum())
        .isCloseTo(0.25, within(0.01));
  }
}
