package io.mend264.core.internal.temporal;

import static io.mend264.core.internal.temporal.MotionCandidates.NODES;

import io.mend264.core.Plane;
import java.util.Arrays;

/** Writes a macroblock as a weighted sum of predictions. */
final class Blender {
  /** Weights have this many fractional bits at nodes, and 8 more between them. */
  private static final int WEIGHT_BITS = 12;

  private static final int SUM_BITS = WEIGHT_BITS + 8;

  /** The share of an error at the border that is expected in the first sample inside. */
  private static final float SEAM_GAIN = 0.48f;

  /** What is left of it with each further sample, and how much of it spreads to each side. */
  private static final float SEAM_FADE = 0.8f;

  private static final float SEAM_BLUR = 0.2f;
  private static final int SEAM_DEPTH = 10;

  private final DamagedScene scene;
  private final Predictor predictor;
  private final long[] predicted = new long[16];

  /** Luma in rows of 16, then Cb and Cr in rows of 8. */
  private final int[] sums = new int[384];

  private final int[] nodes = new int[NODES];

  Blender(DamagedScene scene, Predictor predictor) {
    this.scene = scene;
    this.predictor = predictor;
  }

  /** Writes a single prediction. */
  void copy(int column, int row, long hypothesis) {
    for (int part = 0; part < 4; part++) {
      int plane = Math.max(0, part - 1);
      int size = plane == 0 ? 16 : 8;
      int x = size * column + (part == 1 ? 8 : 0);
      predictor.predict(scene, hypothesis, plane, x, size * row, size, predicted);
      Plane target = DamagedScene.plane(scene.target.frame(), plane);
      int start = target.offset() + size * row * target.stride() + x;
      for (int line = 0; line < size; line++) {
        PackedSamples.store(target.data(), start + line * target.stride(), predicted[line]);
      }
    }
  }

  /** Writes the whole samples nearest to a hypothesis' first part that lie inside the picture. */
  void move(int column, int row, long hypothesis) {
    int vector = Hypothesis.vector(hypothesis);
    for (int plane = 0; plane < 3; plane++) {
      int size = plane == 0 ? 16 : 8;
      int fractionBits = plane == 0 ? 2 : 3;
      int half = 1 << (fractionBits - 1);
      Plane source = scene.sourcePlane(Hypothesis.source(hypothesis), plane);
      Plane target = DamagedScene.plane(scene.target.frame(), plane);
      int x = size * column + ((MotionVectors.x(vector) + half) >> fractionBits);
      int y = size * row + ((MotionVectors.y(vector) + half) >> fractionBits);
      int from =
          source.offset()
              + Math.max(0, Math.min(source.height() - size, y)) * source.stride()
              + Math.max(0, Math.min(source.width() - size, x));
      int to = target.offset() + size * (row * target.stride() + column);
      for (int line = 0; line < size; line++, from += source.stride(), to += target.stride()) {
        System.arraycopy(source.data(), from, target.data(), to, size);
      }
    }
  }

  /** Starts a sum from a luma offset, given at the nodes. */
  void begin(float[] brightness) {
    Arrays.fill(sums, 1 << (SUM_BITS - 1));
    Arrays.fill(predicted, 0x0101010101010101L);
    setNodes(brightness, 0);
    addLuma(0);
    addLuma(1);
  }

  /** Adds a prediction whose weights at the nodes start at {@code weights[start]}. */
  void add(int column, int row, long hypothesis, float[] weights, int start) {
    setNodes(weights, start);
    for (int half = 0; half < 2; half++) {
      predictor.predict(scene, hypothesis, 0, 16 * column + 8 * half, 16 * row, 16, predicted);
      addLuma(half);
    }
    for (int plane = 1; plane < 3; plane++) {
      predictor.predict(scene, hypothesis, plane, 8 * column, 8 * row, 8, predicted);
      for (int line = 0; line < 8; line++) {
        int left = between(0, 2 * line) + between(1, 2 * line);
        int right = between(1, 2 * line) + between(2, 2 * line);
        addLine(192 + 64 * plane + 8 * line, predicted[line], left >> 1, right >> 1);
      }
    }
  }

  private void setNodes(float[] values, int start) {
    for (int node = 0; node < NODES; node++) {
      nodes[node] = Math.round(values[start + node] * (1 << WEIGHT_BITS));
    }
  }

  private void addLuma(int half) {
    for (int line = 0; line < 16; line++) {
      addLine(16 * line + 8 * half, predicted[line], between(half, line), between(half + 1, line));
    }
  }

  /** Interpolates down a column of nodes to the middle of a line, with 4 more fractional bits. */
  private int between(int nodeColumn, int line) {
    int upper = (line >> 3) * 3 + nodeColumn;
    int share = 2 * (line & 7) + 1;
    return nodes[upper] * (16 - share) + nodes[upper + 3] * share;
  }

  private void addLine(int start, long word, int left, int right) {
    int weight = 15 * left + right;
    int step = 2 * (right - left);
    for (int i = 0; i < 8; i++) {
      sums[start + i] += weight * (int) (word >>> (8 * i) & 255);
      weight += step;
    }
  }

  /** Adds eight luma errors from sample {@code corner} on, fading and blurring them inwards. */
  void addSeam(float[] errors, int corner, int along, int inward) {
    float gain = SEAM_GAIN * (1 << SUM_BITS);
    for (int depth = 0; depth < SEAM_DEPTH; depth++) {
      float before = errors[0];
      for (int i = 0; i < 8; i++) {
        float here = errors[i];
        errors[i] += SEAM_BLUR * (before + errors[Math.min(i + 1, 7)] - 2 * here);
        before = here;
        sums[corner + i * along + depth * inward] += (int) (gain * errors[i]);
      }
      gain *= SEAM_FADE;
    }
  }

  /** Writes the sum into the target. */
  void finish(int column, int row) {
    write(scene.target.frame().luma(), 16 * column, 16 * row, 16, 0);
    write(scene.target.frame().cb(), 8 * column, 8 * row, 8, 256);
    write(scene.target.frame().cr(), 8 * column, 8 * row, 8, 320);
  }

  private void write(Plane plane, int x, int y, int size, int start) {
    byte[] data = plane.data();
    for (int line = 0; line < size; line++) {
      int at = plane.offset() + (y + line) * plane.stride() + x;
      for (int i = 0; i < size; i++) {
        data[at + i] = (byte) Math.max(0, Math.min(255, sums[start + line * size + i] >> SUM_BITS));
      }
    }
  }
}
