package io.mend264.codec.internal.sequence;

import io.mend264.codec.DecoderOptions;
import io.mend264.codec.NalUnit;
import io.mend264.codec.UnitUsage;
import io.mend264.codec.internal.decode.ParseAhead;
import io.mend264.codec.internal.input.UsageCounter;
import io.mend264.codec.internal.output.OutputPicture;
import io.mend264.codec.internal.parameters.ParameterSets;
import io.mend264.codec.internal.picture.FramePool;
import java.util.List;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * Finds a stream's damage by parsing alone. It is driven like a {@code NalDecoder} and gives the
 * same pictures in the same order, made-up ones too, but their samples mean nothing. A faulty slice
 * counts as lost from its start.
 */
public final class DamageScanner implements AutoCloseable {
  private final UsageCounter usage = new UsageCounter();
  private final ParseAhead ahead = new ParseAhead();
  private final DecodingSession session;
  private final int threads;

  /** Creates a scanner that judges losses as a decoder with these options does. */
  public DamageScanner(DecoderOptions options) {
    threads = options.threads();
    session = new DecodingSession(options, new ParameterSets(), new FramePool(), usage, false);
  }

  /**
   * Queues the next units, and parses them on several threads. Reports then no longer tell which
   * pictures inherit damage.
   */
  public void sendAll(List<NalUnit> units, Executor helpers) {
    session.adoptFrom(ahead);
    ahead.parse(units, helpers, threads);
    units.forEach(session::send);
  }

  /** Queues the next unit. */
  public void send(NalUnit unit) {
    session.send(unit);
  }

  /** Says that the transport lost data after the last unit sent. */
  public void signalLoss() {
    session.signalLoss();
  }

  /** Says that no more of the current picture will come. */
  public void endPicture() {
    session.endPicture();
  }

  /** Ends the input. */
  public void flush() {
    session.flush();
  }

  /**
   * Returns the next picture, which the caller closes, or null if more input is needed.
   *
   * @throws io.mend264.codec.UnusableStreamException as the decoder does, from then on
   */
  public @Nullable OutputPicture receive() {
    return session.receive();
  }

  /** Returns what has become of the units so far. */
  public UnitUsage usage() {
    return usage.snapshot();
  }

  @Override
  public void close() {
    session.close();
  }
}
