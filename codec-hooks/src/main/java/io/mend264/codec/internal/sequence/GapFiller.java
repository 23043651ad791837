package io.mend264.codec.internal.sequence;

import static io.mend264.codec.NalUnit.NO_TIMESTAMP;

import io.mend264.codec.PictureType;
import io.mend264.codec.internal.judge.Marks;
import io.mend264.codec.internal.judge.PictureFacts;
import io.mend264.codec.internal.judge.PictureFacts.Structure;
import io.mend264.codec.internal.syntax.SliceHeader;
import io.mend264.codec.internal.syntax.Sps;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;

/**
 * Plans the reference pictures that fill a gap, and adds them one at a time, so that a long gap
 * takes no more memory than a short one.
 */
final class GapFiller {
  /** The most pictures made up for one gap. A longer gap is a splice, and gets one. */
  private static final int MAX_GAP = 150;

  /** Once that allowance is used, each received picture earns this many back. */
  private static final int EARNED_PER_PICTURE = 3;

  private final Timeline timeline;
  private final PictureAssembler assembler;
  private final Deque<PictureFacts> planned = new ArrayDeque<>();
  private boolean hadIntra;

  /** Starts empty: before the first intra picture there is nothing worth carrying across a gap. */
  private int allowance;

  private int hidden;

  GapFiller(Timeline timeline, PictureAssembler assembler) {
    this.timeline = timeline;
    this.assembler = assembler;
  }

  /** Returns whether planning needs the pictures after the gap. */
  boolean needsLookahead(SliceHeader header) {
    Sps sps = header.parameters.sps;
    return sps.poc.type == 0
        && (timeline.reorders() || header.isB() || sps.vui.reorderFrames() > 0);
  }

  /**
   * Returns whether the encoder left a gap on purpose. Many cameras permit gaps and never make one;
   * a P slice that would then predict from a frame that never existed gives the loss away.
   */
  static boolean isPermitted(SliceHeader header, boolean afterLoss) {
    boolean usesNewest = header.type == PictureType.P && header.modifications.get(0).isEmpty();
    return header.parameters.sps.gapsAllowed && !afterLoss && !usesNewest;
  }

  /** Fills a permitted gap. Only its last frames can still be in the store afterwards. */
  void skip(SliceHeader header) {
    Sps sps = header.parameters.sps;
    int gap = timeline.gapTo(header.frameNum, header);
    boolean repeats = gap == sps.maxFrameNum() - 1;
    for (int left = repeats ? 0 : Math.min(gap, Sps.MAX_REFERENCES); left > 0; left--) {
      assembler.addNonExisting((header.frameNum - left) & (sps.maxFrameNum() - 1), sps);
    }
  }

  void noteReceived(SliceHeader header) {
    boolean firstIntra = !hadIntra && header.type == PictureType.I;
    hadIntra |= firstIntra;
    allowance = firstIntra ? MAX_GAP : Math.min(MAX_GAP, allowance + EARNED_PER_PICTURE);
  }

  /**
   * Plans the pictures before {@code header}.
   *
   * @param alreadyShown how many of them were shown under a damaged header
   */
  void plan(
      Gap gap,
      SliceHeader header,
      long timestampUs,
      List<SliceHeader> following,
      int alreadyShown) {
    int count = gap.count() <= allowance ? gap.count() : 1;
    allowance = Math.max(0, allowance - count);
    hidden = alreadyShown;
    List<Integer> counts = countsOf(gap, count, header, following);
    long previousUs = timeline.previousTimestampUs();
    boolean timed =
        timestampUs != NO_TIMESTAMP && previousUs != NO_TIMESTAMP && !needsLookahead(header);
    for (int i = 0; i < count; i++) {
      planned.add(
          new PictureFacts(
              header.parameters,
              gap.startsWithIdr() && i == 0
                  ? PictureFacts.Start.SEQUENCE
                  : PictureFacts.Start.FRAME,
              Structure.FRAME,
              gap.startsWithIdr() && i == 0,
              true,
              (header.frameNum - count + i) & (header.parameters.sps.maxFrameNum() - 1),
              counts.get(i),
              counts.get(i),
              0,
              Marks.at(
                  timed ? estimateUs(previousUs, timestampUs, count, i) : NO_TIMESTAMP, false, 0),
              ""));
    }
  }

  /** If the clock shows more missing than planned, the rest is left as a hole before them. */
  private long estimateUs(long previousUs, long nextUs, int count, int index) {
    int slots = Math.max(count, timeline.clock.missingIn(nextUs - previousUs)) + 1;
    return nextUs - (nextUs - previousUs) * (count - index) / slots;
  }

  private List<Integer> countsOf(
      Gap gap, int count, SliceHeader header, List<SliceHeader> following) {
    List<Integer> counts = new ArrayList<>();
    NavigableSet<Integer> known = timeline.counts;
    int pace = timeline.countPerReference();
    if (gap.startsWithIdr()) {
      timeline.counter.reset();
      known = new TreeSet<>(List.of(0));
      counts.add(0);
    }
    timeline.counter.advance((gap.count() - counts.size()) * pace);
    int poc = timeline.counter.peek(header, header.frameNum);
    int rest = count - counts.size();
    if (rest > 0 && needsLookahead(header)) {
      counts.addAll(MissingCounts.fromHoles(rest, known, header, poc, following, timeline.step()));
    } else {
      counts.addAll(MissingCounts.evenly(rest, known.last(), poc));
    }
    return counts;
  }

  /** Adds the next planned picture, and returns whether there was one. */
  boolean advance() {
    PictureFacts facts = planned.poll();
    if (facts != null) {
      assembler.addMissing(facts, hidden-- <= 0);
    }
    return facts != null;
  }
}
