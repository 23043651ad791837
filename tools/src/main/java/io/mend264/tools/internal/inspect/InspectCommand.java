package io.mend264.tools.internal.inspect;

import io.mend264.codec.DecodedPicture;
import io.mend264.codec.DecoderOptions;
import io.mend264.codec.PictureType;
import io.mend264.codec.SliceInfo;
import io.mend264.core.Effort;
import io.mend264.core.Workers;
import io.mend264.streams.PictureImages;
import io.mend264.streams.UnitSource;
import io.mend264.streams.VideoReader;
import io.mend264.streams.track.DisplayData;
import io.mend264.tools.internal.common.Findings;
import io.mend264.tools.internal.common.Messages;
import io.mend264.tools.internal.common.NumberedFiles;
import io.mend264.tools.internal.common.StandardOutput;
import io.mend264.tools.internal.common.StopSignal;
import io.mend264.tools.internal.common.StreamInput;
import io.mend264.tools.internal.common.Tally;
import io.mend264.tools.internal.common.UsageException;
import io.mend264.tools.internal.image.AwtImages;
import io.mend264.tools.internal.image.ImageFiles;
import io.mend264.tools.internal.image.LossOverlay;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Lists what a stream holds and what it has lost, as {@code decode} finds it by default. */
@Command(
    name = "inspect",
    description = "List a stream's parameters and each picture's slices and losses.",
    customSynopsis = "mend264 inspect IN [OPTIONS]",
    footer = "%nExample: mend264 inspect damaged.264 --damaged --maps loss-%%04d.png")
public final class InspectCommand implements Callable<Integer> {
  @Option(names = "--damaged", description = "List only the pictures that lost macroblocks.")
  boolean damagedOnly;

  @Option(names = "--slices", description = "List every slice, not only the faulty ones.")
  boolean allSlices;

  @Option(names = "--draw", description = "Draw each loss map as text, # for a lost macroblock.")
  boolean drawText;

  @Option(
      names = "--maps",
      paramLabel = "OUT",
      description =
          "Write each damaged picture, repaired and with its losses marked, to numbered images such"
              + " as %%04d.png ("
              + LossOverlay.LEGEND
              + ").")
  @Nullable Path maps;

  @Mixin StreamInput input;

  private final Tally tally = new Tally();
  private String parameters = "";

  private final StandardOutput out = new StandardOutput();

  /** Creates the command, for picocli to fill in. */
  public InspectCommand() {}

  @Override
  public Integer call() throws IOException {
    NumberedFiles files = maps == null ? null : mapFiles(maps);
    // The losses do not depend on the effort; only a map shows how they were filled.
    DecoderOptions options =
        maps == null
            ? DecoderOptions.defaults().withEffort(Effort.REALTIME)
            : DecoderOptions.defaults();
    try (StopSignal stop = StopSignal.watch();
        VideoReader reader = VideoReader.open(input.open(), options)) {
      UnitSource source = reader.source();
      stop.follow(source);
      input.announce(source);
      while (!stop.isInterrupted() && !out.isReaderGone()) {
        try (DecodedPicture picture = reader.next()) {
          if (picture == null) {
            break;
          }
          list(picture, source);
          if (files != null && picture.damage().isDamaged()) {
            writeMap(picture, source.display(), files.get(tally.pictures()));
          }
          tally.add(picture.damage());
          stop.noteProgress();
        }
      }
      if (tally.pictures() == 0) {
        throw StreamInput.noPictures();
      }
      out.println("");
      Findings findings = input.findings(reader);
      for (String line : findings.lines()) {
        out.println("Note: " + line + ".");
      }
      out.println(
          Messages.count(tally.pictures(), "picture")
              + ". "
              + tally.verdict(findings, !stop.cutsInputShort()));
    }
    return 0;
  }

  private NumberedFiles mapFiles(Path pattern) throws IOException {
    ImageFiles.requireKnownExtension(pattern);
    input.requireWritable(pattern);
    return NumberedFiles.of(pattern)
        .orElseThrow(() -> new UsageException(pattern + NumberedFiles.NOT_NUMBERED));
  }

  private void list(DecodedPicture picture, UnitSource source) throws IOException {
    if (tally.pictures() == 0) {
      out.println(Listing.input(source));
    }
    if (parameters.isEmpty() || picture.type() != PictureType.MISSING) {
      String current = Listing.sequence(picture, source.display()) + "\n" + Listing.coding(picture);
      if (!current.equals(parameters)) {
        out.println((parameters.isEmpty() ? "" : "\n") + current + "\n");
        out.println(Listing.heading());
        parameters = current;
      }
    }
    boolean damaged = picture.damage().isDamaged();
    if (damagedOnly && !damaged) {
      return;
    }
    out.println(Listing.picture(tally.pictures(), picture));
    for (SliceInfo slice : picture.slices()) {
      if (allSlices || !slice.fault().isEmpty()) {
        out.println(Listing.slice(slice, picture.sliceGroups() > 1));
      }
    }
    if (drawText && damaged) {
      out.println(Listing.map(picture.damage().lossMap()));
    }
  }

  private void writeMap(DecodedPicture picture, DisplayData display, Path file) throws IOException {
    input.requireWritable(file);
    BufferedImage image =
        PictureImages.toBufferedImage(picture, display.withRotation(0, false), true);
    LossOverlay.draw(image, picture.damage(), picture.format());
    ImageFiles.write(
        AwtImages.toStill(PictureImages.upright(image, display)), file, Workers.serial());
  }
}
