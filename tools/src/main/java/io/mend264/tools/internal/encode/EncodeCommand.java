package io.mend264.tools.internal.encode;

import io.mend264.codec.NalUnit;
import io.mend264.core.Frame;
import io.mend264.core.Quality;
import io.mend264.streams.internal.encode.Encoder;
import io.mend264.streams.internal.encode.EncoderSettings;
import io.mend264.streams.internal.encode.SliceGroupLayout;
import io.mend264.streams.internal.raw.AnnexBWriter;
import io.mend264.tools.internal.common.Messages;
import io.mend264.tools.internal.common.Progress;
import io.mend264.tools.internal.common.RawVideoWriter;
import io.mend264.tools.internal.common.Size;
import io.mend264.tools.internal.common.UsageException;
import io.mend264.tools.internal.common.UserFiles;
import io.mend264.tools.internal.common.VideoInfo;
import io.mend264.tools.internal.frames.FrameSource;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code mend264 encode}. */
@Command(
    name = "encode",
    description = "Encode a Baseline stream, with or without FMO.",
    customSynopsis = "mend264 encode IN -o OUT.264 [OPTIONS]",
    footer = "%nExample: mend264 encode clip.y4m --qp 28 --fmo dispersed:2 -o clip.264")
public final class EncodeCommand implements Callable<Integer> {
  private static final int START_CODE_BYTES = 4;

  @Parameters(
      paramLabel = "IN",
      description = "Y4M, raw I420, an image, numbered images (%%d), a stream, or - for a pipe.")
  Path input;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "OUT.264",
      required = true,
      description = "The Annex B stream, or - for standard output.")
  Path output;

  @Option(
      names = "--size",
      paramLabel = "WxH",
      description = "The size of raw I420, unless its name gives it.")
  @Nullable Size size;

  @Option(names = "--frames", paramLabel = "N", description = "Encode only the first N pictures.")
  long frames = Long.MAX_VALUE;

  @Option(names = "--qp", paramLabel = "QP", description = "0 to 51, or lossless (default: 28).")
  String qp = "28";

  @Option(
      names = "--fmo",
      paramLabel = "LAYOUT",
      description = "none (default), dispersed:N, interleaved:N, or map:FILE for an explicit map.")
  String fmo = "none";

  @Option(
      names = "--idr-period",
      paramLabel = "N",
      description = "An IDR picture every N (default: 250); 1 is all-intra, 0 only the first.")
  int idrPeriod = 250;

  @Option(names = "--slice-mbs", paramLabel = "N", description = "The most macroblocks in a slice.")
  int sliceMacroblocks;

  @Option(names = "--slice-bytes", paramLabel = "N", description = "The most bytes in a slice.")
  int sliceBytes;

  @Option(
      names = "--constrained-intra",
      description = "Predict intra macroblocks from intra ones only.")
  boolean constrainedIntra;

  @Option(
      names = "--recon",
      paramLabel = "R.yuv",
      description = "Also write the pictures as a decoder will give them, as I420 or .y4m.")
  @Nullable Path recon;

  private long pictures;
  private long bytes;
  private double squaredError;

  @Override
  public Integer call() throws IOException {
    EncoderSettings settings = settings();
    Outputs.check(output, recon, input, Outputs.fileIn(fmo));
    try (FrameSource source = FrameSource.open(input, size)) {
      Frame first = source.next();
      if (first == null) {
        throw new IOException(input + " has no pictures; check the file and any --size");
      }
      encode(source, first, settings.withDisplay(source.info().toDisplay()));
      System.err.printf(
          "%s, %s, %s kbit/s at %s pictures/s, luma PSNR %s dB%n",
          Messages.count(pictures, "picture"),
          Messages.count(bytes, "byte"),
          Messages.decimal(bytes * 8e-3 * source.info().rate() / pictures, 1),
          Messages.decimal(source.info().rate(), 2),
          Messages.decimal(Quality.psnr(squaredError / pictures), 2));
    }
    return 0;
  }

  private EncoderSettings settings() throws IOException {
    if (frames < 1) {
      throw new UsageException("--frames must be at least 1, not " + frames);
    }
    try {
      return withQp(EncoderSettings.defaults(), qp)
          .withGroups(SliceGroupLayout.parse(fmo, Path.of("")))
          .withIdrPeriod(idrPeriod)
          .withSliceMacroblocks(sliceMacroblocks)
          .withSliceBytes(sliceBytes)
          .withConstrainedIntra(constrainedIntra);
    } catch (IllegalArgumentException e) {
      throw new UsageException(String.valueOf(e.getMessage()));
    }
  }

  /** Applies a quantiser as users write it: a number, or {@code lossless}. */
  public static EncoderSettings withQp(EncoderSettings settings, String text) {
    if (text.equalsIgnoreCase("lossless")) {
      return settings.withEffort(EncoderSettings.Effort.LOSSLESS);
    }
    if (!text.matches("-?\\d{1,9}")) {
      throw new IllegalArgumentException("QP must be from 0 to 51 or lossless, not '" + text + "'");
    }
    return settings.withQp(Integer.parseInt(text));
  }

  private void encode(FrameSource source, Frame first, EncoderSettings settings)
      throws IOException {
    Encoder encoder = encoderFor(first, settings);
    Size current = Size.of(first);
    try (AnnexBWriter stream = new AnnexBWriter(Outputs.open(output));
        RawVideoWriter reconstruction = openReconstruction(source.info());
        Progress progress = new Progress("Encoding")) {
      for (Frame frame = first; frame != null; frame = pictures < frames ? source.next() : null) {
        if (!current.fits(frame)) {
          encoder = encoderFor(frame, settings).following(encoder);
          current = Size.of(frame);
        }
        for (NalUnit unit : encoder.encode(frame)) {
          stream.write(unit);
          bytes += START_CODE_BYTES + unit.size();
        }
        Frame decoded = encoder.reconstruction();
        if (reconstruction != null) {
          reconstruction.write(decoded);
        }
        squaredError +=
            Quality.mse(frame.luma(), decoded.luma().crop(0, 0, frame.width(), frame.height()));
        pictures++;
        double share = Math.max(source.progress(), (double) pictures / frames);
        progress.update(share, Messages.count(pictures, "picture"));
      }
    }
  }

  private Encoder encoderFor(Frame frame, EncoderSettings settings) throws IOException {
    if (frame.width() % 2 != 0 || frame.height() % 2 != 0) {
      Messages.warn(
          "4:2:0 video has even sides, so the last row or column of "
              + Size.of(frame)
              + " repeats");
    }
    try {
      return new Encoder(settings, frame.width(), frame.height());
    } catch (IllegalArgumentException e) {
      throw new IOException(input + ": " + e.getMessage(), e);
    }
  }

  private @Nullable RawVideoWriter openReconstruction(VideoInfo info) throws IOException {
    if (recon == null) {
      return null;
    }
    return UserFiles.extension(recon).equals("y4m")
        ? RawVideoWriter.y4m(Outputs.open(recon), info)
        : RawVideoWriter.i420(Outputs.open(recon));
  }
}
