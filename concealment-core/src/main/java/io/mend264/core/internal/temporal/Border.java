package io.mend264.core.internal.temporal;

import static io.mend264.core.internal.temporal.MotionCandidates.NODES;

import io.mend264.core.Plane;

/**
 * The band of received samples around one lost macroblock, cut into patches of eight samples'
 * length, and how well each candidate predicts each patch.
 */
final class Border {
  /** How fast a patch's say at a node halves with distance, in samples. */
  private static final float HALVING_DISTANCE = 11f;

  /** The exponent on the ratio of errors, at a node that is surrounded by patches. */
  private static final float SHARPNESS = 2f;

  /** The total say of patches at which the exponent is halved. */
  private static final float HALF_EVIDENCE = 0.38f;

  /** The mean error that even the right vector leaves. */
  private static final float NOISE = 0.75f;

  /** How much of the brightness error at the border is taken to go on inside. */
  private static final float BRIGHTNESS_GAIN = 1f;

  /** The squared say of patches at which half of that is applied. */
  private static final float BRIGHTNESS_DOUBT = 0.2f;

  /** Each patch as the position of its 8x8 block; the last four are diagonal neighbours. */
  private static final int[] BLOCK_X = {0, 1, 0, 1, -1, -1, 2, 2, -1, 2, -1, 2};

  private static final int[] BLOCK_Y = {-1, -1, 2, 2, 0, 1, 0, 1, -1, -1, 2, 2};
  static final int PATCHES = 12;
  static final int EDGE_PATCHES = 8;

  /** The weight of a sample by its distance from the loss. */
  private static final int[] BY_DEPTH = {6, 4, 3, 2, 2, 1, 0, 0};

  private final DamagedScene scene;
  private final Predictor predictor;
  private final float[] say = new float[PATCHES * NODES];

  private final int[] patches = new int[PATCHES];
  private final long[] samples = new long[PATCHES * 8];
  private final long[] predicted = new long[8];
  private final float[] errors = new float[MotionCandidates.CAPACITY * PATCHES];
  private final float[] biases = new float[MotionCandidates.CAPACITY * PATCHES];
  private final long[] edges = new long[MotionCandidates.CAPACITY * PATCHES];
  private final float[] nodeErrors = new float[MotionCandidates.CAPACITY];
  private final float[] seam = new float[8];
  private int count;
  private int depth;
  private int x;
  private int y;

  Border(DamagedScene scene, Predictor predictor) {
    this.scene = scene;
    this.predictor = predictor;
    for (int i = 0; i < say.length; i++) {
      float dx = 8 * BLOCK_X[i / NODES] + 4f - MotionCandidates.nodeX(i % NODES);
      float dy = 8 * BLOCK_Y[i / NODES] + 4f - MotionCandidates.nodeY(i % NODES);
      say[i] = FastMath.exp2((float) -Math.sqrt(dx * dx + dy * dy) / HALVING_DISTANCE);
    }
  }

  static int blockX(int patch) {
    return BLOCK_X[patch];
  }

  static int blockY(int patch) {
    return BLOCK_Y[patch];
  }

  /** Collects the band around a macroblock. Returns whether there is any. */
  boolean gather(int column, int row, SearchLevel level) {
    x = 16 * column;
    y = 16 * row;
    depth = level.bandDepth;
    count = 0;
    Plane luma = scene.target.luma();
    for (int patch = 0; patch < (level == SearchLevel.THOROUGH ? PATCHES : EDGE_PATCHES); patch++) {
      if (scene.isReceived(column + (BLOCK_X[patch] >> 1), row + (BLOCK_Y[patch] >> 1))) {
        int start = luma.offset() + top(patch) * luma.stride() + x + 8 * BLOCK_X[patch];
        for (int line = 0; line < lines(patch); line++) {
          samples[8 * count + line] = PackedSamples.load(luma.data(), start + line * luma.stride());
        }
        patches[count++] = patch;
      }
    }
    return count > 0;
  }

  private static boolean isBeside(int patch) {
    return patch >> 2 == 1;
  }

  private int lines(int patch) {
    return isBeside(patch) ? 8 : depth;
  }

  private int top(int patch) {
    return BLOCK_Y[patch] < 0 ? y - depth : y + 8 * BLOCK_Y[patch];
  }

  /** Matches candidate {@code index} against every patch, and returns its mean error. */
  float match(int index, long hypothesis) {
    float sum = 0;
    for (int i = 0; i < count; i++) {
      int patch = patches[i];
      int left = x + 8 * BLOCK_X[patch];
      predictor.predict(scene, hypothesis, 0, left, top(patch), lines(patch), predicted);
      if (isBeside(patch)) {
        compareBeside(i, index * PATCHES + i);
      } else {
        compareAcross(i, index * PATCHES + i);
      }
      sum += errors[index * PATCHES + i];
    }
    return sum / count;
  }

  private void compareAcross(int i, int result) {
    boolean above = BLOCK_Y[patches[i]] < 0;
    int error = 0;
    int total = 0;
    for (int line = 0; line < depth; line++) {
      int weight = BY_DEPTH[above ? depth - 1 - line : line];
      error += weight * PackedSamples.distance(samples[8 * i + line], predicted[line]);
      total += weight;
    }
    int nearest = above ? depth - 1 : 0;
    errors[result] = error / (8f * total);
    edges[result] = predicted[nearest];
    biases[result] =
        (PackedSamples.total(PackedSamples.pairSums(samples[8 * i + nearest]))
                - PackedSamples.total(PackedSamples.pairSums(predicted[nearest])))
            / 8f;
  }

