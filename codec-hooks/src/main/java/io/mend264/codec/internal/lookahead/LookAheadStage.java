package io.mend264.codec.internal.lookahead;

import io.mend264.codec.DecoderOptions;
import io.mend264.codec.NalUnit;
import io.mend264.codec.internal.output.OutputPicture;
import io.mend264.codec.internal.picture.CodedPicture;
import io.mend264.codec.internal.picture.Hindsight;
import io.mend264.codec.internal.sequence.DecodingSession;
import io.mend264.codec.internal.sequence.UnitDecoder;
import io.mend264.core.Effort;
import io.mend264.core.TemporalMethod;
import io.mend264.core.internal.temporal.MotionField;
import org.jspecify.annotations.Nullable;

/**
 * Stands in front of a decoder and lets it use what comes after the damage. The input is held back
 * on a {@link Tape}. When the decoder conceals a picture, a {@link Scout} goes over that input
 * first, and the decoder is given what it learnt. Intact video is only passed through.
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
  private final UnitDecoder decoder;
  private final MotionScout motionScout;
  private @Nullable Landmark landmark;
  private int intactPictures;
  private volatile boolean closed;

  private LookAheadStage(UnitDecoder decoder, DecoderOptions options, Memory memory) {
    tape = memory.tape;
    DecoderOptions scouting = options.withEffort(Effort.REALTIME);
    motionScout = new MotionScout(at -> scouting, () -> closed);
    this.decoder = decoder;
  }

  /**
   * Returns a decoder with look-ahead in front of it, or the bare decoder if the options rule that
   * out.
   */
  public static UnitDecoder around(DecodingSession decoder, DecoderOptions options, Memory memory) {
    boolean wanted =
        options.effort().orElse(Effort.REALTIME) == Effort.FULL
            && options.temporal() == TemporalMethod.ADAPTIVE
            && options.temporalConcealer().isEmpty()
            && options.timeBudget().isEmpty()
            && options.simulatedLoss().isEmpty()
            && !options.decodingOrder();
    if (!wanted) {
      return decoder;
    }
    LookAheadStage stage = new LookAheadStage(decoder, options, memory);
    decoder.observe(stage::observe);
    return stage;
  }

  @Override
  public void send(NalUnit unit) {
    tape.add(unit);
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
    OutputPicture picture = decoder.receive();
    while (picture == null && tape.playNext(decoder)) {
      picture = decoder.receive();
    }
    return picture;
  }

  private void observe(CodedPicture picture) {
    if (!picture.slices.isEmpty()) {
      Tape.Place place = tape.find(picture.slices.get(0).unit);
      landmark = place == null ? null : new Landmark(place, picture.frame.time());
    }
    Landmark near = landmark;
    if (!picture.frame.isMotionPending()) {
      if (++intactPictures == IDLE_PICTURES) {
        motionScout.rest();
      }
    } else if (near != null) {
      intactPictures = 0;
      picture.setHindsight(
          new Hindsight() {
            @Override
            public MotionField motion() {
              return motionScout.motionOf(picture, near);
            }
          });
    }
  }

  @Override
  public void close() {
    closed = true;
    tape.discard(decoder);
    decoder.close();
    motionScout.rest();
  }
}
