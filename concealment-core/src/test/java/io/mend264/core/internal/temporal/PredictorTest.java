package io.mend264.core.internal.temporal;

import static org.assertj.core.api.Assertions.assertThat;

import io.mend264.core.Plane;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import org.junit.jupiter.api.Test;

/** Compares the kernels that work on words with plain arithmetic on samples. */
class PredictorTest {
  private final Random random = new Random(1);
  private final Plane plane = noise();

  private Plane noise() {
    byte[] data = new byte[70 * 50];
    random.nextBytes(data);
    return Plane.wrap(data, 75, 70, 48, 40);
  }

  @Test
  void luma_everyFractionInsideAndOutsideThePlane_equalsPlainFilter() {
    long[] out = new long[16];
    Predictor predictor = new Predictor();
    for (int trial = 0; trial < 600; trial++) {
      int x = random.nextInt(480) - 160;
      int y = random.nextInt(400) - 160;
      predictor.luma(plane, 8, 8, MotionVectors.of(x - 32, y - 32), 16, out);
      for (int i = 0; i < 128; i++) {
        assertThat(sample(out[i / 8], i % 8)).isEqualTo(quarter(x + i % 8 * 4, y + i / 8 * 4));
      }
    }
  }

  @Test
  void chroma_everyFraction_isBilinear() {
    long[] out = new long[8];
    for (int trial = 0; trial < 300; trial++) {
      int vx = random.nextInt(600) - 150;
      int vy = random.nextInt(600) - 150;
      new Predictor().chroma(plane, 0, 0, MotionVectors.of(vx, vy), 8, out);
      for (int i = 0; i < 64; i++) {
        int x = i % 8 + (vx >> 3);
        int y = i / 8 + (vy >> 3);
        int upper = at(x, y) * (8 - (vx & 7)) + at(x + 1, y) * (vx & 7);
        int lower = at(x, y + 1) * (8 - (vx & 7)) + at(x + 1, y + 1) * (vx & 7);
        assertThat(sample(out[i / 8], i % 8))
            .isEqualTo((upper * (8 - (vy & 7)) + lower * (vy & 7) + 32) >> 6);
      }
    }
  }

  @Test
  void difference_randomWords_isAbsolutePerSample() {
    for (int trial = 0; trial < 5000; trial++) {
      long a = random.nextLong();
      long b = trial % 2 == 0 ? random.nextLong() : a ^ (random.nextLong() & 0x8100818001810080L);
      for (int i = 0; i < 8; i++) {
        assertThat(sample(PackedSamples.difference(a, b), i))
            .isEqualTo(Math.abs(sample(a, i) - sample(b, i)));
      }
    }
  }

  private static int sample(long word, int index) {
    return (int) (word >>> (8 * index) & 255);
  }

  private int quarter(int x, int y) {
    int left = x >> 1;
    int top = y >> 1;
    if ((x & y & 1) == 0) {
      return (half(left, top) + half((x + 1) >> 1, (y + 1) >> 1) + 1) >> 1;
    }
    // Diagonal positions average the two corners that are half samples in one direction only.
    int flip = (left + top) & 1;
    return (half(left + 1 - flip, top) + half(left + flip, top + 1) + 1) >> 1;
  }

  private int half(int x, int y) {
    if ((y & 1) == 1) {
      return filter(tap -> half(x, y - 5 + 2 * tap));
    }
    return (x & 1) == 1 ? filter(tap -> at((x >> 1) - 2 + tap, y >> 1)) : at(x >> 1, y >> 1);
  }

  private static int filter(IntUnaryOperator taps) {
    int[] weights = {1, -5, 20, 20, -5, 1};
    int sum = 16;
    for (int tap = 0; tap < 6; tap++) {
      sum += weights[tap] * taps.applyAsInt(tap);
    }
    return Math.max(0, Math.min(255, sum >> 5));
  }

  private int at(int x, int y) {
    return plane.get(Math.max(0, Math.min(47, x)), Math.max(0, Math.min(39, y)));
  }
}
