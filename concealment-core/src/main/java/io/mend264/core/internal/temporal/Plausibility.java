package io.mend264.core.internal.temporal;

import io.mend264.core.LossMap;
import io.mend264.core.Plane;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Measures what gives away a macroblock that was decoded from garbage: steps at its top and left
 * edges, content that the nearest picture does not have, and motion that does not fit its
 * surroundings. Every measure is the logarithm of one plus a mean size, and is 0 where it does not
 * apply. Only macroblocks above and to the left are looked at. One thread at a time.
 */
public final class Plausibility {
  /** How many measures a macroblock has. */
  public static final int MEASURES = 26;

  /** The index of the first of {@link #SUMMARY} measures that best describe a neighbourhood. */
  public static final int FIRST_SUMMARY = 18;

  /** How many measures from {@link #FIRST_SUMMARY} on are the summary. */
  public static final int SUMMARY = 8;

  /** A window holds a block with 8 samples to its left and 4 lines above. */
  private static final int STRIDE = 24;

  private static final int ORIGIN = 4 * STRIDE + 8;

  private final TimedFrame target;
  private final LossMap absent;
  private final @Nullable DamagedScene scene;
  private final Predictor predictor = new Predictor();
  private final BlockSearch search = new BlockSearch(predictor);
  private final long[] words = new long[16];
  private final int[] samples = new int[20 * STRIDE];
  private final int[] novelty = new int[20 * STRIDE];
  private final float[] sums = new float[MEASURES];
  private boolean hasAbove;
  private boolean hasLeft;
  private int lastFound;

  /** Looks at a picture that has not been deblocked. There need not be any source. */
  public Plausibility(TimedFrame target, LossMap absent, List<TimedFrame> sources) {
    this.target = target;
    this.absent = absent;
    List<TimedFrame> usable = DamagedScene.usable(target, sources);
    this.scene = usable.isEmpty() ? null : new DamagedScene(target, absent, usable);
  }

  /** Returns whether there is another picture to compare with. */
  public boolean hasSource() {
    return scene != null;
  }

  /** Writes a macroblock's measures to {@code out}, from {@code start} on. */
  public void measure(int column, int row, float[] out, int start) {
    hasAbove = row > 0 && !absent.isLost(column, row - 1);
    hasLeft = column > 0 && !absent.isLost(column - 1, row);
    Arrays.fill(sums, 0);
    long hypothesis = scene == null ? Hypothesis.NONE : explain(scene, column, row);
    load(0, column, row, hypothesis);
    if (hasAbove) {
      sums[0] = step(samples, ORIGIN, STRIDE, 1, 16);
      sums[1] = step(samples, ORIGIN - STRIDE, STRIDE, 1, 16);
      sums[2] = step(samples, ORIGIN + STRIDE, STRIDE, 1, 16);
      sums[3] = jump(novelty, ORIGIN, STRIDE, 1, 16);
      sums[4] = size(ORIGIN - 4 * STRIDE, 16, 4);
      sums[18] = jump(samples, ORIGIN, STRIDE, 1, 16);
    }
    if (hasLeft) {
      sums[5] = step(samples, ORIGIN, 1, STRIDE, 16);
      sums[6] = step(samples, ORIGIN - 1, 1, STRIDE, 16);
      sums[7] = step(samples, ORIGIN + 1, 1, STRIDE, 16);
      sums[8] = jump(novelty, ORIGIN, 1, STRIDE, 16);
      sums[9] = size(ORIGIN - 4, 4, 16);
      sums[19] = jump(samples, ORIGIN, 1, STRIDE, 16);
    }
    sums[10] = innerJumps(samples, 8);
    sums[11] = innerJumps(novelty, 8);
    sums[20] = innerJumps(samples, 6);
    sums[21] = size(ORIGIN, 16, 16);
    sums[22] = drift(16);
    for (int plane = 1; plane < 3; plane++) {
      load(plane, column, row, hypothesis);
      sums[12] += hasAbove ? jump(samples, ORIGIN, STRIDE, 1, 8) : 0;
      sums[13] += hasLeft ? jump(samples, ORIGIN, 1, STRIDE, 8) : 0;
      sums[14] += hasAbove ? jump(novelty, ORIGIN, STRIDE, 1, 8) : 0;
      sums[15] += hasLeft ? jump(novelty, ORIGIN, 1, STRIDE, 8) : 0;
      sums[23] += drift(8);
    }
    for (int i = 0; i < MEASURES; i++) {
      out[start + i] = FastMath.log2(1 + sums[i]);
    }
  }

