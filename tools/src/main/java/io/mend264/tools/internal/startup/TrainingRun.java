package io.mend264.tools.internal.startup;

import io.mend264.codec.NalUnit;
import io.mend264.core.Frame;
import io.mend264.core.Plane;
import io.mend264.core.Workers;
import io.mend264.streams.internal.encode.Encoder;
import io.mend264.streams.internal.encode.EncoderSettings;
import io.mend264.streams.internal.raw.AnnexBWriter;
import io.mend264.tools.Main;
import io.mend264.tools.internal.image.ImageFiles;
import io.mend264.tools.internal.image.StillImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/**
 * Runs the commands whose start-up time matters on tiny inputs. The launcher records which classes
 * that loads, and has the JVM archive them.
 */
public final class TrainingRun {
  private static final int SIDE = 80;

  private TrainingRun() {}

  /** Runs the commands in a temporary folder. */
  public static void main(String[] args) throws IOException {
    Path folder = Files.createTempDirectory("mend264");
    try {
      runImageCommands(folder);
      runVideoCommands(folder);
    } finally {
      try (Stream<Path> files = Files.list(folder)) {
        for (Path file : files.toList()) {
          Files.delete(file);
        }
      }
      Files.delete(folder);
    }
  }

  private static void runImageCommands(Path folder) throws IOException {
    Plane noise = Plane.allocate(SIDE, SIDE);
    new Random(1).nextBytes(noise.data());
    Plane holes = Plane.allocate(SIDE, SIDE);
    holes.crop(16, 32, 16, 16).fill(255);
    holes.crop(48, 32, 16, 16).fill(255);
    String image = save(noise, folder.resolve("image.png"));
    String mask = save(holes, folder.resolve("mask.png"));
    String out = folder.resolve("out.png").toString();
    for (String preset : List.of("fast", "balanced", "best")) {
      Main.run("conceal", image, "--mask", mask, "--method", preset, "-o", out);
    }
  }

  private static void runVideoCommands(Path folder) throws IOException {
    Path stream = folder.resolve("video.264");
    Encoder encoder = new Encoder(EncoderSettings.defaults().withSliceMacroblocks(5), SIDE, SIDE);
    Frame frame = Frame.allocate(SIDE, SIDE);
    new Random(1).nextBytes(frame.luma().data());
    try (AnnexBWriter writer = new AnnexBWriter(Files.newOutputStream(stream))) {
      for (int picture = 0; picture < 3; picture++) {
        List<NalUnit> units = encoder.encode(frame);
        // Each picture loses its last slice, so that concealment is loaded too.
        for (NalUnit unit : units.subList(0, units.size() - 1)) {
          writer.write(unit);
        }
      }
    }
    String report = folder.resolve("report.json").toString();
    Main.run("decode", stream.toString(), "-o", "null");
    Main.run(
        "decode",
        stream.toString(),
        "-o",
        folder.resolve("out.yuv").toString(),
        "--report",
        report);
  }

  private static String save(Plane plane, Path file) throws IOException {
    ImageFiles.write(StillImage.of(plane), file, Workers.serial());
    return file.toString();
  }
}
