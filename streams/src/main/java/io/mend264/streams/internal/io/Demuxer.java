package io.mend264.streams.internal.io;

import java.io.IOException;

/**
 * Reads one input format and hands NAL units to the consumer that it was created with.
 *
 * <p>Every demuxer keeps three promises on any bytes: its time is linear in the input, its memory
 * is bounded, and it throws only for a failed read or to refuse another codec by name.
 */
public interface Demuxer {
  /**
   * Reads a bounded piece of the input, which may yield any number of units. Returns false once the
   * input has ended and every unit has been handed over.
   */
  boolean advance() throws IOException;
}
