package io.mend264.codec.internal.lookahead;

import io.mend264.codec.DecoderOptions;
import io.mend264.codec.LossSimulator;
import io.mend264.codec.NalUnit;
import io.mend264.codec.UnusableStreamException;
import io.mend264.codec.internal.input.UsageCounter;
import io.mend264.codec.internal.output.OutputPicture;
import io.mend264.codec.internal.parameters.ParameterSets;
import io.mend264.codec.internal.picture.CodedPicture;
import io.mend264.codec.internal.picture.FramePool;
import io.mend264.codec.internal.sequence.DecodingSession;
import io.mend264.core.LossMap;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A second decoder, which runs ahead of the real one over the same input. It only advises: if it
 * reads the damage differently, the real decoder gets no hints, and its pictures are not affected.
 */
final class Scout implements AutoCloseable {
  private final DecodingSession decoder;
  private final Landmark landmark;
  private final BooleanSupplier cancelled;
  private Consumer<CodedPicture> observer = picture -> {};
  private TapeEntry played;
  private boolean ended;
  private boolean aligned;
  private long clockOffset;
  private long indexOffset;

  /**
   * Starts a scout early enough to decode a landmark.
   *
   * @param reconstructs false to parse only, which gives motion but no samples
   */
  Scout(
      Landmark landmark,
      DecoderOptions options,
      @Nullable SharedSimulator simulator,
      boolean reconstructs,
      BooleanSupplier cancelled) {
    this.landmark = landmark;
    this.cancelled = cancelled;
    SharedSimulator.Answer simulated = landmark.simulated();
    DecoderOptions own =
        simulator == null || simulated == null
            ? options
            : options.withSimulatedLoss(inStep(simulator, simulated));
    decoder =
        new DecodingSession(
            own, new ParameterSets(), new FramePool(), new UsageCounter(), reconstructs);
    decoder.observe(this::align);
    Tape.Start start = landmark.place().start();
    start.parameterSets().forEach(decoder::send);
    played = start.before();
  }

  /** Until the landmark is parsed, any picture may turn out to be it, and so gets its losses. */
  private LossSimulator inStep(SharedSimulator simulator, SharedSimulator.Answer ofLandmark) {
    return (index, type, columns, rows) -> {
      if (aligned) {
        return simulator.ask(index + indexOffset, type, columns, rows);
      }
      indexOffset = ofLandmark.decodeIndex() - index;
      LossMap losses = ofLandmark.losses();
      return losses.columns() == columns && losses.rows() == rows
          ? losses
          : LossMap.none(columns, rows);
    };
  }

  /** Shows each picture from the landmark on to an observer, as soon as it is parsed. */
  void observe(Consumer<CodedPicture> parsed) {
    observer = parsed;
  }

  private void align(CodedPicture picture) {
    TapeEntry entry = landmark.place().entry();
    if (!aligned && played.bytes >= entry.bytes && !picture.slices.isEmpty()) {
      NalUnit first = picture.slices.get(0).unit;
      aligned = entry.holds(first);
      clockOffset = landmark.time() - picture.frame.time();
    }
    if (aligned) {
      observer.accept(picture);
    }
  }

  /** Returns the real decoder's time for one of this scout's. */
  long realTime(long time) {
    return time + clockOffset;
  }

  /**
   * Returns the next picture in display order, leaving out those that are shown before the landmark
   * is parsed. Returns null, for good, once the input within reach of {@code from} is used up.
   */
  @Nullable OutputPicture next(TapeEntry from) {
    try {
      while (!cancelled.getAsBoolean()) {
        OutputPicture picture = decoder.receive();
        if (picture != null && aligned) {
          return picture;
        } else if (picture != null) {
          picture.close();
        } else if (!play(from)) {
          break;
        }
      }
    } catch (UnusableStreamException e) {
      ended = true; // The real decoder says so when it gets there.
    }
    return null;
  }

  private boolean play(TapeEntry from) {
    if (ended) {
      return false;
    }
    TapeEntry entry = played.next();
    if (entry != null && (entry.bytes <= from.bytes || from.reaches(entry))) {
      played = entry;
      entry.play(decoder);
    } else {
      ended = true;
      decoder.flush();
    }
    return true;
  }

  /** Returns whether going on to a place is possible, and no more work than starting afresh. */
  boolean canGoOnTo(Tape.Place place) {
    return !ended && aligned && played.bytes >= place.start().before().bytes;
  }

  @Override
  public void close() {
    decoder.close();
  }
}
