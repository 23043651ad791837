package io.mend264.core.internal.preset;

import java.util.Arrays;

/**
 * Describes each chord to the network: how steady the picture is along the line beyond each end,
 * and how well the two ends agree. The inputs are magnitudes relative to the block's contrast, so
 * the network's choices do not depend on brightness or polarity.
 */
final class ChordFeatures {
  static final int INPUTS = 24;

  /** How many corrections to an end's value there are, not counting {@link #tilts}. */
  static final int TERMS = 4;

  private static final int INPUTS_PER_END = 8;

  /** Keeps noise in flat areas from being taken for structure; in sample values. */
  private static final float CONTRAST_FLOOR = 2;

  /** The mean of the chords' ends, and their spread plus the floor. */
  float mean;

  float contrast;

  /** For each end, term and chord: a difference that the network may add to the end's value. */
  final float[][][] terms;

  /** For each end and chord: the change in value from one line to the next. */
  final float[][] tilts;

  private final Chords chords;
  private final float[][] details;
  private final float[] level;
  private final float[] zero;
  private final int[] previous;
  private final int[] next;

  ChordFeatures(Chords chords, int capacity) {
    this.chords = chords;
    terms = new float[2][TERMS][capacity];
    tilts = new float[2][capacity];
    details = new float[2][capacity];
    level = new float[capacity];
    zero = new float[capacity];
    previous = new int[capacity];
    next = new int[capacity];
  }

  /** Fills the network's inputs and this object's fields for the traced chords. */
  void describe(float[][] inputs) {
    measureContrast();
    linkNeighbours();
    for (int end = 0; end < 2; end++) {
      computeTerms(end);
      float[][] samples = chords.samples[end];
      int at = end * INPUTS_PER_END;
      distance(samples[0], samples[1], inputs[at]);
      distance(samples[0], samples[2], inputs[at + 1]);
      distance(samples[1], samples[3], inputs[at + 2]);
      distance(samples[2], samples[4], inputs[at + 3]);
      distance(samples[0], level, inputs[at + 4]);
      distance(tilts[end], zero, inputs[at + 5]);
      distance(details[end], zero, inputs[at + 6]);
      System.arraycopy(chords.support[end], 0, inputs[at + 7], 0, chords.count);
    }
    int at = 2 * INPUTS_PER_END;
    distance(chords.samples[0][0], chords.samples[1][0], inputs[at]);
    distance(chords.samples[0][2], chords.samples[1][2], inputs[at + 1]);
    distance(details[0], details[1], inputs[at + 2]);
    distance(tilts[0], tilts[1], inputs[at + 3]);
    describeGeometry(inputs, at + 4);
  }

  private void measureContrast() {
    float[] starts = chords.samples[0][0];
    float[] finishes = chords.samples[1][0];
    float sum = 0;
    float squares = 0;
    for (int i = 0; i < chords.count; i++) {
      sum += starts[i] + finishes[i];
      squares += starts[i] * starts[i] + finishes[i] * finishes[i];
    }
    mean = sum / (2 * chords.count);
    float variance = Math.max(0, squares / (2 * chords.count) - mean * mean);
    contrast = (float) Math.sqrt(variance) + CONTRAST_FLOOR;
    Arrays.fill(level, 0, chords.count, mean);
  }

  /** A chord is its own neighbour where the list does not go on with the adjacent line. */
  private void linkNeighbours() {
    int[] lines = chords.lines;
    for (int d = 0; d < chords.directions.length; d++) {
      int first = chords.starts[d];
      int last = chords.starts[d + 1] - 1;
      for (int i = first; i <= last; i++) {
        previous[i] = i > first && lines[i - 1] == lines[i] - 1 ? i - 1 : i;
        next[i] = i < last && lines[i + 1] == lines[i] + 1 ? i + 1 : i;
      }
    }
  }

  private void computeTerms(int end) {
    float[][] samples = chords.samples[end];
    float[] edge = samples[0];
    float[][] term = terms[end];
    for (int i = 0; i < chords.count; i++) {
      int before = previous[i];
      int after = next[i];
      float narrow = 0.5f * (edge[before] + edge[after]);
      float wide =
          0.25f
              * (edge[previous[before]]
                  + edge[next[after]]
                  + edge[previous[previous[previous[before]]]]
                  + edge[next[next[next[after]]]]);
      term[0][i] = samples[1][i] - edge[i];
      term[1][i] = (samples[2][i] + samples[3][i] + samples[4][i]) * (1f / 3) - edge[i];
      term[2][i] = narrow - edge[i];
      term[3][i] = wide - edge[i];
      tilts[end][i] = 0.5f * (edge[after] - edge[before]);
      details[end][i] = 0.5f * (edge[i] + samples[1][i]) - wide;
    }
  }

  private void describeGeometry(float[][] inputs, int at) {
    for (int i = 0; i < chords.count; i++) {
      inputs[at][i] = (chords.ends[1][i] - chords.ends[0][i]) * (1f / 32);
    }
    Arrays.fill(inputs[at + 1], 0, chords.count, (float) Math.sqrt(contrast) / 6);
    for (int d = 0; d < chords.directions.length; d++) {
      float slope = Math.abs(chords.directions[d].slope);
      Arrays.fill(inputs[at + 2], chords.starts[d], chords.starts[d + 1], slope);
      Arrays.fill(inputs[at + 3], chords.starts[d], chords.starts[d + 1], slope == 0 ? 1 : 0);
    }
  }

  private void distance(float[] a, float[] b, float[] out) {
    Rows.rootDistance(a, b, 1 / contrast, out, chords.count);
  }
}
