package io.mend264.core.internal.template;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.mend264.core.Concealers;
import io.mend264.core.Plane;
import io.mend264.core.internal.spatial.Scenes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TemplateMethodsTest {
  @ParameterizedTest
  @CsvSource({
    "wte, size, 2, 16",
    "wte, size, 1, 8",
    "wte, size, 4, 16",
    "wtc, size, 2, 16",
    "wtc, size, 4, 8",
    "patch, filling, pixel, 16",
    "patch, filling, patch, 16",
    "patch, order, 3, 8"
  })
  void conceal_repeatingTexture_restoresItExactly(
      String name, String parameter, String value, int blockSize) {
    Plane tile = Scenes.noise(5, 3, 6);
    Plane texture = Scenes.draw(48, 48, (x, y) -> tile.get(x % 5, y % 3));

    assertThat(
            Scenes.error(
                Scenes.method(name, parameter, value), texture, Scenes.centre(texture, blockSize)))
        .isZero();
  }

  @Test
  void patch_smallBlock_equalsThePapersEquationsWrittenOut() {
    Plane picture = Scenes.mixed(24, 24);
    double[][] sums = new double[24][24];
    double[][] totals = new double[24][24];
    for (int scan = 0; scan < 8; scan++) {
      new PlainScan(picture).run(scan, sums, totals);
    }

    Plane result = Scenes.concealed(Concealers.named("patch"), picture, Scenes.centre(picture, 8));

    for (int y = 8; y < 16; y++) {
      for (int x = 8; x < 16; x++) {
        assertThat(sums[y][x] / totals[y][x]).isCloseTo(result.get(x, y), within(0.52));
      }
    }
  }

  /** One recovery order of the 8x8 block in the middle of a 24x24 picture. */
  private static final class PlainScan {
    private final Plane picture;
    private final double[][] weights = new double[24][24];
    private final double[][] reliabilities = new double[24][24];

    PlainScan(Plane original) {
      picture = original.copy();
      for (int i = 0; i < 24 * 24; i++) {
        weights[i / 24][i % 24] = isReceived(i % 24, i / 24) ? 1 : 0;
        reliabilities[i / 24][i % 24] = weights[i / 24][i % 24];
      }
    }

    private static boolean isReceived(int x, int y) {
      return Math.min(x, y) >= 0 && Math.max(x, y) < 24 && (x / 8 != 1 || y / 8 != 1);
    }

    void run(int scan, double[][] sums, double[][] totals) {
      for (int i = 0; i < 64; i++) {
        int fast = scan % 2 == 0 ? 8 + i % 8 : 15 - i % 8;
        int slow = scan / 2 % 2 == 0 ? 8 + i / 8 : 15 - i / 8;
        int x = scan < 4 ? fast : slow;
        int y = scan < 4 ? slow : fast;
        double weight = fill(x, y);
        sums[y][x] += weight * picture.get(x, y);
        totals[y][x] += weight;
      }
    }

    private double fill(int x, int y) {
      double least = Double.MAX_VALUE;
      int value = 0;
      for (int i = 0; i < 24 * 24; i++) {
        int sourceX = i % 24;
        int sourceY = i / 24;
        double tieBreak = 1e-9 * (Math.abs(sourceX - x) + Math.abs(sourceY - y));
        if (isReceived(sourceX, sourceY) && distance(x, y, sourceX, sourceY) + tieBreak < least) {
          least = distance(x, y, sourceX, sourceY) + tieBreak;
          value = picture.get(sourceX, sourceY);
        }
      }
      double reliability = 0;
      for (int dy = -2; dy <= 2; dy++) {
        for (int dx = Math.abs(dy) - 2; dx <= 2 - Math.abs(dy); dx++) {
          reliability += reliabilities[y + dy][x + dx] / 13;
        }
      }
      picture.set(x, y, value);
      weights[y][x] = 0.5;
      reliabilities[y][x] = reliability;
      return Math.pow(2, -0.125 * least) * reliability;
    }

    private double distance(int x, int y, int sourceX, int sourceY) {
      double sum = 0;
      double total = 0;
      for (int dy = -2; dy <= 2; dy++) {
        for (int dx = Math.abs(dy) - 2; dx <= 2 - Math.abs(dy); dx++) {
          double weight = weights[y + dy][x + dx];
          if (weight > 0 && !isReceived(sourceX + dx, sourceY + dy)) {
            return Double.MAX_VALUE;
          } else if (weight > 0) {
            int source = picture.get(sourceX + dx, sourceY + dy);
            sum += weight * Math.abs(source - picture.get(x + dx, y + dy));
            total += weight;
          }
        }
      }
      return sum / total;
    }
  }
}
