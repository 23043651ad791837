package io.mend264.codec;

import org.jspecify.annotations.Nullable;

/**
 * Decodes H.264 NAL units into pictures, concealing whatever was lost.
 *
 * <p>Call {@link #send} with each unit, then {@link #receive} until it returns null. At the end of
 * the input call {@link #flush} and receive the rest. Units wait in a queue until their pictures
 * are asked for, so memory stays bounded as long as the caller keeps receiving.
 *
 * <p>One thread at a time may call a decoder. Decoders share no state.
 */
@SuppressWarnings("DoNotCallSuggester")
public final class NalDecoder implements AutoCloseable {
  /** Creates a decoder. */
  public NalDecoder(DecoderOptions options) {}

  /** Queues the next unit in transmission order. Damaged and foreign units are welcome. */
  public void send(NalUnit unit) {
    throw new UnsupportedOperationException();
  }

  /** Says that the transport lost data after the last unit sent. */
  public void signalLoss() {
    throw new UnsupportedOperationException();
  }

  /**
   * Says that no more of the current picture will come. A complete picture needs no such call; a
   * damaged one otherwise waits for the next picture's first slice.
   */
  public void endPicture() {
    throw new UnsupportedOperationException();
  }

  /**
   * Returns the next picture in display order, or null if more input is needed.
   *
   * @throws UnusableStreamException if the stream turns out to be unsupported, or if a flush finds
   *     slices but no parameter sets. Every earlier picture has been returned by then, and the
   *     decoder is as after {@link #reset}.
   */
  public @Nullable DecodedPicture receive() {
    throw new UnsupportedOperationException();
  }

  /** Ends the input: {@link #receive} then returns every remaining picture. */
  public void flush() {
    throw new UnsupportedOperationException();
  }

  /** Forgets all input and pictures, as for a seek, but keeps the parameter sets. */
  public void reset() {
    throw new UnsupportedOperationException();
  }

  /** Ends the decoder's own threads and drops its memory. Received pictures stay valid. */
  @Override
  public void close() {}
}
