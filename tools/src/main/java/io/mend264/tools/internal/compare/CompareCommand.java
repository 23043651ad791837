package io.mend264.tools.internal.compare;

import io.mend264.core.Frame;
import io.mend264.core.LossMask;
import io.mend264.tools.internal.common.FrameSource;
import io.mend264.tools.internal.common.JsonReport;
import io.mend264.tools.internal.common.LossOptions;
import io.mend264.tools.internal.common.Messages;
import io.mend264.tools.internal.common.Progress;
import io.mend264.tools.internal.common.Size;
import io.mend264.tools.internal.common.StandardOutput;
import io.mend264.tools.internal.common.Terminal;
import io.mend264.tools.internal.common.UsageException;
import io.mend264.tools.internal.common.UserFiles;
import io.mend264.tools.internal.common.WorkerPool;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;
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
          "An image, numbered images such as %%04d.png, Y4M, raw I420, any stream that 'decode'"
              + " reads, or - for standard input.")
  Path first;

  @Parameters(index = "1", paramLabel = "B", description = "Another, of any of these kinds.")
  Path second;

  @Option(
      names = "--size",
      paramLabel = "WxH",
      description = "The picture size of raw I420, unless its name has one, as in a_352x288.yuv.")
  @Nullable Size rawSize;

  @Option(names = "--summary", description = "Leave out the line for each picture.")
  boolean summaryOnly;

  @Option(names = "--report", paramLabel = "FILE", description = "Write the figures as JSON too.")
  @Nullable Path reportFile;

  @Mixin LossOptions losses;

  private QualityScores total = QualityScores.NONE;
  private boolean masked;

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
    try (FrameSource a = FrameSource.open(first, rawSize);
        FrameSource b = FrameSource.open(second, rawSize);
        JsonReport report = reportFile == null ? null : openReport(reportFile)) {
      try {
        compare(a, b, lost, report);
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

  private JsonReport openReport(Path file) throws IOException {
    return new JsonReport(
        file, json -> json.name("a").value(first.toString()).name("b").value(second.toString()));
  }

  private void compare(
      FrameSource a, FrameSource b, LossOptions.@Nullable Losses lost, @Nullable JsonReport report)
      throws IOException {
    int atOnce = Math.min(Runtime.getRuntime().availableProcessors(), MAX_PICTURES_AT_ONCE);
    boolean linesShowProgress = !summaryOnly && Terminal.isStandardOutput();
    Queue<Future<QualityScores>> pending = new ArrayDeque<>();
    Frame left = a.next();
    Frame right = b.next();
    if (left == null || right == null) {
      throw new IOException((left == null ? first : second) + " holds no picture; check the file");
    }
    try (WorkerPool pool = new WorkerPool(atOnce + 1);
        Progress progress = new Progress("Comparing")) {
      for (long index = 0; left != null && right != null; index++) {
        pending.add(pool.start(measurement(left, right, lost, index)));
        if (pending.size() > atOnce) {
          record(WorkerPool.await(pending.remove()), report);
        }
        if (!linesShowProgress) {
          progress.update(a.progress(), Messages.count(total.pictures(), "picture"));
        }
        if (report == null && out.isReaderGone()) {
          return;
        }
        left = a.next();
        right = b.next();
      }
    } finally {
      while (!pending.isEmpty()) {
        record(WorkerPool.await(pending.remove()), report);
      }
    }
    if (left != null || right != null) {
      Messages.warn(
          ((left == null ? first : second)
                  + " ends after "
                  + Messages.count(total.pictures(), "picture"))
              + (", so the rest of " + (left == null ? second : first) + " is not compared"));
    }
  }

  private Callable<QualityScores> measurement(
      Frame left, Frame right, LossOptions.@Nullable Losses lost, long index) throws IOException {
    Size size = Size.of(left);
    if (!size.fits(right)) {
      throw new IOException(
          (first + " is " + size + " but " + second + " is " + Size.of(right))
              + (index > 0 ? " at picture " + index : "")
              + "; compare pictures of one size");
    }
    LossMask mask = lost == null ? null : lost.mask(size, index);
    return () -> QualityScores.measure(left, right, mask);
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
