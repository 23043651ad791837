package io.mend264.tools.internal.image;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Turns a camera's JPEG upright, as the editor in which its mask was drawn showed it. */
final class ExifOrientation {
  private static final short START_OF_IMAGE = (short) 0xffd8;
  private static final short APP1 = (short) 0xffe1;
  private static final short START_OF_SCAN = (short) 0xffda;
  private static final int EXIF = 0x45786966;
  private static final short ORIENTATION_TAG = 0x0112;
  private static final int ENTRY_BYTES = 12;
  private static final int UPRIGHT = 1;

  private ExifOrientation() {}

  /** Returns the image turned as its file says, or itself if the file says nothing. */
  static StillImage apply(byte[] file, StillImage stored) throws IOException {
    int orientation = find(ByteBuffer.wrap(file));
    if (orientation <= UPRIGHT || orientation > 8) {
      return stored;
    }
    // Values 5 to 8 exchange the axes; within each four, the mirrored axes are none, x, both, y.
    boolean transposed = orientation > 4;
    boolean mirrorX = (orientation & 2) != 0;
    boolean mirrorY = ((orientation - 1) & 2) != 0;
    int width = transposed ? stored.height() : stored.width();
    int height = transposed ? stored.width() : stored.height();
    StillImage upright =
        StillImage.allocate(width, height, stored.channels(), stored.sampleBytes());
    for (int pixel = 0; pixel < width * height; pixel++) {
      int x = mirrorX ? width - 1 - pixel % width : pixel % width;
      int y = mirrorY ? height - 1 - pixel / width : pixel / width;
      for (int channel = 0; channel < stored.channels(); channel++) {
        upright.set(
            pixel, channel, stored.get(transposed ? x * height + y : y * width + x, channel));
      }
    }
    return upright;
  }

  private static int find(ByteBuffer file) {
    if (file.getShort(0) != START_OF_IMAGE) {
      return UPRIGHT;
    }
    int start = 2;
    while (start + 4 <= file.limit() && file.getShort(start) != START_OF_SCAN) {
      int end = Math.min(file.limit(), start + 2 + file.getChar(start + 2));
      if (file.getShort(start) == APP1 && end - start >= 18 && file.getInt(start + 4) == EXIF) {
        return findInTiff(file.slice(start + 10, end - start - 10));
      }
      start = end;
    }
    return UPRIGHT;
  }

  private static int findInTiff(ByteBuffer tiff) {
    tiff.order(tiff.get(0) == 'I' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
    int directory = tiff.getInt(4);
    if (directory < 0 || directory > tiff.limit() - 2) {
      return UPRIGHT;
    }
    int end = Math.min(tiff.limit(), directory + 2 + ENTRY_BYTES * tiff.getChar(directory));
    for (int entry = directory + 2; entry + ENTRY_BYTES <= end; entry += ENTRY_BYTES) {
      if (tiff.getShort(entry) == ORIENTATION_TAG) {
        return tiff.getShort(entry + 8);
      }
    }
    return UPRIGHT;
  }
}
