package io.mend264.codec.internal.dsp;

import static io.mend264.codec.internal.dsp.PlainKernels.STRIDE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.Random;
import org.jcodec.codecs.h264.decode.CoeffTransformer;
import org.junit.jupiter.api.Test;

class KernelsTest {
  private static final int AT = 16 * STRIDE + 16;

  private final Random random = new Random(1);

  private static int sample(long[] strip, int x, int y) {
    return (int) (strip[y] >>> (8 * x)) & 0xff;
  }

  @Test
  void luma_everyFraction_equalsThePlainVersion() {
    Interpolator interpolator = new Interpolator();
    long[] strip = new long[16];
    for (int trial = 0; trial < 1600; trial++) {
      byte[] plane = trial < 32 ? worstForTheCentre(trial >= 16) : PlainKernels.plane(random);
      interpolator.luma(plane, AT, STRIDE, trial % 16, 16, strip, 0);
      for (int i = 0; i < 128; i++) {
        int expected =
            PlainKernels.luma(plane, AT + i / 8 * STRIDE + i % 8, trial % 4, trial / 4 % 4);
        assertEquals(expected, sample(strip, i % 8, i / 8));
      }
    }
  }

  /** White wherever the two taps have the same sign, or wherever they differ. */
  private static byte[] worstForTheCentre(boolean negative) {
    byte[] plane = new byte[STRIDE * STRIDE];
    for (int i = 0; i < plane.length; i++) {
      boolean positive = (i % STRIDE % 3 == 0) == (i / STRIDE % 3 == 0);
      plane[i] = (byte) (positive != negative ? 255 : 0);
    }
    return plane;
  }

  @Test
  void chroma_everyFraction_equalsThePlainVersion() {
    long[] strip = new long[8];
    for (int trial = 0; trial < 640; trial++) {
      byte[] plane = PlainKernels.plane(random);
      Interpolator.chroma(plane, AT, STRIDE, trial % 64, 8, strip, 0);
      for (int i = 0; i < 64; i++) {
        int at = AT + i / 8 * STRIDE + i % 8;
        assertEquals(
            PlainKernels.chroma(plane, at, trial % 8, trial / 8 % 8), sample(strip, i % 8, i / 8));
      }
    }
  }

  @Test
  void blend_anyWeights_equalsThePlainVersion() {
    for (int trial = 0; trial < 20_000; trial++) {
      long[] first = {random.nextLong() | 0xff};
      long[] second = {random.nextLong() | 0xff};
      long[] result = first.clone();
      int w0 = random.nextInt(257) - 128;
      int w1 = random.nextBoolean() ? 0 : random.nextInt(257) - 128;
      int shift = random.nextInt(9);
      int offset = random.nextInt(256) - 128;

      Weighting.blend(result, second, 0, 1, w0, w1, shift, offset);

      for (int x = 0; x < 8; x++) {
        int sum = sample(first, x, 0) * w0 + sample(second, x, 0) * w1 + (1 << shift) / 2;
        assertEquals(PlainKernels.clip((sum >> shift) + offset), sample(result, x, 0));
      }
    }
  }

  @Test
  void edgeFilter_anyStrengths_equalsThePlainVersion() {
    EdgeFilter filter = new EdgeFilter();
    int changed = 0;
    for (int trial = 0; trial < 4000; trial++) {
      byte[] actual = PlainKernels.plane(random);
      byte[] expected = actual.clone();
      byte[] before = actual.clone();
      boolean vertical = random.nextBoolean();
      boolean luma = random.nextBoolean();
      int strengths = trial % 4 == 0 ? EdgeFilter.STRONGEST : random.nextInt() & 0x03030303;
      int indexA = 16 + random.nextInt(36);
      int indexB = 16 + random.nextInt(36);
      for (int line = 0; line < (luma ? 16 : 8); line++) {
        int strength = strengths >> (8 * (line / (luma ? 4 : 2))) & 7;
        int at = AT + line * (vertical ? STRIDE : 1);
        PlainKernels.filterLine(
            expected, at, vertical ? 1 : STRIDE, luma, strength, indexA, indexB);
      }

      if (luma) {
        filter.luma(actual, AT, STRIDE, vertical, strengths, indexA, indexB);
      } else {
        filter.chroma(actual, AT, STRIDE, vertical, strengths, indexA, indexB);
      }

      assertArrayEquals(expected, actual);
      changed += Arrays.equals(before, actual) ? 0 : 1;
    }
    assertThat(changed).isGreaterThan(1000);
  }

  @Test
  void add_anyCoefficients_equalsJcodecsTransform() {
    for (int trial = 0; trial < 4000; trial++) {
      int side = trial % 2 == 0 ? 4 : 8;
      byte[] actual = PlainKernels.plane(random);
      byte[] expected = actual.clone();
      int[] block = new int[side * side];
      int count = 1 + random.nextInt(12);
      for (int n = 0; n < count; n++) {
        block[random.nextInt(block.length)] = (random.nextInt(28_001) - 14_000) / count;
      }
      int[] residual = block.clone();

      if (side == 4) {
        CoeffTransformer.idct4x4(residual);
        InverseTransform.add4x4(block, 0, actual, AT, STRIDE);
      } else {
        CoeffTransformer.idct8x8(residual);
        new InverseTransform().add8x8(block, 0, actual, AT, STRIDE);
      }

      for (int i = 0; i < block.length; i++) {
        int at = AT + i / side * STRIDE + i % side;
        expected[at] = (byte) PlainKernels.clip((expected[at] & 0xff) + residual[i]);
      }
      assertArrayEquals(expected, actual);
      assertArrayEquals(new int[block.length], block);
    }
  }

  @Test
  void addDc_anyCoefficient_equalsTheFullTransform() {
    for (int trial = 0; trial < 1000; trial++) {
      byte[] actual = PlainKernels.plane(random);
      byte[] expected = actual.clone();
      int[] block = new int[64];
      block[0] = random.nextInt(1 << (1 + trial % 16)) - (1 << trial % 16);
      if (trial % 3 == 0) {
        new InverseTransform().add8x8(block.clone(), 0, expected, AT, STRIDE);
      } else {
        InverseTransform.add4x4(block.clone(), 0, expected, AT, STRIDE);
      }

      InverseTransform.addDc(block, 0, actual, AT, STRIDE, trial % 3 == 0 ? 8 : 4);

      assertArrayEquals(expected, actual);
      assertThat(block).containsOnly(0);
    }
  }
}
