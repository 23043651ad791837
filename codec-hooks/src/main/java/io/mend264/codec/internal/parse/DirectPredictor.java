package io.mend264.codec.internal.parse;

import io.mend264.codec.internal.picture.CodedPicture;
import io.mend264.codec.internal.picture.Mb;
import io.mend264.codec.internal.picture.Motion;
import io.mend264.codec.internal.picture.Neighbours;
import io.mend264.codec.internal.picture.ReferenceList;
import io.mend264.codec.internal.picture.ReferenceLists;
import io.mend264.codec.internal.picture.Samples;
import io.mend264.codec.internal.picture.Slice;
import io.mend264.codec.internal.picture.VectorPredictor;
import io.mend264.codec.internal.syntax.SyntaxException;

/** Spatial and temporal direct prediction (8.4.1.2). The colocated motion must be final. */
final class DirectPredictor {
  private static final int WHOLE = Mb.DIRECT | 15 << Mb.DIRECT_QUADRANTS_SHIFT;
  private static final int UNSCALED = 256;

  private final Motion motion;
  private final Colocated finder;
  private final Motion colocated;
  private final Neighbours at;
  private final VectorPredictor predictor;
  private final MotionWriter writer;
  private final boolean spatial;
  private final boolean inference;
  private final boolean colocatedIsShortTerm;

  /** For temporal prediction, by the colocated picture's slot: the index in list 0. */
  private final int[] mappedIndices;

  /** For temporal prediction, by index in list 0: DistScaleFactor. */
  private final int[] scales;

  private int index0;
  private int index1;
  private int vector0;
  private int vector1;

  DirectPredictor(
      CodedPicture picture,
      Slice slice,
      int parity,
      Neighbours at,
      VectorPredictor predictor,
      MotionWriter writer) {
    this.at = at;
    this.predictor = predictor;
    this.writer = writer;
    ReferenceLists lists = slice.lists(parity);
    ReferenceList list0 = lists.list(0);
    ReferenceList list1 = lists.list(1);
    if (list1.slots()[0] < 0) {
      throw new SyntaxException("a B slice has no colocated picture");
    }
    motion = picture.frame.motion;
    int own = Math.max(parity, picture.frame.samples.parity);
    finder =
        new Colocated(
            picture,
            picture.reference(list1.slots()[0]),
            own == Samples.FRAME ? slice.references.nearerParity() : own,
            at);
    colocated = finder.motion;
    spatial = slice.header.directSpatial;
    inference = slice.header.parameters.sps.direct8x8Inference;
    colocatedIsShortTerm = !list1.isLongTerm(0);
    mappedIndices = new int[spatial ? 0 : Motion.MAX_SLOTS];
    scales = new int[spatial ? 0 : list0.slots().length];
    for (int index = scales.length - 1; index >= 0; index--) {
      int poc0 = list0.pocs()[index];
      int poc1 = list1.pocs()[0];
      boolean scaled = !list0.isLongTerm(index) && poc0 != poc1;
      scales[index] = scaled ? ReferenceList.distanceScale(lists.poc, poc0, poc1) : UNSCALED;
      int slot = list0.slots()[index];
      for (int theirs = 0; slot >= 0 && theirs < Motion.MAX_SLOTS; theirs++) {
        if (finder.referenceId(theirs) == motion.slotIds[slot]) {
          mappedIndices[theirs] = index;
        }
      }
    }
  }

  /** Derives a whole macroblock's motion and returns its flags. */
  int deriveWhole() {
    if (spatial) {
      predictFromNeighbours();
      int still = isSensitiveToStillness() ? stillQuadrants() : 0;
      if (still == 0 || still == 15) {
        writer.setWhole(0, index0, still != 0 && index0 == 0 ? 0 : vector0);
        writer.setWhole(1, index1, still != 0 && index1 == 0 ? 0 : vector1);
        return WHOLE;
      }
    }
    int subSplit = derive(15);
    return WHOLE | subSplit | (subSplit == 0 && isUniform() ? 0 : Mb.SPLIT_BOTH);
  }

