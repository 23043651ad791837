package io.mend264.codec.internal.dsp;

import io.mend264.core.Plane;
import io.mend264.core.SamplePlane;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.jcodec.codecs.h264.decode.BlockInterpolator;
import org.jcodec.codecs.h264.decode.CoeffTransformer;
import org.jcodec.codecs.h264.decode.Intra4x4PredictionBuilder;
import org.jcodec.codecs.h264.decode.deblock.DeblockingFilter;
import org.jcodec.common.model.ColorSpace;
import org.jcodec.common.model.Picture;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** The decoder's sample kernels, each beside the part of JCodec that does the same work. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
public class KernelBenchmark {
  private static final int SIDE = 256;
  private static final int AT = 32 * SIDE + 32;
  private static final int INDEX = 30;

  private final Picture source = Picture.create(SIDE, SIDE, ColorSpace.MONO);
  private final Picture block = Picture.create(16, 16, ColorSpace.MONO);
  private final byte[] plane = source.getPlaneData(0);
  private final byte[] target = new byte[SIDE * SIDE];
  private final byte[] line = new byte[32];
  private final int[] coefficients = new int[64];
  private final InterKernel predictor = new PackedInter();
  private final BlockInterpolator theirInterpolator = new BlockInterpolator();
  private final IntraNxN intra = new IntraNxN();
  private final EdgeKernel filter = new PackedEdges();
  private final InverseTransform transform = new InverseTransform();
  private final Surface from = new Surface(SamplePlane.of(Plane.wrap(plane, 0, SIDE, SIDE, SIDE)));
  private final Surface to = new Surface(SamplePlane.of(Plane.wrap(target, 0, SIDE, SIDE, SIDE)));
  private int turn;

  /** Fills the plane with noise weak enough for some lines of an edge to be filtered. */
  @Setup
  public void fill() {
    Random random = new Random(1);
    for (int i = 0; i < plane.length; i++) {
      plane[i] = (byte) (60 + random.nextInt(14));
    }
  }

  /** A 16x16 block, at each of the 16 fractions in turn. */
  @Benchmark
  public void interpolate() {
    predictor.begin(16, 16, 8);
    predictor.luma(0, from, AT, turn++ & 15);
    predictor.storeLuma(to, AT, Weights.FIRST);
  }

  @Benchmark
  public void interpolateJcodec() {
    int fraction = turn++ & 15;
    theirInterpolator.getBlockLuma(
        source, block, 0, 128 + (fraction & 3), 128 + (fraction >> 2), 16, 16);
  }

  /** An 8x8 block, added to its prediction. */
  @Benchmark
  public void transform() {
    coefficients[turn++ & 15] = 640;
    transform.add8x8(coefficients, 0, to, AT);
  }

  @Benchmark
  public void transformJcodec() {
    coefficients[turn++ & 15] = 640;
    CoeffTransformer.idct8x8(coefficients);
    for (int i = 0; i < 64; i++) {
      int at = AT + (i >> 3) * SIDE + (i & 7);
      target[at] = (byte) Math.max(-128, Math.min(127, target[at] + coefficients[i]));
      coefficients[i] = 0;
    }
  }

  /** A 4x4 block without a residual, in each of the 9 modes in turn. */
  @Benchmark
  public void intra() {
    intra.predict(target, AT + 4 * (turn & 31), SIDE, 4, turn++ % 9, 15);
    turn &= 0xffff;
  }

  @Benchmark
  public void intraJcodec() {
    Intra4x4PredictionBuilder.predictWithMode(
        turn++ % 9,
        coefficients,
        true,
        true,
        true,
        line,
        line,
        line,
        0,
        4,
        4,
        block.getPlaneData(0));
    turn &= 0xffff;
  }

  /** A vertical and a horizontal luma edge of strength 2, on fresh samples. */
  @Benchmark
  public void deblock() {
    int at = refresh();
    filter.luma(to, at + 8, true, 0x02020202, INDEX, INDEX);
    filter.luma(to, at + 8 * SIDE, false, 0x02020202, INDEX, INDEX);
  }

  @Benchmark
  public void deblockJcodec() {
    int at = refresh();
    for (int i = 0; i < 32; i++) {
      int s = i < 16 ? 1 : SIDE;
      int q = at + 8 * s + (i & 15) * (SIDE + 1 - s);
      DeblockingFilter.filterBs(
          2, INDEX, INDEX, target, target, q - 3 * s, q - 2 * s, q - s, q, q + s, q + 2 * s, false);
    }
  }

  private int refresh() {
    int from = turn++ * 37 & 0x7fff;
    for (int y = 0; y < 16; y++) {
      System.arraycopy(plane, from + y * SIDE, target, AT + y * SIDE, 16);
    }
    return AT;
  }
}
