package io.mend264.codec.internal.sequence;

import io.mend264.codec.NalUnit;
import io.mend264.codec.internal.output.OutputPicture;
import org.jspecify.annotations.Nullable;

/** Units in, pictures out, from one reset to the next; see the public decoder for the contract. */
public interface UnitDecoder {
  /** Queues a unit. */
  void send(NalUnit unit);

  /** Notes a loss before the next unit. */
  void signalLoss();

  /** Queues the end of a picture. */
  void endPicture();

  /** Queues the end of the input. */
  void flush();

  /** Returns the next picture, or null if that needs more input. */
  @Nullable OutputPicture receive();

  /** Abandons all work. Parameter sets that are still queued are kept. */
  void close();
}