  /** Derives the motion of some quadrants, given as bits, and returns their flags. */
  int deriveQuadrants(int quadrants) {
    if (spatial) {
      predictFromNeighbours();
    }
    return derive(quadrants) | quadrants << Mb.DIRECT_QUADRANTS_SHIFT;
  }

  private void predictFromNeighbours() {
    index0 = predictor.directIndex(0);
    vector0 = index0 < 0 ? 0 : predictor.median(index0);
    index1 = predictor.directIndex(1);
    vector1 = index1 < 0 ? 0 : predictor.median(index1);
    if ((index0 & index1) < 0) {
      index0 = 0;
      index1 = 0;
    }
  }

  private boolean isSensitiveToStillness() {
    return (index0 == 0 && vector0 != 0) || (index1 == 0 && vector1 != 0);
  }

  /** Returns the quadrants with colZeroFlag as bits, or a mix if blocks must be asked singly. */
  private int stillQuadrants() {
    if (!inference) {
      return 1;
    }
    int still = 0;
    for (int quadrant = 0; quadrant < 4; quadrant++) {
      still |= isStill(Colocated.CORNERS[quadrant]) ? 1 << quadrant : 0;
    }
    return still;
  }

  private boolean isStill(int position) {
    int block = finder.find(position);
    int list = colocatedList(block);
    int vector = colocated.vectors[list][block];
    return colocatedIsShortTerm
        && colocated.index(list, block >> 4, Motion.quadrantOf(block)) == 0
        && (Math.abs(Motion.x(vector)) | Math.abs(Motion.y(vector))) <= 1;
  }

  private int colocatedList(int block) {
    return colocated.index(0, block >> 4, Motion.quadrantOf(block)) >>> 31;
  }

  /** Returns the flags of the quadrants whose blocks move differently. */
  private int derive(int quadrants) {
    int subSplit = 0;
    for (int rest = quadrants; rest != 0; rest &= rest - 1) {
      int quadrant = Integer.numberOfTrailingZeros(rest);
      int first = Motion.firstBlockOf(quadrant);
      for (int part = inference ? 0 : 3; part >= 0; part--) {
        int position = first + (part & 1) + 2 * (part & 2);
        int source = inference ? Colocated.CORNERS[quadrant] : position;
        if (spatial) {
          boolean still = isStill(source);
          store(position, still && index0 == 0 ? 0 : vector0, still && index1 == 0 ? 0 : vector1);
        } else {
          deriveTemporal(position, source);
        }
      }
      writer.setReference(0, quadrant, index0);
      writer.setReference(1, quadrant, index1);
      if (!inference && !haveSameVectors(first, 1, 4)) {
        subSplit |= 1 << (Mb.SUB_SPLIT_SHIFT + quadrant);
      }
    }
    return subSplit;
  }

  private void deriveTemporal(int position, int source) {
    int block = finder.find(source);
    int list = colocatedList(block);
    int slot = colocated.slot(list, block >> 4, Motion.quadrantOf(block));
    int vector = slot < 0 ? 0 : colocated.vectors[list][block];
    index0 = slot < 0 ? 0 : mappedIndices[slot];
    index1 = 0;
    int wholeX = Motion.x(vector);
    int wholeY = finder.scaleVertically(Motion.y(vector));
    int x = (scales[index0] * wholeX + 128) >> 8;
    int y = (scales[index0] * wholeY + 128) >> 8;
    store(position, Motion.vector(x, y), Motion.vector(x - wholeX, y - wholeY));
  }

  private void store(int position, int forward, int backward) {
    int span = inference ? 2 : 1;
    writer.setVector(0, position, span, span, forward);
    writer.setVector(1, position, span, span, backward);
  }

  private boolean isUniform() {
    int indices = motion.indices[0][at.address()];
    return indices == Integer.rotateLeft(indices, 8) && haveSameVectors(0, 2, 8);
  }

  /** Compares the four blocks of a square. */
  private boolean haveSameVectors(int position, int right, int down) {
    int first = 16 * at.address() + position;
    for (int[] vectors : motion.vectors) {
      int vector = vectors[first];
      if (vectors[first + right] != vector
          || vectors[first + down] != vector
          || vectors[first + right + down] != vector) {
        return false;
      }
    }
    return true;
  }
}
