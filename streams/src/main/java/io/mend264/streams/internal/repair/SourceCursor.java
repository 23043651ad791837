package io.mend264.streams.internal.repair;

import io.mend264.codec.NalUnit;
import io.mend264.streams.internal.raw.UnitShapes;
import io.mend264.streams.internal.repair.ScannedFrame.SliceUnit;
import io.mend264.streams.internal.sample.MediaSample;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Goes through the log behind the scan. It deals the video's units out to their frames, leaves out
 * those that belong to none, and passes every other sample on.
 */
final class SourceCursor {
  private static final int PREFIX = 14;
  private static final int SUBSET_SPS = 15;
  private static final int SPS_EXTENSION = 13;
  private static final int LAST_LEADING_TYPE = 18;

  /** Far more units than stand before any picture; only garbage reaches it. */
  private static final int MOST_LEADING_UNITS = 1024;

  /** Takes the samples that are no part of a picture. */
  interface Passage {
    /** Takes a sample of another track, or a parameter set from the container's header. */
    void pass(MediaSample sample) throws IOException;
  }

  private final InputFeed input;
  private final Passage passage;
  private long position;

  SourceCursor(InputFeed input, Passage passage) {
    this.input = input;
    this.passage = passage;
  }

  /** Returns the first sample that has not been dealt out. */
  long position() {
    return position;
  }

  /** Returns the units of each received frame of the next mini-GOP, in their order. */
  Map<ScannedFrame, List<NalUnit>> read(MiniGop gop) throws IOException {
    Map<ScannedFrame, List<NalUnit>> frames = new HashMap<>();
    Map<Long, List<NalUnit>> owners = new HashMap<>();
    for (ScannedFrame frame : gop.frames) {
      List<NalUnit> units = new ArrayList<>();
      frames.put(frame, units);
      for (SliceUnit slice : frame.slices) {
        owners.put(slice.number(), units);
      }
    }
    List<NalUnit> leading = new ArrayList<>();
    List<NalUnit> last = null;
    for (MediaSample sample = input.get(position); sample != null; sample = input.get(++position)) {
      NalUnit unit = sample.unit();
      if (position >= gop.endUnit && (last == null || (unit != null && !isTrailing(unit)))) {
        break;
      }
      if (unit == null || sample.is(MediaSample.CONFIGURATION)) {
        passage.pass(sample);
        continue;
      }
      if (unit.isAfterLoss() || unit.type() == UnitShapes.DELIMITER) {
        leading.removeIf(orphan -> !isParameterSet(orphan));
      }
      List<NalUnit> owner = owners.get(position);
      if (owner != null) {
        owner.addAll(leading);
        owner.add(unit);
        leading.clear();
        last = owner;
      } else if (SentUnits.hasSliceData(unit)) {
        leading.removeIf(orphan -> !isParameterSet(orphan));
      } else if (isTrailing(unit)) {
        if (last != null && leading.isEmpty() && !unit.isAfterLoss() && isWellFormed(unit)) {
          last.add(unit);
        }
      } else if (isWellFormed(unit) && leading.size() < MOST_LEADING_UNITS) {
        leading.add(unit.type() == UnitShapes.DELIMITER ? 0 : leading.size(), unit);
      }
    }
    return frames;
  }

  /** Passes on the other tracks' samples that follow the last picture. */
  void readRest() throws IOException {
    for (MediaSample sample = input.get(position); sample != null; sample = input.get(++position)) {
      if (sample.unit() == null) {
        passage.pass(sample);
      }
      input.releaseBefore(position);
    }
  }

  /** Returns whether a unit belongs to another view or layer than the one that is decoded. */
  static boolean isOfOtherLayer(NalUnit unit) {
    return unit.type() == PREFIX || (unit.type() > LAST_LEADING_TYPE && unit.type() <= 21);
  }

  private static boolean isParameterSet(NalUnit unit) {
    return OutputSets.isSet(unit) || unit.type() == SPS_EXTENSION || unit.type() == SUBSET_SPS;
  }

  /** Returns whether a unit follows its picture's slices (7.4.1.2.3). */
  private static boolean isTrailing(NalUnit unit) {
    int type = unit.type();
    return type == 0
        || (type > UnitShapes.DELIMITER && type < SPS_EXTENSION)
        || type > LAST_LEADING_TYPE;
  }

  private static boolean isWellFormed(NalUnit unit) {
    if (unit.isTruncated() || unit.type() == 0 || unit.bytes().get(0) < 0) {
      return false;
    }
    return unit.type() != UnitShapes.SEI || !SeiMessage.split(unit).isEmpty();
  }
}
