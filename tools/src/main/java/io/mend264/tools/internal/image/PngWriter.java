package io.mend264.tools.internal.image;

import io.mend264.core.Workers;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.zip.Adler32;
import java.util.zip.CRC32;
import java.util.zip.Deflater;

/** Writes PNG quickly: one filter, and strips of rows that are deflated in parallel. */
final class PngWriter {
  private static final int STRIP_BYTES = 1 << 18;
  private static final byte FILTER_AVERAGE = 3;
  private static final byte[] ZLIB_HEADER = {0x78, 0x01};

  /** By number of channels. */
  private static final byte[] COLOUR_TYPES = {-1, 0, 4, 2, 6};

  private PngWriter() {}

  static void write(StillImage image, OutputStream target, Workers workers) throws IOException {
    int rowBytes = image.samples().length / image.height();
    int stripRows = Math.max(1, STRIP_BYTES / rowBytes);
    int strips = (image.height() + stripRows - 1) / stripRows;
    byte[][] filtered = new byte[strips][];
    byte[][] deflated = new byte[strips][];
    workers.forEach(
        strips,
        strip -> {
          int top = strip * stripRows;
          filtered[strip] = filter(image, top, Math.min(stripRows, image.height() - top));
          deflated[strip] = deflate(filtered[strip], strip == strips - 1);
        });

    DataOutputStream out = new DataOutputStream(target);
    out.writeLong(PngReader.SIGNATURE);
    ByteBuffer header = ByteBuffer.allocate(13).putInt(image.width()).putInt(image.height());
    header.put((byte) (8 * image.sampleBytes())).put(COLOUR_TYPES[image.channels()]);
    chunk(out, PngReader.IHDR, header.array());
    out.write(image.pngChunks());
    chunk(out, PngReader.IDAT, ZLIB_HEADER);
    Adler32 checksum = new Adler32();
    for (int strip = 0; strip < strips; strip++) {
      checksum.update(filtered[strip]);
      chunk(out, PngReader.IDAT, deflated[strip]);
    }
    chunk(out, PngReader.IDAT, bigEndian((int) checksum.getValue()));
    chunk(out, PngReader.IEND, new byte[0]);
  }

  private static byte[] filter(StillImage image, int top, int rows) {
    int step = image.channels() * image.sampleBytes();
    int rowBytes = image.width() * step;
    byte[] strip = new byte[rows * (rowBytes + 1)];
    // As in the reader, a pixel of zeros stands left of each row.
    byte[] row = new byte[step + rowBytes];
    byte[] above = new byte[step + rowBytes];
    for (int y = top; y < top + rows; y++) {
      if (y > 0) {
        System.arraycopy(image.samples(), (y - 1) * rowBytes, above, step, rowBytes);
      }
      System.arraycopy(image.samples(), y * rowBytes, row, step, rowBytes);
      int start = (y - top) * (rowBytes + 1);
      strip[start] = FILTER_AVERAGE;
      subtractAverage(row, above, step, strip, start + 1 - step);
    }
    return strip;
  }

  private static void subtractAverage(byte[] row, byte[] above, int step, byte[] out, int shift) {
    for (int i = step; i < row.length; i++) {
      out[shift + i] = (byte) (row[i] - (((row[i - step] & 0xff) + (above[i] & 0xff)) >> 1));
    }
  }

  /** Every strip but the last ends on a byte boundary without a final block, so they join up. */
  private static byte[] deflate(byte[] strip, boolean last) {
    Deflater deflater = new Deflater(Deflater.BEST_SPEED, true);
    try {
      byte[] out = new byte[strip.length + strip.length / 8 + 128];
      if (!isMostlyFlat(strip)) {
        // Searching for repeats in a photograph's noise costs most of the time and saves nothing.
        // A new strategy takes effect in a call of its own.
        deflater.setStrategy(Deflater.HUFFMAN_ONLY);
      }
      int length = deflater.deflate(out);
      deflater.setInput(strip);
      if (last) {
        deflater.finish();
      }
      int flush = last ? Deflater.NO_FLUSH : Deflater.SYNC_FLUSH;
      length += deflater.deflate(out, length, out.length - length, flush);
      return Arrays.copyOf(out, length);
    } finally {
      deflater.end();
    }
  }

  private static boolean isMostlyFlat(byte[] strip) {
    int balance = 0;
    for (int i = 0; i < strip.length; i += 61) {
      balance += strip[i] == 0 ? 1 : -2;
    }
    return balance > 0;
  }

  private static void chunk(DataOutputStream out, int type, byte[] body) throws IOException {
    CRC32 crc = new CRC32();
    crc.update(bigEndian(type));
    crc.update(body);
    out.writeInt(body.length);
    out.writeInt(type);
    out.write(body);
    out.writeInt((int) crc.getValue());
  }

  private static byte[] bigEndian(int value) {
    return ByteBuffer.allocate(Integer.BYTES).putInt(value).array();
  }
}
