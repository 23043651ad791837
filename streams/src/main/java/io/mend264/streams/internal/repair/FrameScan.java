package io.mend264.streams.internal.repair;

import io.mend264.codec.DecoderOptions;
import io.mend264.codec.NalUnit;
import io.mend264.codec.UnitUsage;
import io.mend264.codec.UnusableStreamException;
import io.mend264.codec.internal.output.OutputPicture;
import io.mend264.codec.internal.sequence.DamageScanner;
import io.mend264.codec.internal.syntax.CodedSlice;
import io.mend264.codec.internal.syntax.Rbsp;
import io.mend264.codec.internal.syntax.Sei;
import io.mend264.streams.internal.raw.UnitShapes;
import io.mend264.streams.internal.repair.ScannedFrame.SliceUnit;
import io.mend264.streams.internal.sample.MediaSample;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** Parses the input without reconstructing it, and gives its frames in display order. */
final class FrameScan implements AutoCloseable {
  /** How much is parsed at once. The bounds do not depend on the threads, nor does the result. */
  private static final int BATCH_PICTURES = 96;

  private static final int BATCH_BYTES = 16 << 20;
  private static final int BATCH_UNITS = 1 << 14;

  /** What is known of a slice from the samples around it. */
  private record Origin(long number, int recoveryFrames, boolean markedKey) {}

  private final InputFeed input;
  private final Executor helpers;
  private final DamageScanner scanner;
  private final SentUnits<Origin> sent = new SentUnits<>();
  private final Rbsp bits = new Rbsp();
  private long position;
  private int recoveryFrames = ScannedFrame.NO_RECOVERY;
  private boolean flushed;
  private @Nullable UnusableStreamException refusal;
  private long lastReceived = ScannedFrame.NONE;
  private int madeUp;

  FrameScan(InputFeed input, DecoderOptions options, Executor helpers) {
    this.input = input;
    this.helpers = helpers;
    scanner = new DamageScanner(options);
  }

  /** Returns the next frame with the decoder's time for it, or null at the end. */
  @Nullable ScannedFrame next() throws IOException {
    while (refusal == null) {
      try (OutputPicture picture = scanner.receive()) {
        if (picture != null) {
          return describe(picture);
        }
      } catch (UnusableStreamException e) {
        refusal = e;
        break;
      }
      if (flushed) {
        break;
      }
      feed();
    }
    return null;
  }

  /** Says that the slices before a place in the log belong to no frame that is yet to come. */
  void forgetBefore(long number) {
    sent.forgetWhile(origin -> origin.number < number);
  }

  /** Returns why the video could not be scanned to its end, if it could not. */
  @Nullable UnusableStreamException refusal() {
    return refusal;
  }

  UnitUsage usage() {
    return scanner.usage();
  }

  private void feed() throws IOException {
    List<NalUnit> batch = new ArrayList<>();
    long bytes = 0;
    int frames = 0;
    while (bytes < BATCH_BYTES && frames < BATCH_PICTURES && batch.size() < BATCH_UNITS) {
      MediaSample sample = input.get(position);
      if (sample == null) {
        flushed = true;
        break;
      }
      NalUnit unit = sample.unit();
      if (unit != null) {
        batch.add(note(unit, sample));
        bytes += unit.size();
        frames += UnitShapes.isFirstSlice(unit) ? 1 : 0;
      }
      position++;
    }
    scanner.sendAll(batch, helpers);
    if (flushed) {
      scanner.flush();
    }
  }

  /** Returns the unit to send. */
  private NalUnit note(NalUnit unit, MediaSample sample) {
    if (unit.type() == UnitShapes.SEI) {
      Sei.RecoveryPoint point = Sei.read(bits.load(unit)).recoveryPoint();
      recoveryFrames = point == null ? recoveryFrames : point.frames();
    }
    if (!SentUnits.hasSliceData(unit)) {
      return unit;
    }
    // After a loss the message may have been meant for a picture that is gone.
    int frames = unit.isAfterLoss() ? ScannedFrame.NO_RECOVERY : recoveryFrames;
    recoveryFrames = ScannedFrame.NO_RECOVERY;
    return sent.add(unit, new Origin(position, frames, sample.is(MediaSample.KEY)));
  }

  private ScannedFrame describe(OutputPicture picture) {
    List<SliceUnit> slices = new ArrayList<>();
    Origin first = null;
    for (CodedSlice slice : picture.codedSlices()) {
      for (NalUnit unit :
          new @Nullable NalUnit[] {slice.unit(), slice.partitionB(), slice.partitionC()}) {
        Origin origin = unit == null ? null : sent.take(unit);
        if (unit != null && origin != null) {
          boolean leading = slices.isEmpty() || unit.type() == slice.unit().type();
          slices.add(new SliceUnit(origin.number, unit.size(), slice.header(), leading));
          first = first == null || origin.number < first.number ? origin : first;
        }
      }
    }
    slices.sort(Comparator.comparingLong(SliceUnit::number));
    ScannedFrame frame = new ScannedFrame(picture, slices);
    if (first != null) {
      frame.recoveryFrames = first.recoveryFrames;
      frame.markedKey = first.markedKey;
      lastReceived = first.number;
    }
    madeUp = first != null ? 0 : madeUp + 1;
    frame.lastReceived = lastReceived;
    frame.madeUpRank = madeUp;
    frame.timeUs = picture.timestampUs();
    return frame;
  }

  @Override
  public void close() {
    scanner.close();
  }
}
