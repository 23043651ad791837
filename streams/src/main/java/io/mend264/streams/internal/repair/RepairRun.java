package io.mend264.streams.internal.repair;

import io.mend264.codec.DecoderOptions;
import io.mend264.codec.NalUnit;
import io.mend264.codec.UnusableStreamException;
import io.mend264.core.Effort;
import io.mend264.core.Workers;
import io.mend264.streams.internal.mux.Container;
import io.mend264.streams.internal.mux.Muxer;
import io.mend264.streams.internal.sample.MediaSample;
import io.mend264.streams.internal.sample.PictureRate;
import io.mend264.streams.internal.source.Recording;
import io.mend264.streams.repair.RepairListener;
import io.mend264.streams.repair.RepairSummary;
import io.mend264.streams.track.MediaTrack;
import io.mend264.streams.track.TrackCodec;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.jspecify.annotations.Nullable;

/**
 * One repair. The input is read once, into a {@link SampleLog}, through which three readers move:
 * the {@link FrameScan} leads and finds the damage, the {@link SourceCursor} follows with what is
 * written, and around damage a {@link SpanDecoder} supplies the concealed pictures. The {@link
 * SpanPlanner} decides, and the {@link VideoWriter} does.
 */
public final class RepairRun {
  private static final int PAGE_BYTES = 4 << 20;
  private static final int PIPELINE_DEPTH = 4;

  private final Recording recording;
  private final Container container;
  private final DecoderOptions options;
  private final RepairListener listener;
  private final TrackLedger ledger;
  private int pageBytes = PAGE_BYTES;
  private @Nullable VideoWriter writer;
  private @Nullable Exception inputFailure;

  /** Prepares to repair a recording, which the caller closes. */
  public RepairRun(
      Recording recording, Container container, DecoderOptions options, RepairListener listener) {
    this.recording = recording;
    this.container = container;
    Effort effort = recording.isLive() ? Effort.REALTIME : Effort.FULL;
    DecoderOptions full = options.withDefaultEffort(effort).withDecodingOrder(false);
    this.options = full.pipelineDepth() == 0 ? full.withPipelineDepth(PIPELINE_DEPTH) : full;
    this.listener = listener;
    ledger = new TrackLedger(container);
  }

  /** Lets a test send a small input to disk. */
  RepairRun withPageBytes(int bytes) {
    pageBytes = bytes;
    return this;
  }

  /**
   * Writes the repaired recording. An earlier file of that name is replaced only by a complete one;
   * after a failure, the pictures written so far are kept under a name that the exception gives.
   */
  public RepairSummary writeTo(Path output) throws IOException {
    PictureRate rate = recording.rate().orElse(null);
    try (PendingFile file = new PendingFile(output)) {
      RepairSummary summary;
      try {
        summary = write(file.path(), rate);
        rethrow(inputFailure);
      } catch (IOException e) {
        if (listener.isCancelled() || pictures() == 0) {
          throw e;
        }
        throw new IOException(e.getMessage() + kept(file), e);
      } catch (UnusableStreamException e) {
        throw pictures() == 0 ? e : new UnusableStreamException(e.getMessage() + kept(file));
      }
      if (summary.pictures() == 0) {
        throw new UnusableStreamException(
            "the input holds no picture that can be decoded; check that it is H.264 and complete");
      }
      file.commit();
      return summary;
    }
  }

  private long pictures() {
    return writer == null ? 0 : writer.tally().frames();
  }

  private static String kept(PendingFile file) throws IOException {
    return " (the beginning is kept in " + file.keepAsPartial() + ")";
  }

  private static void rethrow(@Nullable Exception failure) throws IOException {
    if (failure instanceof IOException e) {
      throw e;
    }
    if (failure instanceof RuntimeException e) {
      throw e;
    }
  }

  private RepairSummary write(Path path, @Nullable PictureRate rate) throws IOException {
    ExecutorService pool = Executors.newCachedThreadPool(RepairRun::newThread);
    Executor executor = options.executor().orElse(pool);
    Workers workers = Workers.of(executor, options.threads());
    Path folder = Objects.requireNonNull(path.toAbsolutePath().getParent());
    try (SampleLog log = new SampleLog(folder, pageBytes);
        InputFeed input = new InputFeed(recording, log);
        FrameScan scan = new FrameScan(input, options, executor);
        EntryPoints entries = new EntryPoints(input, options)) {
      MiniGopQueue queue = new MiniGopQueue(scan, rate);
      queue.peek(0); // A live source has described its tracks by the time it has given a picture.
      Muxer muxer =
          Muxer.create(
              container, path, videoTrack(), recording.facts().display(), recording.sizeBytes());
      SourceCursor cursor = new SourceCursor(input, sample -> pass(sample, muxer));
      VideoWriter video = new VideoWriter(cursor, entries, muxer, options, workers, listener);
      writer = video;
      try (muxer;
          video) {
        SpanPlanner planner = new SpanPlanner(queue, video);
        while (planner.step()) {
          input.releaseBefore(Math.min(cursor.position(), entries.oldestNeeded()));
          report(input.shareBefore(cursor.position()), video.tally());
        }
        if (scan.refusal() == null) {
          cursor.readRest();
        }
        muxer.setDisplay(recording.facts().display());
      }
      inputFailure = input.failure() != null ? input.failure() : scan.refusal();
      return summarise(video, scan, muxer);
    } finally {
      pool.shutdown();
    }
  }

  private void report(double share, SpanTally tally) throws InterruptedIOException {
    listener.progress(share, tally.frames(), tally.frames() - tally.copied());
    if (listener.isCancelled()) {
      throw new InterruptedIOException("the repair was cancelled");
    }
  }

  private void pass(MediaSample sample, Muxer muxer) throws IOException {
    NalUnit set = sample.unit();
    if (set != null) {
      Objects.requireNonNull(writer).declare(set);
    } else {
      ledger.add(sample);
      muxer.writeSample(sample);
    }
  }

  private MediaTrack videoTrack() {
    return recording.facts().tracks().stream()
        .filter(track -> track.codec() == TrackCodec.H264)
        .findFirst()
        .orElse(MediaTrack.of(0, MediaTrack.Kind.VIDEO, TrackCodec.H264));
  }

  private RepairSummary summarise(VideoWriter video, FrameScan scan, Muxer muxer) {
    List<String> warnings = new ArrayList<>(ledger.warnings());
    warnings.addAll(muxer.warnings());
    if (video.droppedLayers()) {
      warnings.add("Only the base view and layer are kept from each repair up to an IDR picture.");
    }
    SpanTally tally = video.tally();
    return new RunSummary(
        recording.format(),
        tally.frames(),
        tally.copied(),
        tally.renumbered(),
        tally.durationUs(),
        tally.spans(),
        ledger.outcomes(tally.originUs()),
        recording.facts().notes(),
        scan.usage(),
        List.copyOf(warnings));
  }

  private static Thread newThread(Runnable task) {
    Thread thread = new Thread(task, "mend264-repair");
    thread.setDaemon(true);
    return thread;
  }
}
