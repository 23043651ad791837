package io.mend264.codec.internal.dsp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import io.mend264.core.SamplePlane;
import java.util.Arrays;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jcodec.codecs.h264.decode.CoeffTransformer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Holds every tuned kernel to its plain version. */
class KernelsTest {
  private static final int STRIDE = 64;
  private static final int AT = 16 * STRIDE + 16;
  private static final int[] SIDES = {4, 8, 16};

  private final Random random = new Random(1);
  private final Kernels plain = Kernels.plain();

  static Stream<Arguments> tuned() {
    return Stream.of(
        Arguments.of("packed", Kernels.packed(), 8),
        Arguments.of("vector", Kernels.vector(false), 8),
        Arguments.of("vector", Kernels.vector(true), 9),
        Arguments.of("vector", Kernels.vector(true), 10),
        Arguments.of("wide", Kernels.of(true), 14));
  }

  private static Surface surface(int depth) {
    return new Surface(SamplePlane.allocate(STRIDE, 50, depth));
  }

  /** Returns noise, the extremes that overflow a lane first, or a nearly flat area. */
  private Surface samples(int depth) {
    Surface s = surface(depth);
    int kind = random.nextInt(6);
    int level = random.nextBoolean() ? random.nextInt(s.max + 1) : s.max * random.nextInt(2);
    int spread = (1 + random.nextInt(14)) << (depth - 8);
    for (int i = 0; i < STRIDE * s.height; i++) {
      boolean sameSign = (i % STRIDE % 3 == 0) == (i / STRIDE % 3 == 0);
      s.set(
          i,
          switch (kind) {
            case 0 -> random.nextInt(s.max + 1);
            case 1 -> s.max * random.nextInt(2);
            case 2 -> sameSign == (level % 2 == 0) ? s.max : 0;
            default -> s.clip(level + random.nextInt(2 * spread + 1) - spread);
          });
    }
    return s;
  }

  /** Applies an operation with both sets of kernels, and returns whether it changed anything. */
  private boolean compare(Kernels tuned, int depth, BiConsumer<Kernels, Surface> operation) {
    Surface before = samples(depth);
    Surface expected = surface(depth);
    Surface actual = surface(depth);
    before.copy(0, expected, 0, STRIDE * before.height);
    before.copy(0, actual, 0, STRIDE * before.height);
    operation.accept(plain, expected);
    operation.accept(tuned, actual);
    assertArrayEquals(expected.bytes, actual.bytes);
    assertArrayEquals(expected.shorts, actual.shorts);
    return !Arrays.equals(before.bytes, actual.bytes)
        || !Arrays.equals(before.shorts, actual.shorts);
  }

  @ParameterizedTest(name = "{0} {2}")
  @MethodSource("tuned")
  void inter_anyShapeFractionAndWeights_equalsThePlainVersion(
      String name, Kernels tuned, int depth) {
    for (int trial = 0; trial < 4000; trial++) {
      Surface[] references = {samples(depth), samples(depth)};
      long seed = random.nextLong();
      compare(
          tuned, depth, (kernels, target) -> predict(kernels.inter(), references, target, seed));
    }
  }

  private static void predict(InterKernel kernel, Surface[] references, Surface target, long seed) {
    Random choice = new Random(seed);
    int height = SIDES[choice.nextInt(3)];
    kernel.begin(SIDES[choice.nextInt(3)], height, height >> choice.nextInt(2));
    for (int buffer = 0; buffer < 2; buffer++) {
      kernel.luma(buffer, references[buffer], AT + choice.nextInt(3), choice.nextInt(16));
      int fraction = choice.nextInt(4) == 0 ? 0 : choice.nextInt(64);
      kernel.chroma(buffer, references[0], references[1], AT, fraction);
    }
    int way = choice.nextInt(5);
    int shift = choice.nextInt(9);
    Weights[] weights = new Weights[3];
    for (int plane = 0; plane < 3; plane++) {
      int lowest = way == 3 ? 0 : -128;
      int w0 = lowest + choice.nextInt(129 - lowest);
      int w1 = choice.nextBoolean() ? 0 : lowest + choice.nextInt(129 - lowest);
      int offset = (choice.nextInt(256) - 128) << (target.depth - 8);
      weights[plane] =
          switch (way) {
            case 0 -> Weights.FIRST;
            case 1 -> Weights.MEAN;
            case 2 -> Weights.implicit(32 + w0 / 2);
            default -> new Weights(w0, w1, shift, offset);
          };
    }
    kernel.storeLuma(target, AT - 8, weights[0]);
    Surface other = surface(target.depth);
    kernel.storeChroma(target, other, AT + 16, weights[1], weights[2]);
    other.copy(AT, target, AT + 16 * STRIDE, 15 * STRIDE + 40);
  }

