package io.mend264.codec.internal.repair;

import io.mend264.codec.LossCause;
import io.mend264.codec.PictureType;
import io.mend264.codec.internal.picture.CodedPicture;
import io.mend264.codec.internal.picture.Macroblocks;
import io.mend264.codec.internal.picture.Mb;
import io.mend264.codec.internal.picture.Slice;
import io.mend264.core.internal.temporal.FastMath;
import io.mend264.core.internal.temporal.Plausibility;
import java.util.Arrays;

/**
 * Describes the last macroblocks of a faulty slice, each by {@link #FEATURES} numbers: what its
 * samples and syntax look like, and what is usual above it and earlier in the slice.
 */
final class SliceEvidence {
  private static final int SYNTAX = 12;
  private static final int OF_SLICE = 6;

  /** The features that are also given for the macroblock above and as a mean so far. */
  private static final int CONTEXT = Plausibility.SUMMARY + 4;

  static final int FEATURES = Plausibility.MEASURES + SYNTAX + OF_SLICE + 2 * CONTEXT;

  /** Garbage ends a CABAC slice by chance about every 190 macroblocks, so it seldom runs longer. */
  static final int MAX_SUSPECTS = 1000;

  private final int maxSuspects;

  private int[] addresses = {};
  private float[] features = {};
  private int count;
  private int endBit;

  SliceEvidence(int maxSuspects) {
    this.maxSuspects = maxSuspects;
  }

  /** Returns the number of macroblocks described. */
  int count() {
    return count;
  }

  /** Returns the address of the macroblock with an index, in decoding order. */
  int address(int index) {
    return addresses[index];
  }

  /** Returns the features, macroblock after macroblock. */
  float[] features() {
    return features;
  }

  /** Describes a slice whose macroblocks are reconstructed but not deblocked. */
  void gather(CodedPicture picture, Slice slice, Plausibility plausibility) {
    Macroblocks macroblocks = picture.macroblocks;
    findSuspects(macroblocks, slice);
    if (features.length < count * FEATURES) {
      features = new float[count * FEATURES];
    }
    float[] usual = new float[CONTEXT];
    int above = 0;
    for (int index = 0; index < count; index++) {
      int address = addresses[index];
      int start = index * FEATURES;
      plausibility.measure(
          address % macroblocks.columns, address / macroblocks.columns, features, start);
      describeSyntax(macroblocks, slice, index, start + Plausibility.MEASURES);
      int at = describeSlice(slice, plausibility, index, start + Plausibility.MEASURES + SYNTAX);
      while (addresses[above] < address - macroblocks.columns) {
        above++;
      }
      for (int i = 0; i < CONTEXT; i++) {
        float own = features[start + Plausibility.FIRST_SUMMARY + i];
        features[at + i] = features[above * FEATURES + Plausibility.FIRST_SUMMARY + i];
        features[at + CONTEXT + i] = index == 0 ? own : usual[i];
        usual[i] += (own - usual[i]) / (index + 1);
      }
    }
  }

  private void findSuspects(Macroblocks macroblocks, Slice slice) {
    if (addresses.length < slice.macroblocks()) {
      addresses = new int[macroblocks.count()];
    }
    int found = 0;
    int address = slice.header.firstMb;
    while (found < slice.macroblocks() && macroblocks.slice[address] == slice.number) {
      addresses[found++] = address;
      address = slice.order.next(address);
    }
    count = Math.min(found, maxSuspects);
    System.arraycopy(addresses, found - count, addresses, 0, count);
    endBit = 8 * slice.unit.size();
  }

  /** Returns the first bit of a macroblock; for the index after the last, a guess. */
  int startBit(Macroblocks macroblocks, int index) {
    if (index < count) {
      return macroblocks.bitPosition[addresses[index]];
    }
    int last = macroblocks.bitPosition[addresses[count - 1]];
    return Math.min(endBit, last + 8 + (last - macroblocks.bitPosition[addresses[0]]) / count);
  }

  private void describeSyntax(Macroblocks macroblocks, Slice slice, int index, int at) {
    int address = addresses[index];
    int flags = macroblocks.flags[address];
    int qp = macroblocks.qp[address];
    int above = address - macroblocks.columns;
    int largest = 0;
    if (macroblocks.coded[address] != 0) {
      for (int i = macroblocks.firstLevel[address]; i < macroblocks.endLevel[address]; i++) {
        largest = Math.max(largest, Math.abs(macroblocks.levels()[i] >> Macroblocks.POSITION_BITS));
      }
    }
    // The first four belong to the context.
    features[at] = log(startBit(macroblocks, index + 1) - startBit(macroblocks, index));
    features[at + 1] = (qp - slice.header.qp) / 4f;
    features[at + 2] = (flags & Mb.INTRA) != 0 ? 1 : 0;
    features[at + 3] = index == 0 ? 0 : log(qp - macroblocks.qp[addresses[index - 1]]);
    boolean hasAbove = above >= 0 && macroblocks.isPresent(above);
    features[at + 4] = hasAbove ? log(qp - macroblocks.qp[above]) : 0;
    features[at + 5] = hasAbove ? 1 : 0;
    features[at + 6] = address % macroblocks.columns == 0 ? 1 : 0;
    features[at + 7] = (flags & Mb.SKIP) != 0 ? 1 : 0;
    features[at + 8] = (flags & Mb.HAS_MVD) != 0 ? 1 : 0;
    features[at + 9] = Integer.bitCount(macroblocks.cbp[address] & 15) / 2f;
    features[at + 10] = macroblocks.cbp[address] >> 4;
    features[at + 11] = log(largest);
  }

  private int describeSlice(Slice slice, Plausibility plausibility, int index, int at) {
    Arrays.fill(features, at, at + OF_SLICE, 0);
    if (slice.header.type == PictureType.I) {
      features[at] = 1;
    }
    features[at + 1] = slice.header.parameters.pps.cabac ? 0 : 1;
    features[at + 2] = slice.cause() == LossCause.TRUNCATED_SLICE ? 1 : 0;
    features[at + 3] = plausibility.hasSource() ? 0 : 1;
    features[at + 4] = slice.header.qp / 8f;
    features[at + 5] = log(count - 1 - index) / 2;
    return at + OF_SLICE;
  }

  private static float log(int size) {
    return FastMath.log2(1 + Math.abs(size));
  }
}
