package io.mend264.codec.internal.repair;

import io.mend264.codec.LossCause;
import io.mend264.codec.internal.parse.FlipSearch;
import io.mend264.codec.internal.parse.SliceParser;
import io.mend264.codec.internal.picture.CodedPicture;
import io.mend264.codec.internal.picture.Macroblocks;
import io.mend264.codec.internal.picture.Slice;
import io.mend264.codec.internal.reconstruct.Reconstructor;
import io.mend264.core.internal.temporal.Plausibility;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/**
 * Deals with slices that are damaged from inside. The error showed some way after its cause, so
 * this finds where the garbage began, and then either corrects the bit or discards from there on.
 */
final class GarbageFinder {
  /** Garbage does more harm than concealment, so the cut is made before the likeliest place. */
  private static final float CAUTION = 0.4f;

  /** A slice that ran out of data with at least this chance of being intact was simply cut. */
  private static final float SIMPLY_CUT = 0.7f;

  private static final int SUSPECTS_IN_A_HURRY = 300;

  private final OnsetModel model = OnsetModel.load();
  private final SliceEvidence evidence;
  private final SliceParser parser = new SliceParser();
  private final Reconstructor reconstructor = new Reconstructor();
  private final BitCorrector corrector = new BitCorrector(parser);
  private final boolean correctsBits;

  /** In a hurry, no bits are tried and fewer macroblocks are suspected. */
  GarbageFinder(boolean hurried) {
    correctsBits = !hurried;
    evidence = new SliceEvidence(hurried ? SUSPECTS_IN_A_HURRY : SliceEvidence.MAX_SUSPECTS);
  }

  static Plausibility plausibility(CodedPicture picture) {
    return new Plausibility(
        TimedFrames.target(picture), TimedFrames.losses(picture), TimedFrames.sources(picture));
  }

  /**
   * Works on a picture that is reconstructed but not deblocked. Returns the macroblocks in which a
   * bit was corrected.
   */
  List<Integer> clean(CodedPicture picture) {
    List<Integer> corrected = new ArrayList<>();
    Plausibility plausibility = plausibility(picture);
    for (Slice slice : picture.slices) {
      // Where the transport cut a unit, all before the cut is intact.
      boolean cutInTransit = slice.unit.isTruncated() && slice.cause() == LossCause.TRUNCATED_SLICE;
      if (!slice.isFaulty() || cutInTransit) {
        continue;
      }
      evidence.gather(picture, slice, plausibility);
      int count = evidence.count();
      if (count == 0) {
        continue;
      }
      double[] onsets = model.probabilities(evidence.features(), count);
      boolean cut = slice.cause() == LossCause.TRUNCATED_SLICE && onsets[count] >= SIMPLY_CUT;
      int bit =
          correctsBits && !cut && !slice.unit.isTruncated()
              ? corrector.find(picture, slice, evidence, onsets)
              : FlipSearch.NOT_FOUND;
      if (bit != FlipSearch.NOT_FOUND) {
        corrected.add(decodeAgain(picture, slice, bit));
        continue;
      }
      int first = OnsetModel.quantile(onsets, CAUTION);
      if (first < count) {
        LossCause cause = cut ? Objects.requireNonNull(slice.cause()) : LossCause.CORRUPT_SLICE;
        picture.discardFrom(slice, evidence.address(first), cause);
      }
    }
    return corrected;
  }

  /** Decodes a slice with one bit inverted, and returns the macroblock that holds the bit. */
  private int decodeAgain(CodedPicture picture, Slice slice, int bit) {
    Macroblocks macroblocks = picture.macroblocks;
    picture.discardFrom(slice, slice.header.firstMb, LossCause.CORRUPT_SLICE);
    slice.reset();
    parser.parse(picture, slice, bit);
    int holder = slice.header.firstMb;
    int address = holder;
    for (int i = 0; i < slice.macroblocks(); i++, address = slice.order.next(address)) {
      reconstructor.reconstruct(
          picture, address % macroblocks.columns, address / macroblocks.columns);
      holder = macroblocks.bitPosition[address] <= bit ? address : holder;
    }
    return holder;
  }
}
