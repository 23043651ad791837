package io.mend264.codec.internal.lookahead;

import io.mend264.codec.DecoderOptions;
import io.mend264.codec.NalUnit;
import io.mend264.codec.internal.output.OutputPicture;
import io.mend264.codec.internal.picture.CodedPicture;
import io.mend264.codec.internal.sequence.DecodingSession;
import io.mend264.codec.internal.sequence.UnitDecoder;
import io.mend264.core.Effort;
import io.mend264.core.TemporalMethod;
import io.mend264.core.Workers;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Stands in front of a decoder and lets it use what comes after the damage. The input is held back
 * on a {@link Tape}. When the decoder conceals a picture, a {@link Scout} goes over that input
 * first, and the decoder is given what it learnt. On the way out, a {@link DriftWindow} removes the
 * drift that is left. Intact video is only passed through.
 */
public final class LookAheadStage implements UnitDecoder {
  /**
   * After this many pictures without damage the scout is let go. It is more than the deepest
   * pipeline, so no concealment can be under way then.
   */
  private static final int IDLE_PICTURES = 48;

  /** What look-ahead keeps from one reset to the next: the parameter sets that a scout needs. */
  public static final class Memory {
    private final Tape tape = new Tape();
  }

  private final Tape tape;
  private final DecodingSession decoder;
  private final @Nullable SharedSimulator simulator;
  private final Scouts scouts;
  private final Advisor advisor;
  private final DriftWindow window;
  private @Nullable RuntimeException failure;
  private @Nullable Landmark landmark;
  private int intactPictures;

  private LookAheadStage(
      DecoderOptions options, Memory memory, Function<DecoderOptions, DecodingSession> decoders) {
    tape = memory.tape;
    simulator = options.simulatedLoss().map(SharedSimulator::new).orElse(null);
    DecodingSession session =
        decoders.apply(simulator == null ? options : options.withSimulatedLoss(simulator));
    decoder = session;
    Workers workers = Workers.of(session.executor(), options.threads());
    scouts = new Scouts(options, session.executor(), simulator);
    advisor = new Advisor(scouts, workers);
    window = new DriftWindow(workers);
    session.observe(this::observe);
  }

  /**
   * Returns a new decoder with look-ahead in front of it, or a bare one if the options rule it out.
   */
  public static UnitDecoder around(
      DecoderOptions options, Memory memory, Function<DecoderOptions, DecodingSession> decoders) {
    boolean wanted =
        options.effort().orElse(Effort.REALTIME) == Effort.FULL
            && options.temporal() == TemporalMethod.ADAPTIVE
            && options.temporalConcealer().isEmpty()
            && options.timeBudget().isEmpty()
            && !options.decodingOrder();
    return wanted ? new LookAheadStage(options, memory, decoders) : decoders.apply(options);
  }

  @Override
  public void send(NalUnit unit) {
    tape.add(unit);
    decoder.announce(unit);
  }

  @Override
  public void signalLoss() {
    tape.addSignal(UnitDecoder::signalLoss);
  }

  @Override
  public void endPicture() {
    tape.addSignal(UnitDecoder::endPicture);
  }

  @Override
  public void flush() {
    tape.addFlush();
  }

  @Override
  public @Nullable OutputPicture receive() {
    OutputPicture picture = window.poll();
    boolean more = true;
    while (picture == null && more && failure == null) {
      more = advance();
      picture = window.poll();
    }
    if (picture == null && failure != null) {
      throw failure;
    }
    return picture;
  }

  /** Does one step of work, and returns false if the next needs more input. */
  private boolean advance() {
    OutputPicture decoded;
    try {
      decoded = decoder.receive();
    } catch (RuntimeException e) {
      failure = e; // The pictures that are held come first.
      window.finish();
      return false;
    }
    if (decoded != null) {
      window.add(decoded);
      return true;
    }
    if (tape.isAtFlush()) {
      window.finish();
    }
    return tape.playNext(decoder);
  }

  private void observe(CodedPicture picture) {
    if (!picture.slices.isEmpty()) {
      Tape.Place place = tape.find(picture.slices.get(0).unit);
      landmark =
          place == null
              ? null
              : new Landmark(
                  place, picture.frame.time(), simulator == null ? null : simulator.latest());
    }
    boolean damaged = picture.frame.isMotionPending();
    intactPictures = damaged ? 0 : Math.min(intactPictures, IDLE_PICTURES) + 1;
    if (intactPictures == IDLE_PICTURES) {
      advisor.rest();
    }
    if (damaged && landmark != null) {
      picture.setHindsight(advisor.about(picture, landmark));
    }
  }

  @Override
  public void close() {
    scouts.cancel();
    tape.discard(decoder);
    decoder.close();
    window.close();
    advisor.rest();
  }
}