  private void compareBeside(int i, int result) {
    boolean left = BLOCK_X[patches[i]] < 0;
    long sums = 0;
    int bias = 0;
    int nearest = left ? 56 : 0;
    for (int line = 0; line < 8; line++) {
      sums +=
          PackedSamples.pairSums(PackedSamples.difference(samples[8 * i + line], predicted[line]));
      bias +=
          (int) ((samples[8 * i + line] >>> nearest & 255) - (predicted[line] >>> nearest & 255));
    }
    // The top lane of the product is the weighted sum: pairs count 6, 3, 2, 0 away from the loss.
    long byDepth = left ? 0x0000000200030006L : 0x0006000300020000L;
    errors[result] = ((sums * byDepth) >>> 48) / (16f * 11);
    biases[result] = bias / 8f;
    edges[result] = columnOf(predicted, 0, nearest);
  }

  private static long columnOf(long[] words, int start, int shift) {
    long column = 0;
    for (int line = 0; line < 8; line++) {
      column |= (words[start + line] >>> shift & 255) << (8 * line);
    }
    return column;
  }

  /**
   * Carries into the macroblock what the blend gets wrong in the samples that touch it, beyond the
   * brightness already allowed for.
   */
  void healSeams(
      MotionCandidates candidates, int[] order, int chosen, float[] brightness, Blender blender) {
    for (int i = 0; i < count && patches[i] < EDGE_PATCHES; i++) {
      int patch = patches[i];
      boolean beside = isBeside(patch);
      boolean before = (beside ? BLOCK_X[patch] : BLOCK_Y[patch]) < 0;
      long actual =
          beside
              ? columnOf(samples, 8 * i, before ? 56 : 0)
              : samples[8 * i + (before ? depth - 1 : 0)];
      int from = beside ? 3 * BLOCK_Y[patch] + (before ? 0 : 2) : BLOCK_X[patch] + (before ? 0 : 6);
      int to = from + (beside ? 3 : 1);
      for (int at = 0; at < 8; at++) {
        seam[at] = (actual >>> (8 * at) & 255) - (brightness[from] + brightness[to]) / 2;
      }
      for (int k = 0; k < chosen; k++) {
        int start = order[k] * NODES;
        float weight = (candidates.weights[start + from] + candidates.weights[start + to]) / 2;
        long edge = edges[order[k] * PATCHES + i];
        for (int at = 0; at < 8; at++) {
          seam[at] -= weight * (int) (edge >>> (8 * at) & 255);
        }
      }
      int along = beside ? 16 : 1;
      int inward = (beside ? 1 : 16) * (before ? 1 : -1);
      int corner = 8 * (patch & 1) * along + (before ? 0 : -15 * inward);
      blender.addSeam(seam, corner, along, inward);
    }
  }

  private float evidence(int node) {
    float sum = 0;
    for (int i = 0; i < count; i++) {
      sum += say[patches[i] * NODES + node];
    }
    return sum;
  }

  /** Multiplies the weights of the candidates, all matched, by how well they fit near each node. */
  void weigh(MotionCandidates candidates) {
    for (int node = 0; node < NODES; node++) {
      float evidence = evidence(node);
      float least = Float.MAX_VALUE;
      for (int index = 0; index < candidates.count; index++) {
        float sum = NOISE * evidence;
        for (int i = 0; i < count; i++) {
          sum += say[patches[i] * NODES + node] * errors[index * PATCHES + i];
        }
        nodeErrors[index] = FastMath.log2(sum);
        least = nodeErrors[index] < least ? nodeErrors[index] : least;
      }
      float exponent = SHARPNESS * evidence / (evidence + HALF_EVIDENCE);
      for (int index = 0; index < candidates.count; index++) {
        candidates.weights[index * NODES + node] *=
            FastMath.exp2(exponent * (least - nodeErrors[index]));
      }
    }
  }

  /** Returns the brightness that a matched candidate is expected to lack at a node. */
  float biasAt(int index, int node) {
    float sum = 0;
    float total = BRIGHTNESS_DOUBT;
    for (int i = 0; i < count; i++) {
      float weight = say[patches[i] * NODES + node];
      weight *= weight;
      sum += weight * biases[index * PATCHES + i];
      total += weight;
    }
    return BRIGHTNESS_GAIN * sum / total;
  }

  /** Returns the mean difference between samples across the band: what interpolation misses. */
  float roughness() {
    int sum = 0;
    for (int i = 0; i < count; i++) {
      if (isBeside(patches[i])) {
        for (int line = 0; line < 8; line += 4) {
          long a = samples[8 * i + line];
          long b = samples[8 * i + line + 2];
          long near = (a & 0xffffffffL) | b << 32;
          long far = a >>> 32 | (b & 0xffffffff00000000L);
          sum += PackedSamples.distance(near, far) / 2;
        }
      } else {
        sum += PackedSamples.distance(samples[8 * i], samples[8 * i + depth - 1]);
      }
    }
    return sum / (8f * count);
  }
}
