package io.mend264.tools.internal.decode;

import io.mend264.codec.DecodedPicture;
import io.mend264.codec.DecoderOptions;
import io.mend264.codec.UnusableStreamException;
import io.mend264.core.ConcealerException;
import io.mend264.streams.FrameRate;
import io.mend264.streams.UnitSource;
import io.mend264.streams.VideoReader;
import io.mend264.tools.internal.common.Findings;
import io.mend264.tools.internal.common.Messages;
import io.mend264.tools.internal.common.MethodShares;
import io.mend264.tools.internal.common.Progress;
import io.mend264.tools.internal.common.RepairOptions;
import io.mend264.tools.internal.common.StopSignal;
import io.mend264.tools.internal.common.StreamInput;
import io.mend264.tools.internal.common.Tally;
import io.mend264.tools.internal.common.UsageException;
import io.mend264.tools.internal.common.UserFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Decodes a stream, conceals its losses and writes the video. */
@Command(
    name = "decode",
    description = "Decode H.264 video, repairing whatever is damaged.",
    customSynopsis = "mend264 decode IN -o OUT [OPTIONS]",
    footer = "%nExample: mend264 decode damaged.264 -o repaired.mp4 --report report.json")
public final class DecodeCommand implements Callable<Integer> {
  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "OUT",
      description =
          "The video: .mp4, .y4m, .yuv (raw planes), numbered images such as %%04d.png, - (Y4M on"
              + " standard output) or null (nothing).")
  Path output;

  @Option(
      names = "--report",
      paramLabel = "FILE",
      description = "Write each picture's losses, their cause and the method used, as JSON.")
  @Nullable Path reportFile;

  @Option(
      names = "--fps",
      paramLabel = "RATE",
      converter = RateConverter.class,
      description =
          "Pictures per second of .mp4 and Y4M, such as 30 or 30000/1001 (default: the"
              + " source's, or 25 if it has none).")
  @Nullable FrameRate rate;

  @Option(
      names = "--no-deinterlace",
      description = "Keep both fields of an interlaced picture in images, as other outputs do.")
  boolean woven;

  @Mixin RepairOptions repair;
  @Mixin StreamInput input;

  private final Tally tally = new Tally();
  private final MethodShares shares = new MethodShares();
  private final Timing timing = new Timing();

  /** Creates the command, for picocli to fill in. */
  public DecodeCommand() {}

  @Override
  public Integer call() throws IOException {
    DecoderOptions options = repair.decoderOptions();
    Destination destination = new Destination(output, input, rate, !woven);
    if (reportFile != null) {
      if (UserFiles.isStandardStream(reportFile)) {
        throw new UsageException("--report needs a file; for standard output, name /dev/stdout");
      }
      input.requireWritable(reportFile);
      UserFiles.requireDistinct(output, reportFile);
    }
    try (StopSignal stop = StopSignal.watch();
        VideoReader reader = open()) {
      UnitSource source = reader.source();
      stop.follow(source);
      input.announce(source);
      String ending = decodeOrExplain(reader, destination, options.threads(), stop);
      Findings findings = input.findings(reader);
      findings.warn();
      destination.warnOfDroppedAudio(source);
      System.err.println(
          ("Decoded " + Messages.count(tally.pictures(), "picture") + destination.describe())
              + (" in " + timing.describe() + ending + "."));
      System.err.println(tally.verdict(findings, ending.isEmpty()));
      shares.print(options);
      if (options.timeBudget().isPresent()) {
        System.err.println(timing.describeSlowest());
      }
    }
    return 0;
  }

  private VideoReader open() throws IOException {
    UnitSource source = input.open();
    return VideoReader.open(source, repair.decoderOptions(source));
  }

  /** Returns the words that say why the video ended early, if it did. */
  private String decodeOrExplain(
      VideoReader reader, Destination destination, int threads, StopSignal stop)
      throws IOException {
    try {
      decode(reader, destination, threads, stop);
      return stop.cutsInputShort() ? ", until interrupted" : "";
    } catch (IOException e) {
      if (Messages.isClosedPipe(e)) {
        return ", until the pipe was closed";
      }
      throw new IOException(Messages.describe(e) + kept(), e);
    } catch (UnusableStreamException e) {
      throw new IOException(input.explain(e) + kept(), e);
    } catch (ConcealerException e) {
      throw new IOException(e.getMessage() + kept(), e);
    }
  }

  private String kept() {
    return tally.pictures() == 0
        ? ""
        : " (stopped after " + Messages.count(tally.pictures(), "picture") + ")";
  }

  private void decode(VideoReader reader, Destination destination, int threads, StopSignal stop)
      throws IOException {
    UnitSource source = reader.source();
    DecodedPicture picture = reader.next();
    if (picture == null) {
      throw StreamInput.noPictures();
    }
    DecodeReport report = openReport(reader);
    try (PictureSink reported =
        report == null ? each -> {} : report.named(String.valueOf(reportFile))) {
      try (PictureSink sink = destination.open(picture.format(), source, threads);
          Progress progress = new Progress("Decoding")) {
        do {
          sink.write(picture);
          reported.write(picture);
          tally.add(picture.damage());
          shares.add(picture.damage());
          timing.add(picture.damage().concealmentTime());
          picture.close();
          stop.noteProgress();
          if (progress.isShown()) {
            progress.update(Progress.share(source), tally.brief());
          }
          picture = reader.next();
        } while (picture != null && !stop.isInterrupted());
      }
      if (report != null && picture == null && !stop.cutsInputShort()) {
        report.markComplete();
      }
    }
  }

  private @Nullable DecodeReport openReport(VideoReader reader) throws IOException {
    return reportFile == null ? null : new DecodeReport(reportFile, input, reader, repair);
  }
}
