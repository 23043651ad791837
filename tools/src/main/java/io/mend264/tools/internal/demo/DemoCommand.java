package io.mend264.tools.internal.demo;

import io.mend264.codec.DecodedPicture;
import io.mend264.codec.DecoderOptions;
import io.mend264.core.Concealers;
import io.mend264.core.Quality;
import io.mend264.core.TemporalMethod;
import io.mend264.core.Workers;
import io.mend264.streams.PictureImages;
import io.mend264.streams.Repairer;
import io.mend264.streams.VideoReader;
import io.mend264.streams.internal.loss.PacketDropper;
import io.mend264.streams.repair.RepairSummary;
import io.mend264.tools.internal.common.Messages;
import io.mend264.tools.internal.image.AwtImages;
import io.mend264.tools.internal.image.ImageFiles;
import io.mend264.tools.internal.image.LossOverlay;
import io.mend264.tools.internal.repair.SummaryText;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Makes a small damaged video, repairs it, and shows the difference. */
@Command(
    name = "demo",
    description = "Make a small damaged video, repair it, and show the difference.",
    customSynopsis = "mend264 demo [-o FOLDER]",
    footer = "%nExample: mend264 demo")
public final class DemoCommand implements Callable<Integer> {
  @Option(
      names = {"-o", "--output"},
      paramLabel = "FOLDER",
      description = "Where the streams, the recordings and the picture go (default: mend264-demo).")
  Path folder = Path.of("mend264-demo");

  /** Creates the command, for picocli to fill in. */
  public DemoCommand() {}

  @Override
  public Integer call() throws IOException {
    Files.createDirectories(folder);
    Path originalFile = folder.resolve("original.264");
    Path damagedFile = folder.resolve("damaged.264");
    Path pictureFile = folder.resolve("comparison.png");
    Sample.encode(originalFile);
    PacketDropper.Tally network = Sample.damage(originalFile, damagedFile);
    System.out.println(
        ("Encoded " + Scene.PICTURES + " pictures of " + Scene.WIDTH + "x" + Scene.HEIGHT)
            + (" and lost " + network.lost() + " of their " + network.exposed() + " packets."));

    DecoderOptions repair = DecoderOptions.defaults();
    DecoderOptions none =
        repair.withConcealer(Concealers.named("none")).withTemporal(TemporalMethod.OFF);
    List<DecodedPicture> original = decode(originalFile, repair);
    List<DecodedPicture> bare = decode(damagedFile, none);
    List<DecodedPicture> repaired = decode(damagedFile, repair);
    System.out.println();
    System.out.println("Luma PSNR of the video against its loss-free decode:");
    System.out.println("  without concealment  " + psnr(original, bare));
    System.out.println("  with concealment     " + psnr(original, repaired));

    int worst = mostDamaged(repaired);
    BufferedImage sheet = compare(original.get(worst), bare.get(worst), repaired.get(worst));
    ImageFiles.write(AwtImages.toStill(sheet), pictureFile, Workers.serial());
    System.out.println();
    System.out.println("Picture " + worst + ", which lost the most, is shown in " + pictureFile);
    System.out.println("To watch it all: mend264 play " + damagedFile);
    repairRecording(originalFile, damagedFile);
    return 0;
  }

  private void repairRecording(Path originalFile, Path damagedFile) throws IOException {
    Path broken = folder.resolve("broken.mov");
    Path fixed = folder.resolve("fixed.mov");
    SampleRecording.write(originalFile, damagedFile, broken);
    RepairSummary summary = Repairer.defaults().repair(broken, fixed);
    System.out.println();
    System.out.println("A recording with audio has the same losses in its middle third.");
    System.out.println("Repaired it as this does: mend264 repair " + broken + " -o " + fixed);
    SummaryText.describe(summary).forEach(line -> System.out.println("  " + line));
    System.out.println("Open both in any player.");
  }

  private static List<DecodedPicture> decode(Path file, DecoderOptions options) throws IOException {
    List<DecodedPicture> pictures = new ArrayList<>();
    try (VideoReader video = VideoReader.open(file, options)) {
      video.forEach(pictures::add);
    }
    return pictures;
  }

  private static int mostDamaged(List<DecodedPicture> pictures) {
    return IntStream.range(0, pictures.size())
        .boxed()
        .max(Comparator.comparingInt(index -> pictures.get(index).damage().lossMap().lostCount()))
        .orElseThrow();
  }

  private static BufferedImage compare(
      DecodedPicture original, DecodedPicture bare, DecodedPicture repaired) {
    BufferedImage losses = PictureImages.toBufferedImage(bare);
    LossOverlay.draw(losses, bare.damage(), bare.format());
    return Triptych.draw(
        List.of(
            new Triptych.Panel("Original", PictureImages.toBufferedImage(original)),
            new Triptych.Panel("Losses: " + psnr(List.of(original), List.of(bare)), losses),
            new Triptych.Panel(
                "Repaired: " + psnr(List.of(original), List.of(repaired)),
                PictureImages.toBufferedImage(repaired))));
  }

  private static String psnr(List<DecodedPicture> original, List<DecodedPicture> other) {
    double error = 0;
    for (int index = 0; index < original.size(); index++) {
      error += Quality.mse(original.get(index).frame().luma(), other.get(index).frame().luma());
    }
    return Messages.decimal(Quality.psnr(error / original.size()), 1) + " dB";
  }
}
