package io.mend264.streams.internal.io;

import java.io.IOException;

/**
 * Reads one input format and hands tracks, samples and notes to the sink that it was created with.
 *
 * <p>Every demuxer keeps four promises on any bytes: its time is linear in the input, its memory is
 * bounded, it leaves a note for whatever it cannot use, and it throws only for a failed read or to
 * refuse another codec by name.
 */
public interface Demuxer {
  /**
   * Reads a bounded piece of the input, which may yield any number of samples. Returns false once
   * the input has ended and every sample has been handed over.
   */
  boolean advance() throws IOException;
}
