package io.mend264.streams;

import io.mend264.codec.NalUnit;
import io.mend264.codec.UnusableStreamException;
import io.mend264.streams.internal.source.LentHeaders;
import io.mend264.streams.internal.source.Sources;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Iterator;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The NAL units of one H.264 stream in transmission order, with the timestamps and loss marks that
 * its transport gives. The kind of input is told from its content, never from its name. Damage
 * causes no exception: a source gives whatever can still be read.
 *
 * <p>One thread at a time may call a source, except that any thread may {@link #close} a live one
 * to end a waiting {@link #next}. To bring your own transport, implement {@link #next}.
 */
public interface UnitSource extends Closeable {
  /**
   * Opens a file: a raw stream, MP4 or MOV, Matroska, an MPEG transport or program stream, or a
   * capture of RTP. This never opens a socket, whatever the file says.
   *
   * @throws UnusableStreamException if the file is empty or holds something other than H.264
   */
  static UnitSource open(Path file) throws IOException {
    return Sources.open(file);
  }

  /**
   * Opens a stream of the same kinds as {@link #open(Path)}, and takes it over: it is closed with
   * the source, or at once if opening fails. Only an MP4 file that is not fragmented needs seeking;
   * it is first copied to a temporary file, which closing deletes.
   */
  static UnitSource open(InputStream stream) throws IOException {
    return Sources.open(stream);
  }

  /**
   * Opens whatever a user names: a file, or else an address or SDP file as {@link #listen} does. A
   * live stream then ends after five seconds of silence.
   */
  static UnitSource open(String location) throws IOException {
    return Sources.open(location);
  }

  /**
   * Receives RTP on {@code rtp://ADDRESS:PORT}, or on the address and port in an SDP file, and on
   * no other. The source waits for the first packet for as long as it takes.
   *
   * @param location the address, or the path of the SDP file
   * @param silence how long a pause ends the stream
   */
  static UnitSource listen(String location, Duration silence) throws IOException {
    return Sources.listen(location, silence);
  }

  /** Returns a source of units that are already in memory. */
  static UnitSource of(Iterable<NalUnit> units) {
    Iterator<NalUnit> rest = units.iterator();
    return () -> rest.hasNext() ? rest.next() : null;
  }

  /**
   * Returns the next unit, or null at the end.
   *
   * @throws UnusableStreamException if the input turns out to hold no H.264
   */
  @Nullable NalUnit next() throws IOException;

  /** Returns the kind of input in a few words to show to a user, such as {@code Matroska}. */
  default String format() {
    return "NAL units";
  }

  /** Returns how far into the input reading has come, for showing progress. */
  default long bytesRead() {
    return 0;
  }

  /** Returns the input's size, or -1 if that is not known. */
  default long sizeBytes() {
    return -1;
  }

  /** Returns whether units arrive in real time, so that they should be decoded without delay. */
  default boolean isLive() {
    return false;
  }

  /**
   * Returns the usual rate of the first pictures' timestamps, or nothing if the input has none. A
   * file is read ahead to find it; a live source answers from what has arrived so far.
   */
  default Optional<FrameRate> frameRate() throws IOException {
    return Optional.empty();
  }

  /**
   * Returns a source that gives the first parameter sets (SPS and PPS) of another file, and then
   * this source's units. Closing it closes this source, and so does a failure.
   *
   * @param donor a sound recording made with the same settings, of any kind that can be opened
   * @throws UnusableStreamException if the donor has no parameter sets
   */
  default UnitSource withHeadersFrom(Path donor) throws IOException {
    return LentHeaders.lend(donor, this);
  }

  /** Releases the file or socket. */
  @Override
  default void close() throws IOException {}
}
