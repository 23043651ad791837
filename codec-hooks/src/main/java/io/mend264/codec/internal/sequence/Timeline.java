package io.mend264.codec.internal.sequence;

import static io.mend264.codec.NalUnit.NO_TIMESTAMP;

import io.mend264.codec.internal.judge.PictureFacts;
import io.mend264.codec.internal.output.Cadence;
import io.mend264.codec.internal.reference.PocCounter;
import io.mend264.codec.internal.syntax.SliceHeader;
import java.util.NavigableSet;
import java.util.TreeSet;

/** What the pictures so far say about the numbers, counts and timestamps of the next ones. */
final class Timeline {
  private static final int REMEMBERED_COUNTS = 48;
  private static final int DEFAULT_STEP = 2;

  final PocCounter counter = new PocCounter();

  /** The highest counts since the last restart. */
  final NavigableSet<Integer> counts = new TreeSet<>();

  /** Between timestamps in decoding order, so only steady without reordering. */
  final Cadence clock = new Cadence();

  private boolean started;
  private int previousReferenceNum;
  private long previousTimestampUs = NO_TIMESTAMP;
  private boolean reorders;
  private int step;
  private int referencesSinceRestart;
  private int countAtRestart;
  private int lastGopLength;
  private long timeOffset;
  private long latestTime = -DEFAULT_STEP;

  boolean hasStarted() {
    return started;
  }

  /** Forgets the numbering, as after the end of a sequence. */
  void stop() {
    started = false;
    previousTimestampUs = NO_TIMESTAMP;
    counter.reset();
  }

  /** Returns how many values of {@code frame_num} lie between the last reference and this one. */
  int gapTo(int frameNum, SliceHeader header) {
    return (frameNum - previousReferenceNum - 1) & (header.parameters.sps.maxFrameNum() - 1);
  }

  /** Returns the {@code frame_num} that the next picture has if nothing is lost. */
  int expectedNum(SliceHeader header) {
    return (previousReferenceNum + 1) & (header.parameters.sps.maxFrameNum() - 1);
  }

  long previousTimestampUs() {
    return previousTimestampUs;
  }

  /** Returns whether a picture has been shown before one that was decoded earlier. */
  boolean reorders() {
    return reorders;
  }

  /** Returns the smallest usual distance between counts. */
  int step() {
    return step == 0 ? DEFAULT_STEP : step;
  }

  /** Returns by how much the count usually grows for each reference picture. */
  int countPerReference() {
    return referencesSinceRestart < 2
        ? step()
        : Math.max(1, (counts.last() - countAtRestart) / (referencesSinceRestart - 1));
  }

  /** Returns whether an IDR picture is due, going by the distance between the last two. */
  boolean isIdrDue() {
    return referencesSinceRestart == lastGopLength;
  }

  /** Returns the time of the picture with a count; a restart moves it past all earlier times. */
  long timeOf(int poc, boolean restart) {
    if (restart) {
      timeOffset = latestTime + step() - poc;
      lastGopLength = referencesSinceRestart;
      referencesSinceRestart = 0;
      countAtRestart = poc;
      counts.clear();
    }
    return timeOffset + poc;
  }

  /** Notes a picture, received or missing, in decoding order. */
  void observe(PictureFacts facts, boolean received, boolean resetsCounts) {
    int poc = facts.poc();
    latestTime = Math.max(latestTime, timeOffset + poc);
    if (resetsCounts) {
      timeOffset += poc;
      countAtRestart = 0;
      poc = 0;
    }
    if (received && !counts.isEmpty()) {
      reorders |= poc < counts.last();
      learnStep(Math.abs(poc - counts.last()));
    }
    counts.add(poc);
    if (counts.size() > REMEMBERED_COUNTS) {
      counts.pollFirst();
    }
    if (facts.reference()) {
      skipTo(resetsCounts ? 0 : facts.frameNum());
      referencesSinceRestart++;
    } else {
      skipTo(facts.frameNum() - 1);
    }
    if (received && facts.timestampUs() != NO_TIMESTAMP && previousTimestampUs != NO_TIMESTAMP) {
      clock.observe(facts.timestampUs() - previousTimestampUs);
    }
    previousTimestampUs = facts.timestampUs();
    started = true;
  }

  /** Takes a number as the last reference's. */
  void skipTo(int frameNum) {
    previousReferenceNum = frameNum;
  }

  private void learnStep(int distance) {
    if (distance > 0) {
      step = step == 0 ? distance : Math.min(step, distance);
    }
  }
}
