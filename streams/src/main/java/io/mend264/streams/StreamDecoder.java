package io.mend264.streams;

import io.mend264.codec.DecodedPicture;
import io.mend264.codec.DecoderOptions;
import io.mend264.codec.NalDecoder;
import io.mend264.codec.NalUnit;
import io.mend264.codec.UnusableStreamException;
import io.mend264.streams.internal.raw.AnnexBSplitter;
import io.mend264.streams.internal.raw.PictureClock;
import java.nio.ByteBuffer;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Decodes an Annex B byte stream that is pushed in chunks of any size, or NAL units, as they
 * arrive.
 *
 * <p>After each {@code send}, call {@link #receive} until it returns null; memory then stays
 * bounded. At the end call {@link #flush} and receive the rest. Sent bytes are copied, so the
 * caller may reuse its buffer at once, and the caller owns every picture it receives.
 *
 * <p>In a byte stream only the next start code shows that a unit has ended. A caller that knows
 * where pictures end should say so with {@link #endPicture}: a stream without reordering then comes
 * out with no delay at all.
 *
 * <p>One thread at a time may call a decoder. Decoders share no state.
 */
public final class StreamDecoder implements AutoCloseable {
  private final NalDecoder decoder;
  private AnnexBSplitter splitter;
  private boolean closed;

  /** Creates a decoder with the default options. */
  public StreamDecoder() {
    this(DecoderOptions.defaults());
  }

  /** Creates a decoder. */
  public StreamDecoder(DecoderOptions options) {
    decoder = new NalDecoder(options);
    splitter = splitterFor(decoder);
  }

  private static AnnexBSplitter splitterFor(NalDecoder decoder) {
    return new AnnexBSplitter(new PictureClock(decoder::send));
  }

  /** Sends bytes that have no timestamp. */
  public void send(byte[] bytes, int offset, int length) {
    send(bytes, offset, length, NalUnit.NO_TIMESTAMP);
  }

  /**
   * Sends bytes with a presentation time in microseconds. It goes to the first picture that begins
   * in them; further chunks of the same picture should repeat it.
   */
  public void send(byte[] bytes, int offset, int length, long timestampUs) {
    Objects.checkFromIndexSize(offset, length, bytes.length);
    requireOpen();
    splitter.setTimestampUs(timestampUs);
    splitter.push(bytes, offset, offset + length);
  }

  /** Sends a buffer's remaining bytes like an array's, and moves its position to its limit. */
  public void send(ByteBuffer bytes, long timestampUs) {
    byte[] copy = new byte[bytes.remaining()];
    bytes.get(copy);
    send(copy, 0, copy.length, timestampUs);
  }

  /** Sends one whole unit, with its own timestamp and marks. */
  public void send(NalUnit unit) {
    requireOpen();
    splitter.flush();
    decoder.send(unit);
  }

  /** Says that the bytes sent so far end a picture. */
  public void endPicture() {
    requireOpen();
    splitter.flush();
    decoder.endPicture();
  }

  /**
   * Says that data is missing after what was sent so far. An unfinished unit keeps its beginning,
   * and bytes are ignored until the next start code.
   */
  public void signalLoss() {
    requireOpen();
    splitter.signalLoss();
    decoder.signalLoss();
  }

  /**
   * Returns the next picture in display order, or null if more input is needed.
   *
   * @throws UnusableStreamException as {@link NalDecoder#receive} does
   */
  public @Nullable DecodedPicture receive() {
    requireOpen();
    return decoder.receive();
  }

  /** Ends the input: {@link #receive} then returns every remaining picture. */
  public void flush() {
    requireOpen();
    splitter.flush();
    decoder.flush();
  }

  /** Forgets all input and pictures, as for a seek, but keeps the parameter sets. */
  public void reset() {
    requireOpen();
    splitter = splitterFor(decoder);
    decoder.reset();
  }

  /**
   * Ends the decoder's own threads. Received pictures stay valid; every other method then throws
   * {@link IllegalStateException}.
   */
  @Override
  public void close() {
    closed = true;
    decoder.close();
  }

  private void requireOpen() {
    if (closed) {
      throw new IllegalStateException("the decoder is closed");
    }
  }
}