  /** Returns the macroblock's own motion, or the best that a search finds if it has none. */
  private long explain(DamagedScene known, int column, int row) {
    long own = known.coded(2 * column, 2 * row);
    long above = hasAbove ? known.coded(2 * column, 2 * row - 1) : Hypothesis.NONE;
    int carried = known.carried(column, row);
    search.start(target.luma(), column, row, known.sourcePlane(0, 0));
    search.offer(0);
    sums[24] = search.bestCost() / 256f;
    if (own == Hypothesis.NONE) {
      search.offer(carried);
      search.offer(lastFound);
      search.offer(above == Hypothesis.NONE ? 0 : known.towardsNearest(above));
      search.descend(4, 2);
      own = Hypothesis.of(0, search.best());
    }
    int vector = known.towardsNearest(own);
    sums[16] =
        above == Hypothesis.NONE ? 0 : MotionVectors.distance(vector, known.towardsNearest(above));
    sums[17] = MotionVectors.distance(vector, lastFound);
    sums[25] = MotionVectors.distance(vector, carried);
    lastFound = vector;
    return own;
  }

  /** Fills the windows with a plane's samples and with what the hypothesis leaves unexplained. */
  private void load(int index, int column, int row, long hypothesis) {
    int size = index == 0 ? 16 : 8;
    for (int x = hasLeft ? -8 : 0; x < size; x += 8) {
      loadColumn(index, size * column + x, size * row, size, ORIGIN + x, hypothesis);
      if (hasAbove && x >= 0) {
        loadColumn(
            index, size * column + x, size * row - 4, 4, ORIGIN + x - 4 * STRIDE, hypothesis);
      }
    }
  }

  private void loadColumn(int index, int x, int y, int lines, int at, long hypothesis) {
    Plane plane = target.plane(index);
    if (scene != null) {
      predictor.predict(scene, hypothesis, index, x, y, lines, words);
    }
    for (int line = 0; line < lines; line++) {
      long actual =
          PackedSamples.load(plane.data(), plane.offset() + (y + line) * plane.stride() + x);
      long predicted = scene == null ? actual : words[line];
      for (int i = 0; i < 8; i++) {
        int sample = (int) (actual >>> (8 * i) & 255);
        samples[at + line * STRIDE + i] = sample;
        novelty[at + line * STRIDE + i] = sample - (int) (predicted >>> (8 * i) & 255);
      }
    }
  }

  /** Returns the mean size of the difference across the edge just before {@code at}. */
  private static float step(int[] window, int at, int across, int along, int length) {
    int sum = 0;
    for (int i = at; i < at + length * along; i += along) {
      sum += Math.abs(window[i] - window[i - across]);
    }
    return (float) sum / length;
  }

  /** Like {@link #step}, but without the slope on either side, and over runs of four samples. */
  private static float jump(int[] window, int at, int across, int along, int length) {
    int sum = 0;
    for (int run = at; run < at + length * along; run += 4 * along) {
      int jump = 0;
      for (int i = run; i < run + 4 * along; i += along) {
        jump += 3 * (window[i] - window[i - across]) - window[i + across] + window[i - 2 * across];
      }
      sum += Math.abs(jump);
    }
    return sum / (2f * length);
  }

  private static float innerJumps(int[] window, int position) {
    float down = jump(window, ORIGIN + position * STRIDE, STRIDE, 1, 16);
    return (down + jump(window, ORIGIN + position, 1, STRIDE, 16)) / 2;
  }

  private float size(int at, int width, int height) {
    int sum = 0;
    for (int line = 0; line < height; line++) {
      for (int i = 0; i < width; i++) {
        sum += Math.abs(novelty[at + line * STRIDE + i]);
      }
    }
    return (float) sum / (width * height);
  }

  /** Returns the size of the block's mean novelty. */
  private float drift(int size) {
    int sum = 0;
    for (int line = 0; line < size; line++) {
      for (int i = 0; i < size; i++) {
        sum += novelty[ORIGIN + line * STRIDE + i];
      }
    }
    return (float) Math.abs(sum) / (size * size);
  }
}
