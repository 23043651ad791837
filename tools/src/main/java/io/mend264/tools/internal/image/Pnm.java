package io.mend264.tools.internal.image;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.OutputStream;

/** Reads PGM and PPM, binary or plain, and writes them in binary. ImageIO knows neither. */
final class Pnm {
  private final byte[] file;
  private int position = 2;

  private Pnm(byte[] file) {
    this.file = file;
  }

  static boolean isPnm(byte[] head) {
    return head.length > 2
        && head[0] == 'P'
        && "2356".indexOf(head[1]) >= 0
        && (Character.isWhitespace(head[2]) || head[2] == '#');
  }

  /** Samples are scaled to the full 8 or 16 bits if the file's maximum is less. */
  static StillImage read(byte[] file) throws IOException {
    return new Pnm(file).image(file[1] == '2' || file[1] == '5' ? 1 : 3, file[1] < '5');
  }

  /** Writes 1 or 3 channels: grey from colour is its luma, and alpha is left out. */
  static void write(StillImage source, int channels, OutputStream out) throws IOException {
    StillImage image = channels < source.colourChannels() ? StillImage.of(source.luma()) : source;
    String size = image.width() + " " + image.height();
    out.write(
        ((channels == 1 ? "P5\n" : "P6\n") + size + "\n" + image.maxValue() + "\n")
            .getBytes(US_ASCII));
    StillImage row = StillImage.allocate(image.width(), 1, channels, image.sampleBytes());
    for (int y = 0; y < image.height(); y++) {
      for (int x = 0; x < image.width(); x++) {
        for (int channel = 0; channel < channels; channel++) {
          row.set(x, channel, image.get(y * image.width() + x, channel % image.colourChannels()));
        }
      }
      out.write(row.samples());
    }
  }

  private StillImage image(int channels, boolean plain) throws IOException {
    int width = number();
    int height = number();
    int max = number();
    if (max < 1 || max > 0xffff) {
      throw new IOException("its largest sample value must be from 1 to 65535");
    }
    int sampleBytes = max > 0xff ? 2 : 1;
    int bytes = StillImage.requireSize(width, height, channels * sampleBytes);
    if (bytes > file.length - position - (plain ? 0 : 1)) {
      throw new IOException("it is cut short");
    }
    StillImage image = StillImage.allocate(width, height, channels, sampleBytes);
    if (!plain) {
      System.arraycopy(file, position + 1, image.samples(), 0, bytes);
    }
    if (plain || max != image.maxValue()) {
      for (int pixel = 0; pixel < width * height; pixel++) {
        for (int channel = 0; channel < channels; channel++) {
          long value = Math.min(plain ? number() : image.get(pixel, channel), max);
          image.set(pixel, channel, (int) ((value * image.maxValue() + max / 2) / max));
        }
      }
    }
    return image;
  }

  private int number() throws IOException {
    boolean comment = false;
    for (; position < file.length; position++) {
      byte c = file[position];
      comment = c == '#' || (comment && c != '\n' && c != '\r');
      if (!comment && !Character.isWhitespace(c)) {
        break;
      }
    }
    int start = position;
    long value = 0;
    for (; position < file.length && file[position] >= '0' && file[position] <= '9'; position++) {
      value = Math.min(value * 10 + file[position] - '0', Integer.MAX_VALUE);
    }
    if (position == start) {
      throw new IOException("a number is missing at byte " + position);
    }
    return (int) value;
  }
}
