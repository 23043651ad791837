package io.mend264.tools.internal.image;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.mend264.core.Plane;
import io.mend264.core.Workers;
import io.mend264.tools.internal.common.UsageException;
import io.mend264.tools.internal.common.UserFiles;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** Reads images by their content and writes them by their extension. */
public final class ImageFiles {
  /** How many of a file's first bytes {@link #isImage} wants. */
  public static final int SIGNATURE_BYTES = 16;

  private static final String FORMATS = "PNG, JPEG, BMP, TIFF, PGM or PPM";
  private static final List<String> SIGNATURES =
      List.of("\u00ff\u00d8\u00ff", "II*\0", "MM\0*", "GIF87a", "GIF89a");
  private static final List<String> EXTENSIONS =
      List.of("png", "pgm", "ppm", "pnm", "bmp", "tif", "tiff", "jpg", "jpeg");

  private ImageFiles() {}

  /** Returns whether a file that starts with these bytes is an image. */
  public static boolean isImage(byte[] head) {
    String text = new String(head, 0, Math.min(head.length, SIGNATURE_BYTES), ISO_8859_1);
    boolean bmp = text.startsWith("BM") && text.startsWith("\0\0\0\0", 6);
    return isPng(head) || Pnm.isPnm(head) || bmp || SIGNATURES.stream().anyMatch(text::startsWith);
  }

  /** Reads an image file. */
  public static StillImage read(Path path) throws IOException {
    try (InputStream in = UserFiles.openInput(path)) {
      byte[] head = in.readNBytes(SIGNATURE_BYTES);
      requireImage(head, path.toString());
      byte[] rest = in.readAllBytes();
      byte[] file = ByteBuffer.allocate(head.length + rest.length).put(head).put(rest).array();
      return decode(file, path.toString());
    }
  }

  /** Decodes a file's bytes; {@code name} is for messages. */
  public static StillImage decode(byte[] file, String name) throws IOException {
    requireImage(file, name);
    try {
      if (Pnm.isPnm(file)) {
        return Pnm.read(file);
      }
      StillImage common = isPng(file) ? PngReader.read(file) : null;
      return common != null ? common : AwtImages.read(file, name);
    } catch (IOException e) {
      String cause = e.getMessage() == null ? "it is cut short" : e.getMessage();
      throw new IOException(
          "cannot read the image " + name + ": " + cause + "; save it again as a plain PNG", e);
    }
  }

  /** Reads a mask, in which a pixel is lost if it is neither black nor fully transparent. */
  public static Plane readMask(Path path) throws IOException {
    StillImage image = read(path);
    if (image.isPlainGrey()) {
      return image.luma();
    }
    Plane mask = Plane.allocate(image.width(), image.height());
    for (int pixel = 0; pixel < mask.data().length; pixel++) {
      int ink = 0;
      for (int channel = 0; channel < image.colourChannels(); channel++) {
        ink |= image.get(pixel, channel);
      }
      boolean clear = image.hasAlpha() && image.get(pixel, image.channels() - 1) == 0;
      mask.data()[pixel] = (byte) (ink == 0 || clear ? 0 : 0xff);
    }
    return mask;
  }

  /** Returns whether the path's extension names a format that {@link #write} knows. */
  public static boolean canWrite(Path path) {
    return EXTENSIONS.contains(UserFiles.extension(path));
  }

  /** Throws unless {@link #canWrite}. */
  public static void requireKnownExtension(Path path) {
    if (!canWrite(path)) {
      throw new UsageException(
          "cannot tell the format of "
              + path
              + "; end its name in .png, .pgm, .ppm, .bmp, .tif or .jpg");
    }
  }

  /** Writes an image. PNG and TIFF keep every sample. */
  public static void write(StillImage image, Path path, Workers workers) throws IOException {
    requireKnownExtension(path);
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(path))) {
      switch (UserFiles.extension(path)) {
        case "png" -> PngWriter.write(image, out, workers);
        case "pgm" -> Pnm.write(image, 1, out);
        case "ppm" -> Pnm.write(image, 3, out);
        case "pnm" -> Pnm.write(image, image.colourChannels(), out);
        case "bmp" -> AwtImages.write(image, "bmp", out);
        case "tif", "tiff" -> AwtImages.write(image, "tiff", out);
        default -> AwtImages.write(image, "jpeg", out);
      }
    }
  }

  /** Returns, in a few words, what of an image the format of {@code path} cannot hold. */
  public static Optional<String> whatIsLost(StillImage image, Path path) {
    String format = UserFiles.extension(path);
    if (format.startsWith("jp")) {
      return Optional.of("is compressed with loss");
    }
    if (format.equals("pgm") && image.colourChannels() > 1) {
      return Optional.of("has no colour");
    }
    if (format.equals("bmp") && image.sampleBytes() > 1) {
      return Optional.of("has only 8 bits");
    }
    boolean keepsAlpha = format.equals("png") || format.startsWith("tif");
    return image.hasAlpha() && !keepsAlpha ? Optional.of("has no alpha") : Optional.empty();
  }

  private static void requireImage(byte[] head, String name) throws IOException {
    if (!isImage(head)) {
      String cause = head.length == 0 ? " is empty" : " is not an image of a known kind";
      throw new IOException(name + cause + "; give a " + FORMATS + " file");
    }
  }

  private static boolean isPng(byte[] head) {
    return head.length >= Long.BYTES && ByteBuffer.wrap(head).getLong() == PngReader.SIGNATURE;
  }
}
