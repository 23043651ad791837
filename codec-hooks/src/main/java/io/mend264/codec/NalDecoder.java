package io.mend264.codec;

import io.mend264.codec.internal.input.UsageCounter;
import io.mend264.codec.internal.lookahead.LookAheadStage;
import io.mend264.codec.internal.parameters.ParameterSets;
import io.mend264.codec.internal.picture.FramePool;
import io.mend264.codec.internal.sequence.DecodingSession;
import io.mend264.codec.internal.sequence.UnitDecoder;
import org.jspecify.annotations.Nullable;

/**
 * Decodes H.264 NAL units into pictures, concealing whatever was lost.
 *
 * <p>Call {@link #send} with each unit, then {@link #receive} until it returns null. At the end of
 * the input call {@link #flush} and receive the rest. Units wait in a queue until their pictures
 * are asked for, so memory stays bounded as long as the caller keeps receiving.
 *
 * <p>At full effort the decoder looks ahead: it holds back the units of up to 128 pictures, or 24
 * MiB, so as to repair damage from what follows it.
 *
 * <p>One thread at a time may call a decoder. Decoders share no state.
 */
public final class NalDecoder implements AutoCloseable {
  private final DecoderOptions options;
  private final ParameterSets sets = new ParameterSets();
  private final FramePool pool = new FramePool();
  private final UsageCounter usage = new UsageCounter();
  private final LookAheadStage.Memory lookAhead = new LookAheadStage.Memory();
  private @Nullable UnitDecoder session;

  /** Creates a decoder. */
  public NalDecoder(DecoderOptions options) {
    this.options = options;
    session = newSession();
  }

  /** Queues the next unit in transmission order. Damaged and foreign units are welcome. */
  public void send(NalUnit unit) {
    session().send(unit);
  }

  /** Says that the transport lost data after the last unit sent. */
  public void signalLoss() {
    session().signalLoss();
  }

  /**
   * Says that no more of the current picture will come. A complete picture needs no such call; a
   * damaged one otherwise waits for the next picture's first slice.
   */
  public void endPicture() {
    session().endPicture();
  }

  /**
   * Returns the next picture in display order, or null if more input is needed. What a caller's own
   * loss simulator throws is thrown here. So is what its concealer throws, as the cause of a {@link
   * io.mend264.core.ConcealerException}. Either resets the decoder.
   *
   * @throws UnusableStreamException if the stream turns out to be unsupported, or if a flush finds
   *     slices but no parameter sets. Every earlier picture has been returned by then, and the
   *     decoder is as after {@link #reset}.
   */
  public @Nullable DecodedPicture receive() {
    UnitDecoder current = session();
    try {
      return current.receive();
    } catch (RuntimeException e) {
      reset();
      throw e;
    }
  }

  /** Ends the input: {@link #receive} then returns every remaining picture. More may be sent. */
  public void flush() {
    session().flush();
  }

  /**
   * Returns what has become of the units so far, over the decoder's whole life. It is complete once
   * every picture has been received after a {@link #flush}, and can be read after {@link #close}.
   */
  public UnitUsage usage() {
    return usage.snapshot();
  }

  /** Forgets all input and pictures, as for a seek, but keeps the parameter sets. */
  public void reset() {
    session().close();
    session = newSession();
  }

  /** Ends the decoder's own threads and drops its memory. Received pictures stay valid. */
  @Override
  public void close() {
    if (session != null) {
      session.close();
      session = null;
      pool.clear();
    }
  }

  private UnitDecoder newSession() {
    return LookAheadStage.around(
        options, lookAhead, chosen -> new DecodingSession(chosen, sets, pool, usage, true));
  }

  private UnitDecoder session() {
    if (session == null) {
      throw new IllegalStateException("the decoder is closed");
    }
    return session;
  }
}
