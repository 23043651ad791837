package io.mend264.streams;

import io.mend264.codec.DecoderOptions;
import io.mend264.codec.NalUnit;
import io.mend264.codec.UnusableStreamException;
import io.mend264.streams.internal.mux.Container;
import io.mend264.streams.internal.repair.RepairRun;
import io.mend264.streams.internal.sample.InputFacts;
import io.mend264.streams.internal.sample.MediaSample;
import io.mend264.streams.internal.sample.SampleSink;
import io.mend264.streams.internal.sample.SampleSource;
import io.mend264.streams.internal.source.Recording;
import io.mend264.streams.repair.RepairListener;
import io.mend264.streams.repair.RepairSummary;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Repairs recordings: what is intact is copied, audio included, and only the damaged spans are
 * re-encoded from the concealed pictures.
 *
 * <pre>{@code
 * RepairSummary summary = Repairer.defaults().repair(Path.of("broken.mp4"), Path.of("fixed.mp4"));
 * }</pre>
 *
 * <p>The output's extension chooses its container: {@code .mp4}, {@code .mov}, {@code .mkv}, {@code
 * .ts} or {@code .264}. It is written as {@code NAME.partial.EXT} and replaces an older file only
 * when it is complete. If reading or writing fails on the way, the partial file stays, playable,
 * and the exception names it. A repairer is immutable, and may be used by several threads at once.
 */
public final class Repairer {
  private final DecoderOptions options;
  private final RepairListener listener;

  private Repairer(DecoderOptions options, RepairListener listener) {
    this.options = options;
    this.listener = listener;
  }

  /** Returns a repairer that conceals with full effort, on all cores. */
  public static Repairer defaults() {
    return new Repairer(DecoderOptions.defaults(), new RepairListener() {});
  }

  /** Sets how to conceal, and on how many threads. The effort is full unless they name another. */
  public Repairer withOptions(DecoderOptions concealment) {
    return new Repairer(Objects.requireNonNull(concealment), listener);
  }

  /** Sets who is told of the progress, and may cancel. */
  public Repairer withListener(RepairListener follower) {
    return new Repairer(options, Objects.requireNonNull(follower));
  }

  /**
   * Repairs a file of any kind that {@link UnitSource#open(Path)} knows.
   *
   * @throws IllegalArgumentException if the output is the input, or has an unknown extension
   * @throws UnusableStreamException if the input holds no H.264 that can be decoded
   */
  public RepairSummary repair(Path input, Path output) throws IOException {
    if (Files.exists(output) && Files.isSameFile(input, output)) {
      throw new IllegalArgumentException(
          output + " would overwrite the input; choose another name");
    }
    return repair(UnitSource.open(input), output);
  }

  /**
   * Repairs a source that has not been read yet, and closes it. Use {@link
   * UnitSource#withHeadersFrom} for an unfinished recording. A live source is recorded until it
   * ends or another thread closes it.
   *
   * @throws IllegalArgumentException if the output has an unknown extension
   * @throws UnusableStreamException if the input holds no H.264 that can be decoded
   */
  public RepairSummary repair(UnitSource source, Path output) throws IOException {
    try (source) {
      Recording recording =
          source instanceof VideoUnits opened
              ? opened.recording()
              : Recording.of(new Units(source));
      return new RepairRun(recording, containerOf(output), options, listener).writeTo(output);
    }
  }

  private static Container containerOf(Path output) {
    String name = String.valueOf(output.getFileName());
    int dot = name.lastIndexOf('.');
    return Container.of(dot < 0 ? "" : name.substring(dot + 1))
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    output
                        + " is of no kind that can be written; use .mp4, .mov, .mkv, .ts or .264"));
  }

  /** A caller's own source, as a recording of video alone. */
  private static final class Units implements SampleSource {
    private final UnitSource source;
    private final SampleSink sink = new SampleSink();

    Units(UnitSource source) throws IOException {
      this.source = source;
      sink.facts().setDisplay(source.display());
    }

    @Override
    public @Nullable MediaSample next() throws IOException {
      NalUnit unit = source.next();
      return unit == null ? null : MediaSample.of(sink.video(), unit);
    }

    @Override
    public InputFacts facts() {
      return sink.facts();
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
    public void close() throws IOException {
      source.close();
    }
  }
}
