package io.mend264.codec.internal.pipeline;

import io.mend264.codec.LossCause;
import io.mend264.codec.internal.dsp.KernelChoice;
import io.mend264.codec.internal.output.Report;
import io.mend264.codec.internal.picture.CodedPicture;
import io.mend264.codec.internal.picture.FrameBuffer;
import io.mend264.codec.internal.picture.Macroblocks;
import io.mend264.codec.internal.picture.Motion;
import io.mend264.codec.internal.picture.Slice;
import io.mend264.codec.internal.reconstruct.Deblocker;
import io.mend264.codec.internal.reconstruct.Reconstructor;
import io.mend264.codec.internal.reconstruct.UnpairedField;
import io.mend264.codec.internal.repair.PictureRepair;
import io.mend264.codec.internal.repair.RepairOutcome;
import io.mend264.core.LossMap;
import java.util.Map;

/**
 * The work left on a parsed picture: reconstruct, deblock, conceal, publish.
 *
 * <p>An intact picture publishes its rows as they are deblocked, so that the next picture can
 * follow close behind. A damaged one publishes nothing until it is concealed. If more macroblocks
 * may still turn out lost, deblocking waits too, since it must not cross into them.
 */
public final class PictureJob {
  /** Interpolation reads three lines below a block, and one more pair for chroma. */
  private static final int LINES_BELOW = 4;

  public final CodedPicture picture;
  final boolean damaged;
  final boolean lossesUndecided;

  /** Whether the picture is the absent partner of a field that has none by right. */
  final boolean unpaired;

  private final FrameReport output;
  private final Map<LossCause, LossMap> lateLosses;
  private final long usedSlots;

  /**
   * Takes over the caller's hold on the picture's buffer, its references and its recent pictures.
   *
   * @param output receives the report
   * @param lateLosses macroblocks to discard after reconstruction, which their neighbours need
   */
  public PictureJob(CodedPicture picture, FrameReport output, Map<LossCause, LossMap> lateLosses) {
    this(picture, output, lateLosses, false);
  }

  private PictureJob(
      CodedPicture picture,
      FrameReport output,
      Map<LossCause, LossMap> lateLosses,
      boolean unpaired) {
    this.picture = picture;
    this.output = output;
    this.lateLosses = lateLosses;
    this.unpaired = unpaired;
    output.expectPart();
    lossesUndecided =
        !lateLosses.isEmpty() || picture.hasFaultySlice() || picture.hasLostResidual();
    damaged = lossesUndecided || (!unpaired && hasAbsent(picture.macroblocks));
    long slots = damaged || unpaired ? -1 : 0;
    for (Slice slice : picture.slices) {
      for (int list = 0; list < 2; list++) {
        for (int slot : slice.list(list).slots()) {
          slots |= slot < 0 ? 0 : 1L << slot;
        }
      }
    }
    usedSlots = slots;
    if (damaged) {
      picture.frame.markMotionPending();
    }
  }

  /** Returns the job that completes an unpaired field, which is the given picture's reference. */
  public static PictureJob completing(CodedPicture absent, FrameReport output) {
    absent.frame.motion.clear();
    return new PictureJob(absent, output, Map.of(), true);
  }

  private static boolean hasAbsent(Macroblocks macroblocks) {
    int all = 0;
    for (int slice : macroblocks.slice) {
      all |= slice;
    }
    return all < 0;
  }

  /** Returns the first row from {@code from} whose references are not ready, at most the limit. */
  int reconstructableUpTo(int from, int limit) {
    int lines = finalReferenceLines();
    if (lines == picture.frame.samples.height) {
      return limit;
    }
    int[] lowest = picture.macroblocks.lowestVector;
    int row = from;
    while (row < limit && 16 * (row + 1) + (Motion.y(lowest[row]) >> 2) + LINES_BELOW <= lines) {
      row++;
    }
    return row;
  }

  /** Returns whether all that {@link #finish} reads of other pictures is final. */
  boolean hasFinishedSources() {
    for (int i = 0; damaged && i < picture.recent.size(); i++) {
      if (!picture.recent.get(i).isFinished()) {
        return false;
      }
    }
    return finalReferenceLines() == picture.frame.samples.height;
  }

  private int finalReferenceLines() {
    int lines = picture.frame.samples.height;
    for (int slot = 0; slot < picture.references.size(); slot++) {
      if ((usedSlots >> slot & 1) != 0) {
        lines = Math.min(lines, picture.references.get(slot).finalLines());
      }
    }
    return lines;
  }

  void reconstruct(Reconstructor reconstructor, int from, int to) {
    if (from == 0) {
      KernelChoice.noteWork(picture.frame.layout.depth(), picture.macroblocks.count());
    }
    if (from == 0 && picture.monochrome) {
      picture.frame.samples.fillGrey(1);
    }
    for (int row = from; row < to; row++) {
      reconstructor.reconstructRow(picture, row);
    }
  }

  void deblock(int from, int to) {
    for (int row = from; row < to; row++) {
      Deblocker.filterRow(picture, row);
    }
    if (!damaged) {
      picture.frame.publish(Deblocker.settledLines(picture, to));
    }
  }

  void finish(PictureRepair repair) {
    FrameBuffer frame = picture.frame;
    Runnable deblocking = lossesUndecided ? () -> deblock(0, frame.rows) : () -> {};
    Report report =
        damaged ? report(repair.repair(picture, lateLosses, deblocking)) : intactReport();
    if (unpaired) {
      UnpairedField.complete(picture.frame);
    }
    output.add(report);
    frame.publish(frame.samples.height);
  }

  /** Reports what parsing alone shows. */
  void finishWithoutSamples() {
    Report report = damaged ? report(PictureRepair.survey(picture, lateLosses)) : intactReport();
    if (unpaired) {
      UnpairedField.complete(picture.frame);
    }
    output.add(report);
    picture.frame.publish(picture.frame.samples.height);
  }

  private Report report(RepairOutcome done) {
    return Report.of(done, DamageTracker.propagate(picture, usedSlots, done.concealed()));
  }

  private Report intactReport() {
    FrameBuffer frame = picture.frame;
    return Report.intact(
        frame.columns, frame.rows, DamageTracker.propagate(picture, usedSlots, false));
  }

  void releaseBuffers() {
    for (FrameBuffer reference : picture.references) {
      reference.release();
    }
    for (FrameBuffer earlier : picture.recent) {
      earlier.release();
    }
    picture.frame.release();
  }
}
