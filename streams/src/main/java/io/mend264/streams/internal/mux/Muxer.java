package io.mend264.streams.internal.mux;

import io.mend264.codec.NalUnit;
import io.mend264.streams.internal.mux.TimedPacket.SamplePacket;
import io.mend264.streams.internal.sample.MediaSample;
import io.mend264.streams.track.DisplayData;
import io.mend264.streams.track.MediaTrack;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Writes one H.264 track and any other tracks into a file.
 *
 * <p>All times are microseconds on one clock, whose origin does not matter. Each track is given in
 * decoding order; the muxer interleaves them, holding at most 30 seconds or 32 MB. Close it after a
 * failure too: what reached the disk then stays playable. One thread at a time may call it.
 */
public final class Muxer implements Closeable {
  /** How long one track's packets stay together: few chunks keep an MP4's index small. */
  private static final long MP4_GRAIN_US = 250_000;

  private final Container container;
  private final Presentation presentation;
  private final OutputFile file;
  private final ContainerWriter writer;
  private final Interleaver interleaver;
  private final DecodeClock clock;
  private final SetKeeper sets = new SetKeeper();
  private final Map<Integer, Long> nextTimesUs = new HashMap<>();
  private final Map<Integer, MediaTrack> heldTracks = new HashMap<>();
  private long lastPictureUs;
  private boolean begun;
  private boolean failed;
  private boolean closed;

  Muxer(Container container, OutputFile file, Presentation presentation, long expectedBytes) {
    this.container = container;
    this.file = file;
    this.presentation = presentation;
    boolean quickTime = container == Container.MOV;
    writer =
        switch (container) {
          case MP4, MOV -> new Mp4Muxer(file, presentation, quickTime, expectedBytes);
          case MATROSKA -> new MatroskaMuxer(file, presentation);
          case MPEG_TS -> new TransportStreamMuxer(file, presentation);
          case ANNEX_B -> new AnnexBMuxer(file, presentation);
        };
    interleaver = new Interleaver(writer instanceof Mp4Muxer ? MP4_GRAIN_US : 1);
    clock = new DecodeClock(interleaver::add);
  }

  /**
   * Creates a file, or empties it.
   *
   * @param video gives the H.264 track's timescale and language
   * @param expectedBytes about how large the file will be, or -1; a large MP4 whose size was known
   *     is seldom copied to put its index first
   */
  public static Muxer create(
      Container container, Path path, MediaTrack video, DisplayData display, long expectedBytes)
      throws IOException {
    OutputFile file = new OutputFile(path, OutputFile.Disk.REAL);
    return new Muxer(container, file, new Presentation(video, display), expectedBytes);
  }

  /** Replaces the display data, which some inputs reveal late. */
  public void setDisplay(DisplayData display) {
    presentation.setDisplay(display);
  }

  /**
   * Takes parameter sets that hold for the pictures to come but are in none of them. They go into
   * the container's header, and into the pictures wherever a player could lack them.
   */
  public void declare(List<NalUnit> parameterSets) {
    sets.declare(parameterSets);
  }

  /**
   * Adds the next frame or pair of fields in decoding order.
   *
   * @param durationUs how long it is shown if no later picture follows
   * @param key whether a player can begin here
   * @throws IllegalArgumentException if the first picture's parameter sets are unknown
   */
  public void writePicture(List<NalUnit> units, long presentationUs, long durationUs, boolean key)
      throws IOException {
    boolean hasHeader = container != Container.MPEG_TS && container != Container.ANNEX_B;
    if (hasHeader && !presentation.hasPictures()) {
      sets.read(units);
      presentation.describe(sets.active(), sets.takeHeader());
    }
    List<NalUnit> whole = sets.complete(units, key);
    int description = presentation.describe(sets.active(), sets.used());
    lastPictureUs = presentationUs;
    presentation.extendTo(presentationUs + durationUs);
    clock.add(
        new TimedPacket.VideoPacket(
            whole, description, presentationUs, presentationUs, durationUs, key));
    drain(false);
  }

  /**
   * Adds the next sample of another track, unless the container cannot {@link Container#holds hold}
   * that track. A sample without a time follows the one before.
   */
  public void writeSample(MediaSample sample) throws IOException {
    MediaTrack track = sample.track();
    if (!track.equals(heldTracks.get(track.id()))) {
      if (!container.holds(track)) {
        return;
      }
      heldTracks.put(track.id(), track);
    }
    long shownUs = sample.presentationUs();
    if (shownUs == MediaSample.NO_TIME) {
      shownUs = sample.decodeUs();
    }
    if (shownUs == MediaSample.NO_TIME) {
      shownUs = nextTimesUs.getOrDefault(track.id(), lastPictureUs);
    }
    long decodeUs = sample.decodeUs() == MediaSample.NO_TIME ? shownUs : sample.decodeUs();
    nextTimesUs.put(track.id(), shownUs + sample.durationUs());
    boolean key = sample.is(MediaSample.KEY) || track.kind() == MediaTrack.Kind.AUDIO;
    interleaver.add(
        new SamplePacket(track, sample.data(), decodeUs, shownUs, sample.durationUs(), key));
    drain(false);
  }

  private void drain(boolean all) throws IOException {
    if (failed || closed) {
      throw new IOException(file.path + " can no longer be written");
    }
    if (!begun && interleaver.isFull() && !presentation.hasPictures()) {
      interleaver.poll();
      presentation.warn("What the other tracks hold long before the first picture is left out.");
    }
    failed = true;
    while (presentation.hasPictures() && (all ? !interleaver.isEmpty() : interleaver.isReady())) {
      if (!begun) {
        writer.begin(interleaver.waiting());
        begun = true;
      }
      writer.write(interleaver.poll());
    }
    failed = false;
  }

  /** Returns, once the muxer is closed, a sentence on each thing that the file could not keep. */
  public List<String> warnings() {
    return presentation.warnings();
  }

  /** Completes the file. Without any picture it stays empty. */
  @Override
  public void close() throws IOException {
    if (closed) {
      return;
    }
    try (file) {
      if (failed) {
        writer.salvage();
      } else {
        finish();
      }
    } finally {
      closed = true;
    }
    if (begun && !failed) {
      writer.afterClosing();
    }
  }

  private void finish() throws IOException {
    try {
      clock.flush();
      drain(true);
      if (begun) {
        writer.finish();
        file.flush();
      }
    } catch (IOException full) {
      try {
        writer.salvage();
      } catch (IOException again) {
        full.addSuppressed(again);
      }
      throw full;
    }
  }
}
