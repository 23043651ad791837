package io.mend264.tools.internal.image;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.zip.CRC32;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import org.jspecify.annotations.Nullable;

/**
 * Reads the common kinds of PNG without starting AWT, which with ImageIO takes about as long as the
 * fast preset needs to conceal a large image.
 */
final class PngReader {
  static final long SIGNATURE = 0x89504e470d0a1a0aL;
  static final int IHDR = 0x49484452;
  static final int IDAT = 0x49444154;
  static final int IEND = 0x49454e44;
  private static final int TRNS = 0x74524e53;
  private static final List<String> DISPLAY_CHUNKS =
      List.of("iCCP", "sRGB", "gAMA", "cHRM", "cICP", "pHYs");
  private static final int HEADER_BYTES = 13;
  private static final int CHUNK_FRAME_BYTES = 12;

  /** Deflate cannot shrink data further than this, so a header that claims more is false. */
  private static final int MAX_INFLATION = 1032;

  /** By colour type; 0 where the type has a palette or does not exist. */
  private static final int[] CHANNELS = {1, 0, 3, 0, 2, 0, 4, 0};

  private final Inflater inflater = new Inflater();
  private final Iterator<ByteBuffer> chunks;

  private PngReader(List<ByteBuffer> chunks) {
    this.chunks = chunks.iterator();
  }

  /** Returns null for a palette, a colour key, interlacing or under 8 bits in a sample. */
  static @Nullable StillImage read(byte[] file) throws IOException {
    ByteBuffer in = ByteBuffer.wrap(file).position(Long.BYTES);
    ByteBuffer header = null;
    List<ByteBuffer> data = new ArrayList<>();
    ByteArrayOutputStream display = new ByteArrayOutputStream();
    boolean keyed = false;
    while (in.remaining() >= CHUNK_FRAME_BYTES) {
      int start = in.position();
      int length = in.getInt();
      int type = in.getInt();
      if (type == IEND) {
        break;
      }
      ByteBuffer body = body(in, length, type == IHDR || type == IDAT);
      if (type == IHDR) {
        header = body;
      } else if (type == IDAT) {
        data.add(body);
      } else if (DISPLAY_CHUNKS.contains(new String(file, start + 4, 4, US_ASCII))) {
        display.write(file, start, length + CHUNK_FRAME_BYTES);
      }
      keyed |= type == TRNS;
    }
    if (header == null || header.remaining() != HEADER_BYTES) {
      throw new IOException("the PNG has no header");
    }
    int width = header.getInt(0);
    int height = header.getInt(4);
    int depth = header.get(8);
    int channels = CHANNELS[header.get(9) & 7];
    if (keyed || channels == 0 || (depth != 8 && depth != 16) || header.get(12) != 0) {
      return null;
    }
    if (StillImage.requireSize(width, height, channels * depth / 8) / MAX_INFLATION > file.length) {
      throw cutShort();
    }
    StillImage image = StillImage.allocate(width, height, channels, depth / 8);
    new PngReader(data).readRows(image);
    image.setPngChunks(display.toByteArray());
    return image;
  }

  private static ByteBuffer body(ByteBuffer in, int length, boolean verify) throws IOException {
    if (length < 0 || length > in.remaining() - Integer.BYTES) {
      throw cutShort();
    }
    int start = in.position();
    int stored = in.position(start + length).getInt();
    if (verify) {
      CRC32 crc = new CRC32();
      crc.update(in.slice(start - Integer.BYTES, length + Integer.BYTES));
      if ((int) crc.getValue() != stored) {
        throw new IOException("the PNG fails its checksum");
      }
    }
    return in.slice(start, length);
  }

  private void readRows(StillImage image) throws IOException {
    int step = image.channels() * image.sampleBytes();
    int rowBytes = image.width() * step;
    // Each row starts with a pixel of zeros, which is what the filters see left of the image. The
    // filter type is inflated into that pixel's last byte.
    byte[] row = new byte[step + rowBytes];
    byte[] above = new byte[step + rowBytes];
    try {
      for (int y = 0; y < image.height(); y++) {
        inflate(row, step - 1);
        int filter = row[step - 1];
        row[step - 1] = 0;
        switch (filter) {
          case 0 -> {}
          case 1 -> addLeft(row, step);
          case 2 -> addAbove(row, above);
          case 3 -> addAverage(row, above, step);
          case 4 -> addPaeth(row, above, step);
          default -> throw new IOException("the PNG has an unknown row filter");
        }
        System.arraycopy(row, step, image.samples(), y * rowBytes, rowBytes);
        byte[] spare = above;
        above = row;
        row = spare;
      }
    } catch (DataFormatException e) {
      throw new IOException("the PNG's compressed data is corrupt", e);
    } finally {
      inflater.end();
    }
  }

  private void inflate(byte[] row, int start) throws IOException, DataFormatException {
    for (int filled = start; filled < row.length; ) {
      int count = inflater.inflate(row, filled, row.length - filled);
      filled += count;
      if (count == 0) {
        if (inflater.finished() || !inflater.needsInput() || !chunks.hasNext()) {
          throw cutShort();
        }
        inflater.setInput(chunks.next());
      }
    }
  }

  private static void addLeft(byte[] row, int step) {
    for (int i = step; i < row.length; i++) {
      row[i] += row[i - step];
    }
  }

  private static void addAbove(byte[] row, byte[] above) {
    for (int i = 0; i < row.length; i++) {
      row[i] += above[i];
    }
  }

  private static void addAverage(byte[] row, byte[] above, int step) {
    for (int i = step; i < row.length; i++) {
      row[i] += (byte) (((row[i - step] & 0xff) + (above[i] & 0xff)) >> 1);
    }
  }

  /** Selects with sign masks: on photographs, branches here would be mispredicted all the time. */
  private static void addPaeth(byte[] row, byte[] above, int step) {
    for (int i = step; i < row.length; i++) {
      int left = row[i - step] & 0xff;
      int up = above[i] & 0xff;
      int corner = above[i - step] & 0xff;
      int toLeft = magnitude(up - corner);
      int toUp = magnitude(left - corner);
      int toCorner = magnitude(left + up - 2 * corner);
      int other = up ^ ((up ^ corner) & ((toCorner - toUp) >> 31));
      int notLeft = ((toUp - toLeft) | (toCorner - toLeft)) >> 31;
      row[i] += (byte) (left ^ ((left ^ other) & notLeft));
    }
  }

  private static int magnitude(int value) {
    return (value ^ (value >> 31)) - (value >> 31);
  }

  private static IOException cutShort() {
    return new IOException("the PNG is cut short");
  }
}
