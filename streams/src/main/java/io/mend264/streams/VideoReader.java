package io.mend264.streams;

import io.mend264.codec.DecodedPicture;
import io.mend264.codec.DecoderOptions;
import io.mend264.codec.NalDecoder;
import io.mend264.codec.NalUnit;
import io.mend264.codec.UnitUsage;
import io.mend264.codec.UnusableStreamException;
import io.mend264.core.Effort;
import io.mend264.streams.internal.seek.SeekIndex;
import io.mend264.streams.track.AudioSample;
import io.mend264.streams.track.DisplayData;
import io.mend264.streams.track.InputNote;
import io.mend264.streams.track.MediaTrack;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.function.Consumer;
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
  private final Deque<DecodedPicture> decoded = new ArrayDeque<>();
  private DecoderOptions given;
  private DecoderOptions options;
  private NalDecoder decoder;
  private long lastDecodedUs = Long.MIN_VALUE;
  private boolean inputEnded;
  private boolean closed;
  private @Nullable IOException readFailure;
  private @Nullable UnusableStreamException refusal;

  private VideoReader(UnitSource source, DecoderOptions options) {
    this.source = source;
    this.given = options;
    this.options = completed(options, source);
    this.decoder = new NalDecoder(this.options);
    if (source instanceof VideoUnits units
        && this.options.effort().equals(Optional.of(Effort.REALTIME))) {
      units.recording().hurry();
    }
  }

  private static DecoderOptions completed(DecoderOptions options, UnitSource source) {
    if (source.isLive()) {
      return options.withDefaultEffort(Effort.REALTIME);
    }
    DecoderOptions full = options.withDefaultEffort(Effort.FULL);
    return options.pipelineDepth() == 0 ? full.withPipelineDepth(FILE_PIPELINE_DEPTH) : full;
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
   * the options set a pipeline depth, the decoder works on up to four pictures ahead. Unless they
   * set an effort, it is {@link Effort#REALTIME} for a live source and {@link Effort#FULL} for any
   * other.
   */
  public static VideoReader open(UnitSource source, DecoderOptions options) {
    return new VideoReader(source, options);
  }

  /** Returns the source, to ask for its format, frame rate and progress. */
  public UnitSource source() {
    return source;
  }

  /** Returns the tracks that are known so far, as {@link UnitSource#tracks} does. */
  public List<MediaTrack> tracks() throws IOException {
    return source.tracks();
  }

  /** Returns how the container says that the pictures are to be turned and shown. */
  public DisplayData display() throws IOException {
    return source.display();
  }

  /**
   * Returns what was wrong with the input: up to where reading has come, or after a seek perhaps in
   * the whole file. The pictures' own losses are in their damage reports.
   */
  public List<InputNote> notes() {
    return source.notes();
  }

  /**
   * Has the coded samples of all audio tracks handed to a listener, from within {@link #next} and
   * {@link #seek}. They come ahead of the pictures of their time, and on the same clock. Null stops
   * that.
   */
  public void setAudioListener(@Nullable Consumer<AudioSample> listener) {
    source.setAudioListener(listener);
  }

  /** Returns whether this reads a file that was opened by its name, and so can seek. */
  public boolean isSeekable() {
    return source instanceof VideoUnits units && units.recording().isSeekable();
  }

  /**
   * Returns the time of the first picture in microseconds, which need not be 0.
   *
   * @throws UnsupportedOperationException unless the reader {@link #isSeekable}
   * @see #durationUs
   */
  public long startUs() throws IOException {
    return seekable().recording().index().startUs();
  }

  /**
   * Returns the microseconds from the first picture to the end of the last. The first call of this
   * method, {@link #startUs} or {@link #seek} reads the whole file once without decoding it.
   * Another thread may call this one or {@link #startUs} while pictures are being read.
   *
   * @throws UnsupportedOperationException unless the reader {@link #isSeekable}
   */
  public long durationUs() throws IOException {
    SeekIndex index = seekable().recording().index();
    return index.endUs() - index.startUs();
  }

  /**
   * Makes the picture that is shown at a time the next one: the last whose timestamp is no later,
   * or else the first. Audio goes on with the samples that end after that time.
   *
   * <p>The pictures are those that reading from the start gives. Only where no key frame within
   * 1,000 pictures before the time begins an intact stretch (125 at {@link Effort#REALTIME}) may
   * concealed areas differ.
   *
   * @throws UnsupportedOperationException unless the reader {@link #isSeekable}
   */
  public void seek(long timestampUs) throws IOException {
    seek(timestampUs, given);
  }

  /** Seeks as {@link #seek(long)} does, and decodes with other options from there on. */
  public void seek(long timestampUs, DecoderOptions newOptions) throws IOException {
    requireOpen();
    VideoUnits units = seekable();
    if (newOptions.decodingOrder()) {
      throw new UnsupportedOperationException(
          "pictures in decoding order cannot be sought by time");
    }
    boolean sameOptions = newOptions.equals(given);
    given = newOptions;
    options = completed(newOptions, source);
    Seek.Decoding decoding =
        new Seek.Decoding() {
          @Override
          public void restart() {
            decoder.close();
            decoder = new NalDecoder(options);
            lastDecodedUs = Long.MIN_VALUE;
            inputEnded = false;
            readFailure = null;
            refusal = null;
          }

          @Override
          public @Nullable DecodedPicture next() throws IOException {
            return decodeNext();
          }
        };
    Seek seek = new Seek(units, decoding, timestampUs, decoded);
    if (!sameOptions || !seek.runOn(lastDecodedUs)) {
      seek.run(options.effort().orElseThrow());
    }
  }

  private VideoUnits seekable() {
    if (source instanceof VideoUnits units && units.recording().isSeekable()) {
      return units;
    }
    throw new UnsupportedOperationException(
        "a pipe, a live stream or a source of your own has no duration and cannot seek");
  }

  /**
   * Returns what became of the units since decoding last began, at the start or for a seek: how
   * many were decoded, and why others were not.
   */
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
    requireOpen();
    return decoded.isEmpty() ? decodeNext() : decoded.remove();
  }

  private void requireOpen() {
    if (closed) {
      throw new IllegalStateException("the reader is closed");
    }
  }

  private @Nullable DecodedPicture decodeNext() throws IOException {
    while (true) {
      DecodedPicture picture = decoder.receive();
      if (picture != null) {
        lastDecodedUs = picture.timestampUs();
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
      @Override
      public boolean hasNext() {
        requireOpen();
        try {
          DecodedPicture picture = decoded.isEmpty() ? decodeNext() : null;
          if (picture != null) {
            decoded.add(picture);
          }
        } catch (IOException e) {
          throw new UncheckedIOException(e.getMessage(), e);
        }
        return !decoded.isEmpty();
      }

      @Override
      public DecodedPicture next() {
        if (!hasNext()) {
          throw new NoSuchElementException("there are no more pictures");
        }
        return decoded.remove();
      }
    };
  }

  /** Closes the decoder and the source. */
  @Override
  public void close() throws IOException {
    closed = true;
    decoded.forEach(DecodedPicture::close);
    decoded.clear();
    try (source) {
      decoder.close();
    }
  }
}
