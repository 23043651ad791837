package io.mend264.streams;

import io.mend264.codec.DecodedPicture;
import io.mend264.codec.DecoderOptions;
import io.mend264.codec.NalDecoder;
import io.mend264.codec.NalUnit;
import io.mend264.codec.UnitUsage;
import io.mend264.codec.UnusableStreamException;
import io.mend264.core.Effort;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/**
 * The pictures of a file or other source, repaired and in display order.
 *
 * <pre>{@code
 * try (VideoReader video = VideoReader.open(file)) {
 *   for (DecodedPicture picture : video) { ... }
 * }
 * }</pre>
 *
 * <p>The caller owns each picture: it stays valid until it is closed, even after the reader is.
 * Closing pictures is optional and lets the decoder reuse their memory. One thread at a time may
 * call a reader; to stop a live one from another thread, close its {@link #source}.
 */
public final class VideoReader implements Iterable<DecodedPicture>, Closeable {
  private static final int FILE_PIPELINE_DEPTH = 4;

  private final UnitSource source;
  private final NalDecoder decoder;
  private boolean inputEnded;
  private boolean closed;
  private @Nullable IOException readFailure;
  private @Nullable UnusableStreamException refusal;

  private VideoReader(UnitSource source, DecoderOptions options) {
    boolean mayWorkAhead = !source.isLive() && options.pipelineDepth() == 0;
    DecoderOptions chosen =
        options.withDefaultEffort(source.isLive() ? Effort.REALTIME : Effort.FULL);
    this.source = source;
    this.decoder =
        new NalDecoder(mayWorkAhead ? chosen.withPipelineDepth(FILE_PIPELINE_DEPTH) : chosen);
  }

  /** Opens a file of any kind that {@link UnitSource#open(Path)} knows, with default options. */
  public static VideoReader open(Path file) throws IOException {
    return open(file, DecoderOptions.defaults());
  }

  /** Opens a file of any kind that {@link UnitSource#open(Path)} knows. */
  public static VideoReader open(Path file, DecoderOptions options) throws IOException {
    return open(UnitSource.open(file), options);
  }

  /**
   * Decodes a source and takes it over: it is closed with the reader. Unless the source is live or
   * the options set a pipeline depth, the decoder works on up to four pictures ahead.
   */
  public static VideoReader open(UnitSource source, DecoderOptions options) {
    return new VideoReader(source, options);
  }

  /** Returns the source, to ask for its format, frame rate and progress. */
  public UnitSource source() {
    return source;
  }

  /** Returns what became of the units so far: how many were decoded, and why others were not. */
  public UnitUsage usage() {
    return decoder.usage();
  }

  /**
   * Returns the next picture, or null at the end. If reading fails, the pictures read until then
   * are returned before the exception is thrown.
   *
   * @throws UnusableStreamException if the input holds no H.264 that this decoder supports
   * @throws IllegalStateException after {@link #close}
   */
  public @Nullable DecodedPicture next() throws IOException {
    if (closed) {
      throw new IllegalStateException("the reader is closed");
    }
    while (true) {
      DecodedPicture picture = decoder.receive();
      if (picture != null) {
        return picture;
      }
      if (readFailure != null) {
        throw readFailure;
      }
      if (refusal != null) {
        throw refusal;
      }
      if (inputEnded) {
        return null;
      }
      NalUnit unit = read();
      if (unit == null) {
        inputEnded = true;
        decoder.flush();
      } else {
        decoder.send(unit);
      }
    }
  }

  private @Nullable NalUnit read() {
    try {
      return source.next();
    } catch (IOException e) {
      readFailure = e;
    } catch (UnusableStreamException e) {
      refusal = e;
    }
    return null;
  }

  /**
   * Returns an iterator over the pictures not yet read. It throws {@link UncheckedIOException}
   * where {@link #next} throws {@link IOException}.
   */
  @Override
  public Iterator<DecodedPicture> iterator() {
    return new Iterator<>() {
      private @Nullable DecodedPicture ahead;

      @Override
      public boolean hasNext() {
        if (ahead == null) {
          try {
            ahead = VideoReader.this.next();
          } catch (IOException e) {
            throw new UncheckedIOException(e.getMessage(), e);
          }
        }
        return ahead != null;
      }

      @Override
      public DecodedPicture next() {
        DecodedPicture picture = hasNext() ? ahead : null;
        if (picture == null) {
          throw new NoSuchElementException("there are no more pictures");
        }
        ahead = null;
        return picture;
      }
    };
  }

  /** Closes the decoder and the source. */
  @Override
  public void close() throws IOException {
    closed = true;
    try (source) {
      decoder.close();
    }
  }
}
