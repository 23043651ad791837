package io.mend264.tools.internal.conceal;

import io.mend264.core.Concealer;
import io.mend264.core.LossMask;
import io.mend264.core.Workers;
import io.mend264.tools.internal.common.Messages;
import io.mend264.tools.internal.common.MethodOptions;
import io.mend264.tools.internal.common.Size;
import io.mend264.tools.internal.common.UsageException;
import io.mend264.tools.internal.common.UserFiles;
import io.mend264.tools.internal.common.VectorModule;
import io.mend264.tools.internal.common.WorkerPool;
import io.mend264.tools.internal.frames.LossOptions;
import io.mend264.tools.internal.image.ImageFiles;
import io.mend264.tools.internal.image.StillImage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Fills the lost pixels of a still image. */
@Command(
    name = "conceal",
    description = "Fill the lost pixels of a still image; received pixels stay unchanged.",
    customSynopsis = "mend264 conceal IMAGE (--mask MASK | --pattern PATTERN) -o OUT [OPTIONS]",
    footer = "%nExample: mend264 conceal photo.png --mask scratches.png -m best -o repaired.png")
public final class ConcealCommand implements Callable<Integer> {
  @Parameters(
      paramLabel = "IMAGE",
      description = "Grey or colour PNG, JPEG, BMP, TIFF, PGM or PPM.")
  Path input;

  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "OUT",
      description = "The repaired image: .png, .tif, .pgm, .ppm, .bmp or .jpg.")
  Path output;

  @Mixin LossOptions losses;
  @Mixin MethodOptions method;

  /** Creates the command, for picocli to fill in. */
  public ConcealCommand() {}

  @Override
  public Integer call() throws IOException {
    if (!losses.isGiven()) {
      throw new UsageException("say which pixels are lost, with --mask MASK or --pattern PATTERN");
    }
    ImageFiles.requireKnownExtension(output);
    UserFiles.requireWritable(output, input, losses.maskFile());
    VectorModule.preload();
    try (WorkerPool pool = new WorkerPool(method.threads())) {
      Future<StillImage> reading = pool.start(() -> ImageFiles.read(input));
      Concealer concealer = method.concealer();
      LossOptions.Losses lost = losses.load();
      StillImage image = WorkerPool.await(reading);
      LossMask mask = lost.mask(new Size(image.width(), image.height()), 0);
      repair(image, mask, concealer, pool.workers());
    }
    return 0;
  }

  private void repair(StillImage image, LossMask mask, Concealer concealer, Workers workers)
      throws IOException {
    long startNs = System.nanoTime();
    new ImageRepair(concealer, mask, workers).apply(image);
    long elapsedMs = (System.nanoTime() - startNs) / 1_000_000;
    ImageFiles.write(image, output, workers);
    ImageFiles.whatIsLost(image, output)
        .ifPresent(loss -> Messages.warn(output + " " + loss + "; .png keeps every sample"));
    if (mask.blocks().isEmpty()) {
      Messages.warn("no pixel is marked as lost, so " + output + " is a copy");
      return;
    }
    System.err.println(
        ("Concealed " + Messages.count(mask.blocks().lostCount(), "block"))
            + (" with " + concealer.name() + " in " + elapsedMs + " ms; wrote " + output));
  }
}
