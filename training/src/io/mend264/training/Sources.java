package io.mend264.training;

import io.mend264.core.Plane;
import java.awt.image.BufferedImage;
import java.awt.image.Raster;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import javax.imageio.ImageIO;

/** The public files that a manifest lists: fetched where missing, checked, and prepared. */
final class Sources {
  /** Each clip is coded in all these ways, for both entropy coders and all picture types. */
  private static final List<String> X264_OPTIONS =
      List.of(
          "--crf 23",
          "--crf 30 --keyint 8",
          "--crf 19 --profile main --bframes 0 --preset veryfast",
          "--crf 26 --profile baseline",
          "--qp 24 --profile baseline --preset superfast --keyint 10 --slices 2");

  private static final int FILE = 0;
  private static final int SHA256 = 1;
  private static final int ADDRESS = 2;
  private static final int FIRST_PICTURE = 3;

  private final List<String[]> rows;
  private final Path folder;

  Sources(Path list, Path folder) throws IOException {
    rows = Files.readAllLines(list).stream().skip(1).map(line -> line.split("\t", -1)).toList();
    this.folder = folder;
  }

  /** Returns the photographs in the list's order, grey. */
  List<Plane> photographs() throws IOException {
    List<Plane> planes = new ArrayList<>();
    for (String[] row : rows) {
      BufferedImage image = ImageIO.read(fetch(row).toFile());
      if (image == null) {
        throw new IOException(row[FILE] + " is not an image; delete it to fetch it again");
      }
      Plane grey = grey(image);
      verify(row, grey.data());
      planes.add(grey);
    }
    return planes;
  }

  /** Takes the stored values, as Java would apply a gamma curve to a grey image's. */
  private static Plane grey(BufferedImage image) {
    Plane grey = Plane.allocate(image.getWidth(), image.getHeight());
    Raster raster = image.getRaster();
    boolean isGrey = image.getType() == BufferedImage.TYPE_BYTE_GRAY;
    for (int y = 0; y < grey.height(); y++) {
      for (int x = 0; x < grey.width(); x++) {
        grey.set(x, y, isGrey ? raster.getSample(x, y, 0) : luma(image.getRGB(x, y)));
      }
    }
    return grey;
  }

  /** The weights of BT.601, in 16 bits. */
  private static int luma(int rgb) {
    return (19595 * (rgb >> 16 & 0xff) + 38470 * (rgb >> 8 & 0xff) + 7471 * (rgb & 0xff) + 0x8000)
        >> 16;
  }

  /** Returns 40 pictures of each video, at most 640 wide, as streams from x264. */
  List<byte[]> streams() throws IOException, InterruptedException {
    Path clip = Files.createTempFile("mend264-", ".y4m");
    Path stream = Files.createTempFile("mend264-", ".264");
    List<byte[]> streams = new ArrayList<>();
    try {
      for (String[] row : rows) {
        Path video = fetch(row).toAbsolutePath();
        verify(row, Files.readAllBytes(video));
        String filter =
            "trim=start_frame=%d,scale='min(iw,640)':-2:flags=bicubic+bitexact+accurate_rnd,format=yuv420p"
                .formatted(Integer.parseInt(row[FIRST_PICTURE]));
        run(
            "ffmpeg -nostdin -v fatal -y -threads 1 -i",
            video.toString(),
            "-an",
            "-vsync",
            "0",
            "-frames:v",
            "40",
            "-vf",
            filter,
            clip.toString());
        for (String options : X264_OPTIONS) {
          run(
              "x264 --quiet --no-progress --cpu-independent --threads 1 " + options,
              "-o",
              stream.toString(),
              clip.toString());
          streams.add(Files.readAllBytes(stream));
        }
      }
    } finally {
      Files.delete(clip);
      Files.delete(stream);
    }
    return streams;
  }

  private static void run(String start, String... more) throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(List.of(start.split(" ", -1)));
    command.addAll(List.of(more));
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    byte[] said = process.getInputStream().readAllBytes();
    if (process.waitFor() != 0) {
      throw new IOException(
          command.get(0)
              + " failed: "
              + new String(said, java.nio.charset.StandardCharsets.UTF_8).strip());
    }
  }

  private Path fetch(String[] row) throws IOException {
    Path file = folder.resolve(row[FILE]);
    if (!Files.exists(file)) {
      System.out.println("Fetching " + row[ADDRESS]);
      Path partial = Files.createDirectories(folder).resolve(row[FILE] + ".part");
      try (InputStream in = URI.create(row[ADDRESS]).toURL().openStream()) {
        Files.copy(in, partial, StandardCopyOption.REPLACE_EXISTING);
      } catch (IOException e) {
        throw new IOException(
            "cannot fetch " + row[ADDRESS] + " (" + e + "); put it at " + file, e);
      }
      Files.move(partial, file);
    }
    return file;
  }

  /** A source that differs still gives usable weights, so the fit goes on. */
  private static void verify(String[] row, byte[] content) {
    if (!sha256(content).equals(row[SHA256])) {
      System.err.println(
          "train: " + row[FILE] + " is not as in the manifest, so the weights will differ");
    }
  }

  static String sha256(byte[] content) {
    try {
      return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(content));
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("every JDK has SHA-256", e);
    }
  }
}
