package io.mend264.codec.internal.picture;

/** Luma motion vector prediction (8.4.1.1, 8.4.1.3) around the current macroblock. */
public final class VectorPredictor {
  private static final int NOT_AVAILABLE = -2;

  private final Motion motion;
  private final Neighbours neighbours;
  private final boolean paired;
  private int indexA;
  private int indexB;
  private int indexC;
  private int vectorA;
  private int vectorB;
  private int vectorC;

  /** Creates a predictor that follows {@code neighbours} as it moves. */
  public VectorPredictor(Motion motion, Neighbours neighbours) {
    this(motion, neighbours, false);
  }

  /** Creates a predictor for a picture that is an MBAFF frame or is not. */
  public VectorPredictor(Motion motion, Neighbours neighbours, boolean paired) {
    this.paired = paired;
    this.motion = motion;
    this.neighbours = neighbours;
  }

  /**
   * Returns the predicted vector of a partition.
   *
   * @param position the raster position of its first block
   * @param width its width in blocks
   * @param height its height in blocks
   */
  public int predict(int list, int index, int position, int width, int height) {
    gather(list, position, width);
    if (width + height == 6) {
      if (position == 0 && width == 4) {
        return indexB == index ? vectorB : median(index);
      }
      if (position == 2) {
        return indexC == index ? vectorC : median(index);
      }
      return indexA == index ? vectorA : median(index);
    }
    return median(index);
  }

  /** Returns the vector of a P_Skip macroblock. */
  public int predictSkip() {
    gather(0, 0, 4);
    if (indexA == NOT_AVAILABLE
        || indexB == NOT_AVAILABLE
        || (indexA | vectorA) == 0
        || (indexB | vectorB) == 0) {
      return 0;
    }
    return median(0);
  }

  /** Returns the reference index of spatial direct prediction, negative if the list is unused. */
  public int directIndex(int list) {
    gather(list, 0, 4);
    // As unsigned bytes, the negative indices are the largest.
    return (byte) Math.min(indexA & 0xff, Math.min(indexB & 0xff, indexC & 0xff));
  }

  /** Returns the median prediction from the neighbours of the last call (8.4.1.3.1). */
  public int median(int index) {
    int matches = (indexA == index ? 1 : 0) | (indexB == index ? 2 : 0) | (indexC == index ? 4 : 0);
    if (matches == 1 || (indexB == NOT_AVAILABLE && indexC == NOT_AVAILABLE)) {
      return vectorA;
    }
    if (matches == 2) {
      return vectorB;
    }
    if (matches == 4) {
      return vectorC;
    }
    // The vertical part leads the packed value, so the packed median has the median's y.
    return (middle(vectorA, vectorB, vectorC) & 0xffff0000)
        | (middle(Motion.x(vectorA), Motion.x(vectorB), Motion.x(vectorC)) & 0xffff);
  }

  private void gather(int list, int position, int width) {
    int[] indices = motion.indices[list];
    int[] vectors = motion.vectors[list];
    int a = neighbours.leftBlock(position);
    int b = neighbours.topBlock(position);
    int c = neighbours.diagonalBlock(position, width);
    indexA = indexAt(indices, a);
    indexB = indexAt(indices, b);
    indexC = indexAt(indices, c);
    vectorA = indexA < 0 ? 0 : vectors[a];
    vectorB = indexB < 0 ? 0 : vectors[b];
    vectorC = indexC < 0 ? 0 : vectors[c];
    if (paired) {
      convert(a, b, c);
    }
  }

  /**
   * Puts the motion of frame neighbours into a field macroblock's terms, or the other way round.
   */
  private void convert(int a, int b, int c) {
    boolean field = neighbours.isField();
    if (indexA >= 0 && motion.inField[a >> 4] != field) {
      indexA = field ? 2 * indexA : indexA >> 1;
      vectorA = convert(vectorA, field);
    }
    if (indexB >= 0 && motion.inField[b >> 4] != field) {
      indexB = field ? 2 * indexB : indexB >> 1;
      vectorB = convert(vectorB, field);
    }
    if (indexC >= 0 && motion.inField[c >> 4] != field) {
      indexC = field ? 2 * indexC : indexC >> 1;
      vectorC = convert(vectorC, field);
    }
  }

  private static int convert(int vector, boolean toField) {
    return Motion.vector(Motion.x(vector), toField ? Motion.y(vector) / 2 : 2 * Motion.y(vector));
  }

  private static int indexAt(int[] indices, int block) {
    return block < 0
        ? NOT_AVAILABLE
        : (byte) (indices[block >> 4] >> (8 * Motion.quadrantOf(block)));
  }

  private static int middle(int a, int b, int c) {
    return Math.max(Math.min(a, b), Math.min(Math.max(a, b), c));
  }
}
