package io.mend264.core.internal.temporal;

import static io.mend264.core.internal.temporal.MotionCandidates.NODES;

import io.mend264.core.Plane;
import io.mend264.core.SampleFrame;
import java.util.Arrays;

/** Writes a macroblock, in the picture's own format, as a weighted sum of predictions. */
final class Blender {
  /** The share of an error at the border that is expected in the first sample inside. */
  private static final float SEAM_GAIN = 0.48f;

  /** What is left of it with each further sample, and how much of it spreads to each side. */
  private static final float SEAM_FADE = 0.8f;

  private static final float SEAM_BLUR = 0.2f;
  private static final int SEAM_DEPTH = 10;

  private final DamagedScene scene;
  private final SampleFrame target;
  private final Predictor predictor;
  private final WidePredictor widePredictor = new WidePredictor();

  /** One step of 8-bit luma in the picture's own samples. */
  private final float lumaStep;

  private final long[] words = new long[16];
  private final float[] predicted = new float[256];
  private final float[] weights = new float[256];
  private final float[] nodeLines = new float[3 * 16];
  private final float[][] sums = new float[3][256];

  Blender(DamagedScene scene, Predictor predictor) {
    this.scene = scene;
    this.target = scene.target.samples();
    this.predictor = predictor;
    this.lumaStep = 1 << (target.luma().bitDepth() - 8);
  }

  /** Writes a single prediction. */
  void copy(int column, int row, long hypothesis) {
    if (!target.isFrame()) {
      for (int plane = 0; plane < 3; plane++) {
        BlockShape block = BlockShape.of(target, plane, column, row);
        predict(hypothesis, plane, block);
        block.store(predicted);
      }
      scene.target.refresh(column, row);
      return;
    }
    for (int part = 0; part < 4; part++) {
      int plane = Math.max(0, part - 1);
      int size = plane == 0 ? 16 : 8;
      int x = size * column + (part == 1 ? 8 : 0);
      predictor.predict(scene, hypothesis, plane, x, size * row, size, words);
      Plane to = scene.target.plane(plane);
      int start = to.offset() + size * row * to.stride() + x;
      for (int line = 0; line < size; line++) {
        PackedSamples.store(to.data(), start + line * to.stride(), words[line]);
      }
    }
  }

  /** Writes the whole samples nearest to a hypothesis' first part that lie inside the picture. */
  void move(int column, int row, long hypothesis) {
    int vector = Hypothesis.vector(hypothesis);
    for (int plane = 0; plane < 3; plane++) {
      BlockShape to = BlockShape.of(target, plane, column, row);
      int x = to.x() + ((MotionVectors.x(vector) * to.width() + 32) >> 6);
      int y = to.y() + ((MotionVectors.y(vector) * to.height() + 32) >> 6);
      scene
          .sourceSamples(Hypothesis.source(hypothesis), plane)
          .crop(
              Math.max(0, Math.min(to.plane().width() - to.width(), x)),
              Math.max(0, Math.min(to.plane().height() - to.height(), y)),
              to.width(),
              to.height())
          .copyTo(to.view());
    }
    scene.target.refresh(column, row);
  }

  /** Starts a sum from a luma offset, given at the nodes in 8-bit steps. */
  void begin(float[] brightness) {
    interpolate(brightness, 0, 16, 16);
    for (int i = 0; i < 256; i++) {
      sums[0][i] = lumaStep * weights[i];
    }
    Arrays.fill(sums[1], 0);
    Arrays.fill(sums[2], 0);
  }

  /** Adds a prediction whose weights at the nodes start at {@code nodes[start]}. */
  void add(int column, int row, long hypothesis, float[] nodes, int start) {
    for (int plane = 0; plane < 3; plane++) {
      BlockShape block = BlockShape.of(target, plane, column, row);
      predict(hypothesis, plane, block);
      if (plane < 2) {
        interpolate(nodes, start, block.width(), block.height());
      }
      float[] sum = sums[plane];
      for (int i = 0, area = block.area(); i < area; i++) {
        sum[i] += weights[i] * predicted[i];
      }
    }
  }

  private void predict(long hypothesis, int plane, BlockShape block) {
    if (target.isFrame()) {
      for (int x = 0; x < block.width(); x += 8) {
        predictor.predict(
            scene, hypothesis, plane, block.x() + x, block.y(), block.height(), words);
        unpack(x, block.width(), block.height());
      }
      return;
    }
    long second = Hypothesis.second(hypothesis);
    float share =
        second == Hypothesis.NONE
            ? 0
            : scene.shareOfSecond(Hypothesis.source(hypothesis), Hypothesis.source(second)) / 64f;
    Arrays.fill(predicted, 0);
    addPart(hypothesis, plane, block, 1 - share);
    if (second != Hypothesis.NONE) {
      addPart(second, plane, block, share);
    }
  }

  private void unpack(int x, int width, int height) {
    for (int line = 0; line < height; line++) {
      long word = words[line];
      for (int i = 0; i < 8; i++) {
        predicted[line * width + x + i] = SampleTiles.lowByte(word >>> (8 * i));
      }
    }
  }

  private void addPart(long part, int plane, BlockShape block, float weight) {
    widePredictor.add(
        scene.sourceSamples(Hypothesis.source(part), plane),
        block,
        Hypothesis.vector(part),
        weight,
        predicted);
  }

  /** Spreads the values of the {@link MotionCandidates#NODES} over {@link #weights}. */
  private void interpolate(float[] nodes, int start, int width, int height) {
    for (int node = 0; node < NODES; node += 3) {
      for (int half = 0; half < 2; half++) {
        float left = nodes[start + node + half];
        float step = (nodes[start + node + half + 1] - left) * 2 / width;
        for (int i = 0, to = node / 3 * 16 + half * width / 2; i < width / 2; i++) {
          nodeLines[to + i] = left + (i + 0.5f) * step;
        }
      }
    }
    for (int line = 0; line < height; line++) {
      float down = (line + 0.5f) * 2 / height;
      int upper = 16 * (int) down;
      down -= (int) down;
      for (int i = 0; i < width; i++) {
        float above = nodeLines[upper + i];
        weights[line * width + i] = above + down * (nodeLines[upper + 16 + i] - above);
      }
    }
  }

  /** Adds eight luma errors from sample {@code corner} on, fading and blurring them inwards. */
  void addSeam(float[] errors, int corner, int along, int inward) {
    float gain = SEAM_GAIN * lumaStep;
    for (int depth = 0; depth < SEAM_DEPTH; depth++) {
      float before = errors[0];
      for (int i = 0; i < 8; i++) {
        float here = errors[i];
        errors[i] += SEAM_BLUR * (before + errors[Math.min(i + 1, 7)] - 2 * here);
        before = here;
        sums[0][corner + i * along + depth * inward] += gain * errors[i];
      }
      gain *= SEAM_FADE;
    }
  }

  /** Writes the sum into the target. */
  void finish(int column, int row) {
    for (int plane = 0; plane < 3; plane++) {
      BlockShape.of(target, plane, column, row).store(sums[plane]);
    }
    scene.target.refresh(column, row);
  }
}
