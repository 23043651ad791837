package io.mend264.streams.internal.source;

import io.mend264.codec.NalUnit;
import io.mend264.codec.UnusableStreamException;
import io.mend264.streams.internal.io.ByteInput;
import io.mend264.streams.internal.io.RestartableDemuxer;
import io.mend264.streams.internal.mp4.Mp4Demuxer;
import io.mend264.streams.internal.raw.UnitShapes;
import io.mend264.streams.internal.sample.InputFacts;
import io.mend264.streams.internal.sample.ListedPicture;
import io.mend264.streams.internal.sample.MediaSample;
import io.mend264.streams.internal.sample.SampleSink;
import io.mend264.streams.internal.sample.SampleSource;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A file or stream, read through the demuxer that its content calls for. */
public final class DemuxedInput implements SampleSource {
  private final ByteInput input;
  private final SampleSink sink = new SampleSink();
  private final Formats.Choice choice;
  private boolean sawVideo;
  private boolean ended;

  /** Up to this position the input's faults have been noted, or were passed over by a restart. */
  private long notedUntil = -1;

  private DemuxedInput(ByteInput input) throws IOException {
    this.input = input;
    this.choice = Formats.choose(input, sink);
  }

  /** Takes over an input, which is closed at once if it is of no known kind. */
  public static DemuxedInput open(ByteInput input) throws IOException {
    try {
      return new DemuxedInput(input);
    } catch (IOException | RuntimeException e) {
      input.close();
      throw e;
    }
  }

  @Override
  public @Nullable MediaSample next() throws IOException {
    MediaSample sample = sink.poll();
    while (sample == null && !ended) {
      sink.facts().setRereading(input.position() <= notedUntil);
      try {
        ended = !choice.demuxer().advance();
      } finally {
        sink.facts().setRereading(false);
      }
      sample = sink.poll();
    }
    NalUnit unit = sample == null ? null : sample.unit();
    if (!sawVideo && unit != null && unit.bytes().get(0) >= 0) {
      sawVideo = UnitShapes.isSlice(unit) || unit.type() == UnitShapes.SPS;
    }
    if (sample == null && !sawVideo) {
      throw new UnusableStreamException(
          "found no H.264 video in the input, read as "
              + choice.name()
              + "; check that it is the right file and that it was copied whole");
    }
    return sample;
  }

  @Override
  public boolean restartAt(long position) throws IOException {
    if (position < 0
        || !input.isSeekable()
        || !(choice.demuxer() instanceof RestartableDemuxer demuxer)) {
      return false;
    }
    // The container's headers, and the origin of its clock, come with the first picture.
    while (!sawVideo && !ended) {
      next();
    }
    notedUntil =
        Math.max(notedUntil, Math.max(position, ended ? Long.MAX_VALUE : input.position()));
    sink.clear();
    sink.facts().setRereading(true);
    try {
      demuxer.restartAt(position);
    } finally {
      sink.facts().setRereading(false);
    }
    sink.keepConfiguration();
    ended = false;
    return true;
  }

  /**
   * Returns the pictures in decoding order, if an intact index lists them all, and otherwise none.
   * The first sample must have been read.
   */
  public List<ListedPicture> listedPictures() throws IOException {
    return choice.demuxer() instanceof Mp4Demuxer movie ? movie.listedPictures() : List.of();
  }

  @Override
  public InputFacts facts() {
    return sink.facts();
  }

  @Override
  public String format() {
    return choice.name();
  }

  @Override
  public long bytesRead() {
    return ended && input.size() >= 0 ? input.size() : input.position();
  }

  @Override
  public long sizeBytes() {
    return input.size();
  }

  @Override
  public void close() throws IOException {
    input.close();
  }
}
