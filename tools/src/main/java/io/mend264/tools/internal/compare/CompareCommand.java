package io.mend264.tools.internal.compare;

import io.mend264.core.LossMask;
import io.mend264.core.SampleFrame;
import io.mend264.tools.internal.common.JsonReport;
import io.mend264.tools.internal.common.Messages;
import io.mend264.tools.internal.common.PixelFormat;
import io.mend264.tools.internal.common.Progress;
import io.mend264.tools.internal.common.Size;
import io.mend264.tools.internal.common.StandardOutput;
import io.mend264.tools.internal.common.Terminal;
import io.mend264.tools.internal.common.UsageException;
import io.mend264.tools.internal.common.UserFiles;
import io.mend264.tools.internal.common.WorkerPool;
import io.mend264.tools.internal.frames.FrameSource;
import io.mend264.tools.internal.frames.LossOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Measures how far two images or videos are apart. */
@Command(
    name = "compare",
    description = "Measure PSNR, SSIM and MS-SSIM between two images or videos.",
    customSynopsis = "mend264 compare A B [OPTIONS]",
    footer = "%nExample: mend264 compare original.png repaired.png --mask scratches.png")
public final class CompareCommand implements Callable<Integer> {
  /** Each picture being measured holds several float copies of itself. */
  private static final int MAX_PICTURES_AT_ONCE = 8;

  @Parameters(
      index = "0",
      paramLabel = "A",
      description =
          "An image, numbered images such as %%04d.png, Y4M, raw video, any stream that 'decode'"
              + " reads, or - for standard input.")
  Path first;

  @Parameters(index = "1", paramLabel = "B", description = "Another, of any of these kinds.")
  Path second;

  @Option(
      names = "--size",
      paramLabel = "WxH",
      description = "The picture size of raw video, unless its name has one, as in a_352x288.yuv.")
  @Nullable Size rawSize;

  @Option(
      names = "--pixel-format",
      paramLabel = "F",
      description =
          "The format of raw video, such as yuv422p10le, gray or gbrp (default: that of the other side,"
              + " or yuv420p).")
  @Nullable String rawFormat;

  @Option(names = "--summary", description = "Leave out the line for each picture.")
  boolean summaryOnly;

  @Option(names = "--report", paramLabel = "FILE", description = "Write the figures as JSON too.")
  @Nullable Path reportFile;

  @Mixin LossOptions losses;

  private QualityScores total = QualityScores.NONE;
  private boolean masked;
  private boolean converted;

  private final StandardOutput out = new StandardOutput();

  /** Creates the command, for picocli to fill in. */
  public CompareCommand() {}

  @Override
  public Integer call() throws IOException {
    masked = losses.isGiven();
    if (UserFiles.isStandardStream(first) && UserFiles.isStandardStream(second)) {
      throw new UsageException("A and B cannot both be standard input; name a file for one");
    }
    if (reportFile != null) {
      UserFiles.requireWritable(reportFile, first, second, losses.maskFile());
    }
    LossOptions.Losses lost = masked ? losses.load() : null;
    PixelFormat format = rawFormat();
    boolean swapped = FrameSource.isRaw(first) && !FrameSource.isRaw(second);
    try (ComparedInput leader = new ComparedInput(swapped ? second : first, rawSize, format, null);
        ComparedInput follower =
            new ComparedInput(swapped ? first : second, rawSize, format, leader);
        JsonReport report = reportFile == null ? null : openReport(reportFile)) {
      try {
        compare(swapped ? follower : leader, swapped ? leader : follower, lost, report);
      } finally {
        if (report != null) {
          report.finish(
              json -> total.writeTo(json.name("pictures").value(total.pictures()), masked));
        }
      }
    }
    if (summaryOnly) {
      out.println(QualityScores.heading(masked));
    }
    if (summaryOnly || total.pictures() > 1) {
      out.println(total.row("all", masked));
    }
    return 0;
  }

  private @Nullable PixelFormat rawFormat() {
    try {
      return rawFormat == null ? null : PixelFormat.parse(rawFormat);
    } catch (IllegalArgumentException e) {
      throw new UsageException("--pixel-format", e);
    }
  }

  private JsonReport openReport(Path file) throws IOException {
    return new JsonReport(
        file, json -> json.name("a").value(first.toString()).name("b").value(second.toString()));
  }

  private void compare(
      ComparedInput a,
      ComparedInput b,
      LossOptions.@Nullable Losses lost,
      @Nullable JsonReport report)
      throws IOException {
    int atOnce = Math.min(Runtime.getRuntime().availableProcessors(), MAX_PICTURES_AT_ONCE);
    boolean linesShowProgress = !summaryOnly && Terminal.isStandardOutput();
    Queue<Future<QualityScores>> pending = new ArrayDeque<>();
    try (WorkerPool pool = new WorkerPool(atOnce + 1);
        Progress progress = new Progress("Comparing")) {
      for (long index = 0; a.hasPicture() && b.hasPicture(); index++) {
        pending.add(pool.start(measurement(a, b, lost, index)));
        if (pending.size() > atOnce) {
          record(WorkerPool.await(pending.remove()), report);
        }
        if (!linesShowProgress) {
          progress.update(a.progress(), Messages.count(total.pictures(), "picture"));
        }
        if (report == null && out.isReaderGone()) {
          return;
        }
        a.advance();
        b.advance();
      }
    } finally {
      while (!pending.isEmpty()) {
        record(WorkerPool.await(pending.remove()), report);
      }
    }
    if (a.hasPicture() || b.hasPicture()) {
      Messages.warn(
          ((a.hasPicture() ? b : a).path()
                  + " ends after "
                  + Messages.count(total.pictures(), "picture"))
              + (", so the rest of " + (a.hasPicture() ? a : b).path() + " is not compared"));
    }
  }

  private Callable<QualityScores> measurement(
      ComparedInput a, ComparedInput b, LossOptions.@Nullable Losses lost, long index)
      throws IOException {
    Size size = a.size();
    if (!size.equals(b.size())) {
      throw new IOException(
          (first + " is " + size + " but " + second + " is " + b.size())
              + (index > 0 ? " at picture " + index : "")
              + "; compare pictures of one size");
    }
    PixelFormat common = a.format().commonWith(b.format());
    if (!converted && !a.format().equals(b.format())) {
      converted = true;
      Messages.warn(
          (first + " is " + a.format() + " but " + second + " is " + b.format())
              + (", so they are compared as " + common));
    }
    LossMask mask = lost == null ? null : lost.mask(size, index);
    Supplier<SampleFrame> left = a.as(common);
    Supplier<SampleFrame> right = b.as(common);
    return () -> QualityScores.measure(left.get(), right.get(), mask);
  }

  private void record(QualityScores scores, @Nullable JsonReport report) throws IOException {
    long index = total.pictures();
    if (!summaryOnly) {
      if (index == 0) {
        out.println(QualityScores.heading(masked));
      }
      out.println(scores.row(Long.toString(index), masked));
    }
    if (report != null) {
      report.add(json -> scores.writeTo(json.name("index").value(index), masked));
    }
    total = total.plus(scores);
  }
}
