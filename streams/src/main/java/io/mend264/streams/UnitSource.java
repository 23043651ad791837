package io.mend264.streams;

import io.mend264.codec.NalUnit;
import io.mend264.codec.UnusableStreamException;
import io.mend264.streams.internal.source.Donors;
import io.mend264.streams.internal.source.Recording;
import io.mend264.streams.internal.source.Sources;
import io.mend264.streams.track.AudioSample;
import io.mend264.streams.track.DisplayData;
import io.mend264.streams.track.InputNote;
import io.mend264.streams.track.MediaTrack;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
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
   * Opens a file: a raw stream, MP4 or MOV, Matroska, FLV, AVI, an MPEG transport or program
   * stream, or a capture of RTP. This never opens a socket, whatever the file says.
   *
   * @throws UnusableStreamException if the file is empty or holds something other than H.264
   */
  static UnitSource open(Path file) throws IOException {
    return view(Recording.open(file));
  }

  /**
   * Opens a stream of the same kinds as {@link #open(Path)}, and takes it over: it is closed with
   * the source, or at once if opening fails. Only an MP4 file that is not fragmented needs seeking;
   * it is first copied to a temporary file, which closing deletes.
   */
  static UnitSource open(InputStream stream) throws IOException {
    return view(Recording.of(Sources.open(stream)));
  }

  /**
   * Opens whatever a user names: a file, or else an address or SDP file as {@link #listen} does. A
   * live stream then ends after five seconds of silence, or two minutes for RTSP.
   */
  static UnitSource open(String location) throws IOException {
    return view(Recording.open(location));
  }

  /**
   * Receives a live stream. For {@code rtp://ADDRESS:PORT}, {@code udp://ADDRESS:PORT} or an SDP
   * file, it listens where they say and waits for the first packet for as long as it takes. For
   * {@code rtsp://USER:PASSWORD@HOST:PORT/PATH} it connects to that server and to no other, and
   * connects again when the connection breaks.
   *
   * @param location the address, or the path of the SDP file
   * @param silence how long a pause or an outage ends the stream
   */
  static UnitSource listen(String location, Duration silence) throws IOException {
    return view(Recording.of(Sources.listen(location, silence)));
  }

  /** Returns a source of units that are already in memory. */
  static UnitSource of(Iterable<NalUnit> units) {
    Iterator<NalUnit> rest = units.iterator();
    return () -> rest.hasNext() ? rest.next() : null;
  }

  @SuppressWarnings("NotJavadoc") // Checkstyle takes every class inside an interface for public.
  private static UnitSource view(Recording recording) {
    /** The source of an input that this library opened. */
    final class Opened extends VideoUnits implements UnitSource {
      Opened() {
        super(recording);
      }

      @Override
      public UnitSource withHeadersFrom(Path donor) throws IOException {
        recording.lend(donor);
        return this;
      }
    }

    return new Opened();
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

  /** Returns how the container says that the video is to be shown. A file is read ahead for it. */
  default DisplayData display() throws IOException {
    return DisplayData.NONE;
  }

  /**
   * Returns the tracks that are known so far, this video among them. A file is read ahead to find
   * them; a broadcast may bring more later.
   */
  default List<MediaTrack> tracks() throws IOException {
    return List.of();
  }

  /**
   * Has the samples of all audio tracks handed to a listener, from within {@link #next}, as reading
   * passes them. Null stops that. Damaged audio is left out.
   */
  default void setAudioListener(@Nullable Consumer<AudioSample> listener) {}

  /**
   * Returns what was wrong with the input so far: what was skipped, cut off, unindexed, lost or
   * retimed. The list is complete once {@link #next} has returned null, and is empty for an intact
   * input. Any thread may ask.
   */
  default List<InputNote> notes() {
    return List.of();
  }

  /**
   * Returns a source that gives the first parameter sets (SPS and PPS) of another file, and then
   * this source's units. Closing it closes this source, and so does a failure. Called before
   * anything is read, it also lends the other file's rate, display data and audio configuration to
   * a recording that has lost its own.
   *
   * @param donor an intact recording made with the same settings, of any kind that can be opened
   * @throws UnusableStreamException if the donor has no parameter sets
   */
  default UnitSource withHeadersFrom(Path donor) throws IOException {
    Iterator<NalUnit> sets = Donors.read(donor, this).parameterSets().iterator();
    UnitSource source = this;
    return new UnitSource() {
      @Override
      public @Nullable NalUnit next() throws IOException {
        return sets.hasNext() ? sets.next() : source.next();
      }

      @Override
      public String format() {
        return source.format();
      }

      @Override
      public long bytesRead() {
        return source.bytesRead();
      }

      @Override
      public long sizeBytes() {
        return source.sizeBytes();
      }

      @Override
      public boolean isLive() {
        return source.isLive();
      }

      @Override
      public Optional<FrameRate> frameRate() throws IOException {
        return source.frameRate();
      }

      @Override
      public DisplayData display() throws IOException {
        return source.display();
      }

      @Override
      public List<MediaTrack> tracks() throws IOException {
        return source.tracks();
      }

      @Override
      public void setAudioListener(@Nullable Consumer<AudioSample> listener) {
        source.setAudioListener(listener);
      }

      @Override
      public List<InputNote> notes() {
        return source.notes();
      }

      @Override
      public void close() throws IOException {
        source.close();
      }
    };
  }

  /** Releases the file or socket. */
  @Override
  default void close() throws IOException {}
}
