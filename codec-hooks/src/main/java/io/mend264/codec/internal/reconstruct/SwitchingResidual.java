package io.mend264.codec.internal.reconstruct;

import io.mend264.codec.internal.dsp.DcTransform;
import io.mend264.codec.internal.dsp.Surface;
import io.mend264.codec.internal.dsp.TransformKernel;
import io.mend264.codec.internal.picture.Macroblocks;
import io.mend264.codec.internal.picture.Mb;
import io.mend264.codec.internal.picture.Samples;
import io.mend264.codec.internal.syntax.Parameters;
import io.mend264.codec.internal.syntax.SliceHeader;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The residual of inter macroblocks in SP slices and of SI macroblocks (8.6). The prediction is
 * transformed, joined with the levels and quantised again, so that different predictions can lead
 * to the same samples. Only the Extended profile has these, so the format is 8-bit 4:2:0.
 */
final class SwitchingResidual implements Residual {
  private static final int LUMA_BLOCKS = 16;

  /** The gain of the transform and its inverse, by the number of odd coordinates. */
  private static final int[] GAINS = {16, 20, 25};

  /** LevelScale2, by {@code qs % 6} and the number of odd coordinates. */
  private static final int[][] QUANTISERS = {
    {13_107, 8066, 5243}, {11_916, 7490, 4660}, {10_082, 6554, 4194},
    {9362, 5825, 3647}, {8192, 5243, 3355}, {7282, 4559, 2893}
  };

  private final TransformKernel transform;
  private final int[] levels = new int[384];
  private final int[] coefficients = new int[64];
  private final int[] qp = new int[3];
  private final int[] qs = new int[3];
  private @Nullable Parameters parameters;
  private boolean switching;
  private int addedBlocks;

  SwitchingResidual(TransformKernel transform) {
    this.transform = transform;
  }

  @Override
  public void load(Macroblocks macroblocks, int address, SliceHeader header) {
    parameters = header.parameters;
    switching = header.forSwitch || (macroblocks.flags[address] & Mb.SI) != 0;
    addedBlocks = 0;
    for (int plane = 0; plane < 3; plane++) {
      qp[plane] = header.parameters.planeQp(plane, macroblocks.qp[address]);
      qs[plane] = header.parameters.planeQp(plane, header.qs);
    }
    Arrays.fill(levels, 0);
    int[] stored = macroblocks.levels();
    int end = macroblocks.coded[address] == 0 ? 0 : macroblocks.endLevel[address];
    for (int i = macroblocks.firstLevel[address]; i < end; i++) {
      levels[stored[i] & POSITION_MASK] = stored[i] >> Macroblocks.POSITION_BITS;
    }
  }

  @Override
  public void addBlock(int plane, int position, int mode, Surface surface, int at) {
    takePrediction(surface, at, 0);
    requantise(0, 16 * position, 0, 0);
    transform.add4x4(coefficients, 0, surface, at);
    addedBlocks++;
  }

  @Override
  public void addRest(Samples samples, int lumaAt, int chromaAt) {
    for (int position = addedBlocks; position < LUMA_BLOCKS; position++) {
      int at = lumaAt + (position & 12) * samples.lumaStride + 4 * (position & 3);
      addBlock(0, position, 0, samples.planes[0], at);
    }
    addChroma(1, samples.planes[1], chromaAt);
    addChroma(2, samples.planes[2], chromaAt);
  }

  private void addChroma(int plane, Surface surface, int at) {
    int start = 192 + 64 * plane;
    for (int block = 0; block < 4; block++) {
      takePrediction(surface, blockAt(surface, at, block), 16 * block);
      requantise(plane, start + 16 * block, 16 * block, 1);
    }
    DcTransform.hadamard2x2(coefficients, 0);
    for (int i = 0; i < 64; i += 16) {
      coefficients[i] = join(plane, coefficients[i], levels[start + i], 0, 1);
    }
    DcTransform.chroma420(coefficients, 0, scale(qs[plane], 0) << (qs[plane] / 6));
    for (int block = 0; block < 4; block++) {
      transform.add4x4(coefficients, 16 * block, surface, blockAt(surface, at, block));
    }
  }

  private static int blockAt(Surface surface, int at, int block) {
    return at + 2 * (block & 2) * surface.stride + 4 * (block & 1);
  }

  /** Transforms a predicted block into the coefficients, and leaves zeros in its place. */
  private void takePrediction(Surface surface, int at, int to) {
    for (int i = 0; i < 16; i++) {
      int sample = at + (i >> 2) * surface.stride + (i & 3);
      coefficients[to + i] = surface.get(sample);
      surface.set(sample, 0);
    }
    for (int i = 0; i < 4; i++) {
      forward(to + 4 * i, 1);
    }
    for (int i = 0; i < 4; i++) {
      forward(to + i, 4);
    }
  }

  private void forward(int i, int step) {
    int[] c = coefficients;
    int outer = c[i] + c[i + 3 * step];
    int inner = c[i + step] + c[i + 2 * step];
    int outerSlope = c[i] - c[i + 3 * step];
    int innerSlope = c[i + step] - c[i + 2 * step];
    c[i] = outer + inner;
    c[i + step] = 2 * outerSlope + innerSlope;
    c[i + 2 * step] = outer - inner;
    c[i + 3 * step] = outerSlope - 2 * innerSlope;
  }

  /** Replaces a block's transformed prediction with its scaled coefficients. */
  private void requantise(int plane, int firstLevel, int to, int firstFrequency) {
    for (int i = firstFrequency; i < 16; i++) {
      int level = join(plane, coefficients[to + i], levels[firstLevel + i], i, 0);
      coefficients[to + i] = ((level * scale(qs[plane], i)) << (qs[plane] / 6)) >> 4;
    }
  }

  /** Returns the level under QS; the DC of chroma has one more bit. */
  private int join(int plane, int predicted, int level, int frequency, int extraBit) {
    int odd = (frequency & 1) + (frequency >> 2 & 1);
    long sum = predicted;
    if (!switching) {
      sum +=
          (((long) level * scale(qp[plane], frequency) * GAINS[odd]) << (qp[plane] / 6))
              >> (10 - extraBit);
    }
    int shift = 15 + extraBit + qs[plane] / 6;
    int magnitude =
        (int) ((Math.abs(sum) * QUANTISERS[qs[plane] % 6][odd] + (1L << (shift - 1))) >> shift);
    return (sum < 0 ? -magnitude : magnitude) + (switching ? level : 0);
  }

  private int scale(int quantiser, int frequency) {
    return Objects.requireNonNull(parameters).levelScale4x4(false, 0, quantiser)[frequency];
  }
}