  @ParameterizedTest(name = "{0} {2}")
  @MethodSource("tuned")
  void intra_anyAllowedMode_equalsThePlainVersion(String name, Kernels tuned, int depth) {
    for (int trial = 0; trial < 3000; trial++) {
      int available = random.nextBoolean() ? 15 : random.nextInt(16);
      int mode = random.nextInt(9);
      int size = SIDES[random.nextInt(2)];
      if (IntraNxN.isAllowed(mode, available)) {
        compare(tuned, depth, (kernels, s) -> kernels.intra().block(s, AT, size, mode, available));
      }
      if (mode < 4 && IntraMacroblock.isLumaAllowed(mode, available)) {
        compare(tuned, depth, (kernels, s) -> kernels.intra().macroblock(s, AT, mode, available));
      }
      if (mode < 4 && IntraMacroblock.isChromaAllowed(mode, available)) {
        compare(
            tuned, depth, (kernels, s) -> kernels.intra().chroma(s, AT, 2 * size, mode, available));
      }
    }
  }

  @ParameterizedTest(name = "{0} {2}")
  @MethodSource("tuned")
  void edges_anyStrengths_equalThePlainVersion(String name, Kernels tuned, int depth) {
    int changed = 0;
    for (int trial = 0; trial < 4000; trial++) {
      boolean vertical = random.nextBoolean();
      int strengths = trial % 4 == 0 ? EdgeKernel.STRONGEST : random.nextInt() & 0x03030303;
      int indexA = 16 + random.nextInt(36);
      int indexB = 16 + random.nextInt(36);
      int seed = trial;
      BiConsumer<Kernels, Surface> filter =
          random.nextBoolean()
              ? (kernels, s) -> kernels.edges().luma(s, AT, vertical, strengths, indexA, indexB)
              : (kernels, s) ->
                  filterChroma(kernels.edges(), s, seed, vertical, strengths, indexA, indexB);
      changed += compare(tuned, depth, filter) ? 1 : 0;
    }
    assertThat(changed).isGreaterThan(1000);
  }

  /** Filters a plane alone, or as Cb or Cr beside a shifted copy of itself. */
  private static void filterChroma(
      EdgeKernel kernel,
      Surface s,
      int turn,
      boolean vertical,
      int strengths,
      int indexA,
      int indexB) {
    Surface other = surface(s.depth);
    s.copy(5, other, 0, 40 * STRIDE);
    kernel.chroma(
        turn % 3 == 0 ? other : s,
        turn % 3 == 1 ? other : s,
        AT,
        vertical,
        strengths,
        indexA,
        indexB);
  }

  private int[] coefficients(int side, int depth) {
    int[] block = new int[side * side];
    int count = 1 + random.nextInt(12);
    for (int n = 0; n < count; n++) {
      block[random.nextInt(block.length)] =
          ((random.nextInt(28_001) - 14_000) << (depth - 8)) / count;
    }
    return block;
  }

  private static void add(TransformKernel kernel, int[] block, Surface target) {
    if (block.length == 16) {
      kernel.add4x4(block, 0, target, AT);
    } else {
      kernel.add8x8(block, 0, target, AT);
    }
    assertThat(block).containsOnly(0);
  }

  @ParameterizedTest(name = "{0} {2}")
  @MethodSource("tuned")
  void transform_anyCoefficients_equalsThePlainVersion(String name, Kernels tuned, int depth) {
    for (int trial = 0; trial < 2000; trial++) {
      int side = SIDES[trial % 2];
      int[] block = coefficients(side, depth);
      compare(tuned, depth, (kernels, s) -> add(kernels.transform(), block.clone(), s));
      int[] dc = new int[side * side];
      dc[0] = random.nextInt(1 << (1 + trial % 15)) - (1 << trial % 15);
      compare(
          tuned,
          depth,
          (kernels, s) -> {
            if (kernels == plain) {
              add(kernels.transform(), dc.clone(), s);
            } else {
              kernels.transform().addDc(dc, 0, s, AT, side);
            }
          });
      assertThat(dc).containsOnly(0);
      int[] pair = new int[32];
      pair[0] = random.nextInt(40_001) - 20_000;
      pair[16] = random.nextInt(2001) - 1000;
      compare(tuned, depth, (kernels, s) -> kernels.transform().addDcPair(pair.clone(), 0, s, AT));
    }
  }

  @Test
  void plainTransform_anyCoefficients_equalsJcodecs() {
    for (int trial = 0; trial < 1000; trial++) {
      int side = SIDES[trial % 2];
      int[] block = coefficients(side, 8);
      int[] residual = block.clone();
      if (side == 4) {
        CoeffTransformer.idct4x4(residual);
      } else {
        CoeffTransformer.idct8x8(residual);
      }
      Surface target = surface(14);
      Arrays.fill(target.shorts, (short) 8000);
      add(plain.transform(), block, target);
      for (int i = 0; i < block.length; i++) {
        assertThat(target.get(AT + i / side * STRIDE + i % side)).isEqualTo(8000 + residual[i]);
      }
    }
  }
}
