package io.mend264.codec.internal.parse;

import io.mend264.codec.internal.picture.CodedPicture;
import io.mend264.codec.internal.picture.Mb;
import io.mend264.codec.internal.picture.Motion;
import io.mend264.codec.internal.picture.Neighbours;
import io.mend264.codec.internal.picture.ReferenceLists;
import io.mend264.codec.internal.picture.Samples;
import io.mend264.codec.internal.picture.Slice;
import io.mend264.codec.internal.picture.VectorPredictor;
import io.mend264.codec.internal.syntax.SyntaxException;
import org.jspecify.annotations.Nullable;

/** Parses the partitions of inter macroblocks (7.3.5.1, 7.3.5.2) and derives their motion. */
final class InterParser {
  private final MotionElements reader;
  private final int[] flags;
  private final Motion motion;
  private final Neighbours at;
  private final VectorPredictor predictor;
  private final MotionWriter writer;
  private final @Nullable DirectPredictor direct;
  private final int[] referenceCounts;
  private final int vectorLimit;

  /** By quadrant, for the partition that starts there: the lists it uses. */
  private final int[] lists = new int[4];

  /** By quadrant: how it is split further. */
  private final int[] subSplits = new int[4];

  /** Creates a parser for an MBAFF frame's field macroblocks of a parity, or for all others. */
  InterParser(MotionElements reader, CodedPicture picture, Slice slice, int parity, Neighbours at) {
    this.reader = reader;
    this.at = at;
    flags = picture.macroblocks.flags;
    motion = picture.frame.motion;
    ReferenceLists references = slice.lists(parity);
    predictor = new VectorPredictor(motion, at, slice.header.mbaff);
    writer = new MotionWriter(picture, references, parity != Samples.FRAME, at);
    direct =
        slice.header.isB()
            ? new DirectPredictor(picture, slice, parity, at, predictor, writer)
            : null;
    referenceCounts =
        new int[] {references.list(0).slots().length, references.list(1).slots().length};
    // Encoders overstep their level's vertical range, so only the widest is held against them.
    vectorLimit = slice.header.parameters.sps.levelIdc < 60 ? 1 << 13 : 1 << 15;
  }

  /**
   * Returns parsers for frame macroblocks and, in an MBAFF frame, for those of the top and bottom
   * field.
   */
  static InterParser[] byParity(
      MotionElements reader, CodedPicture picture, Slice slice, Neighbours at) {
    InterParser[] parsers = new InterParser[slice.header.mbaff ? 3 : 1];
    for (int i = 0; i < parsers.length; i++) {
      parsers[i] = new InterParser(reader, picture, slice, i - 1, at);
    }
    return parsers;
  }

  /** Derives the motion of a skipped macroblock. */
  void deriveSkipped() {
    if (direct != null) {
      flags[at.address()] = Mb.SKIP | direct.deriveWhole();
    } else {
      flags[at.address()] = Mb.SKIP;
      writer.setWhole(0, 0, predictor.predictSkip());
      writer.setWhole(1, -1, 0);
    }
  }

  /** Parses a macroblock of an inter {@code mb_type}. */
  void parse(int type) {
    boolean inB = direct != null;
    if (direct != null && type == MbTypes.B_DIRECT) {
      flags[at.address()] = direct.deriveWhole();
      return;
    }
    int split = MbTypes.split(inB, type);
    flags[at.address()] = Mb.HAS_MVD | split;
    motion.clear(at.address());
    reader.beginVectors(type);
    if (split == Mb.SPLIT_BOTH) {
      parseSubTypes();
    } else {
      for (int quadrant = 0; quadrant < 4; quadrant++) {
        lists[quadrant] = 0;
        subSplits[quadrant] = 0;
      }
      lists[split == Mb.SPLIT_ROWS ? 2 : 1] = split == 0 ? 0 : MbTypes.lists(inB, type, true);
      lists[0] = MbTypes.lists(inB, type, false);
    }
    int width = (split & Mb.SPLIT_COLUMNS) != 0 ? 2 : 4;
    int height = (split & Mb.SPLIT_ROWS) != 0 ? 2 : 4;
    // Bit list * 4 + quadrant stands for each partition's use of a list, in coding order.
    int uses = 0;
    for (int quadrant = 0; quadrant < 4; quadrant++) {
      uses |= ((lists[quadrant] & 1) | (lists[quadrant] & 2) << 3) << quadrant;
    }
    parseReferences(uses, width, height, !inB && type == MbTypes.P_8X8_REF0);
    for (int rest = uses; rest != 0; rest &= rest - 1) {
      int use = Integer.numberOfTrailingZeros(rest);
      parseVectors(use >> 2, use & 3, width, height);
    }
  }

  private void parseSubTypes() {
    int directQuadrants = 0;
    for (int quadrant = 0; quadrant < 4; quadrant++) {
      int subType = reader.subMbType();
      lists[quadrant] = MbTypes.subLists(direct != null, subType);
      subSplits[quadrant] = MbTypes.subSplit(direct != null, subType);
      directQuadrants |= lists[quadrant] == 0 ? 1 << quadrant : 0;
      flags[at.address()] |= subSplits[quadrant] != 0 ? 1 << (Mb.SUB_SPLIT_SHIFT + quadrant) : 0;
    }
    if (direct != null && directQuadrants != 0) {
      flags[at.address()] |= direct.deriveQuadrants(directQuadrants);
    }
  }

  private void parseReferences(int uses, int width, int height, boolean allFirst) {
    for (int rest = uses; rest != 0; rest &= rest - 1) {
      int use = Integer.numberOfTrailingZeros(rest);
      int list = use >> 2;
      int quadrant = use & 3;
      int count = allFirst ? 1 : referenceCounts[list];
      int index =
          count == 1 ? 0 : reader.referenceIndex(list, Motion.firstBlockOf(quadrant), count);
      int covered = ((width == 4 ? 3 : 1) * (height == 4 ? 5 : 1)) << quadrant;
      for (; covered != 0; covered &= covered - 1) {
        writer.setReference(list, Integer.numberOfTrailingZeros(covered), index);
      }
    }
  }

  private void parseVectors(int list, int quadrant, int fullWidth, int fullHeight) {
    int index = motion.index(list, at.address(), quadrant);
    int width = (subSplits[quadrant] & Mb.SPLIT_COLUMNS) != 0 ? 1 : fullWidth;
    int height = (subSplits[quadrant] & Mb.SPLIT_ROWS) != 0 ? 1 : fullHeight;
    // The partitions' first blocks, as bits by raster position.
    int starts = ((width == 1 ? 3 : 1) * (height == 1 ? 0x11 : 1)) << Motion.firstBlockOf(quadrant);
    for (; starts != 0; starts &= starts - 1) {
      int position = Integer.numberOfTrailingZeros(starts);
      int difference = reader.vectorDifference(list, position, width, height);
      int predicted = predictor.predict(list, index, position, width, height);
      int x = checked(Motion.x(predicted) + Motion.x(difference));
      int y = checked(Motion.y(predicted) + Motion.y(difference));
      writer.setVector(list, position, width, height, Motion.vector(x, y));
    }
  }

  private int checked(int component) {
    return SyntaxException.check("a motion vector", component, -vectorLimit, vectorLimit - 1);
  }
}
