package io.mend264.codec.internal.parse;

import java.util.Arrays;

/** Passes on a reader's motion elements, and keeps them for a {@link ParsedSlice}. */
final class MotionRecorder implements MotionElements {
  private final MotionElements source;
  private int[] values = new int[256];
  private int count;

  MotionRecorder(MotionElements source) {
    this.source = source;
  }

  @Override
  public void beginVectors(int mbType) {
    source.beginVectors(keep(mbType));
  }

  @Override
  public int subMbType() {
    return keep(source.subMbType());
  }

  @Override
  public int referenceIndex(int list, int position, int references) {
    return keep(source.referenceIndex(list, position, references));
  }

  @Override
  public int vectorDifference(int list, int position, int width, int height) {
    return keep(source.vectorDifference(list, position, width, height));
  }

  /** Returns the elements in their order, followed by zeros. */
  int[] values() {
    return values;
  }

  private int keep(int value) {
    if (count == values.length) {
      values = Arrays.copyOf(values, 2 * count);
    }
    values[count++] = value;
    return value;
  }
}
