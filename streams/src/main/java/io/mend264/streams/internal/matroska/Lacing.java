package io.mend264.streams.internal.matroska;

import io.mend264.streams.internal.io.ByteInput;
import java.io.IOException;

/** The ways in which a block holds several frames. */
final class Lacing {
  private static final int XIPH = 1;
  private static final int FIXED = 2;

  private Lacing() {}

  /**
   * Reads the lace at the position of an input that holds one block, and returns the frames' sizes.
   * The last frame takes whatever is left.
   */
  static int[] frameSizes(ByteInput block, int flags) throws IOException {
    int kind = (flags >> 1) & 3;
    if (kind == 0 || !block.request(1)) {
      return new int[] {block.available()};
    }
    int[] sizes = new int[block.u8(0) + 1];
    block.skip(1);
    long size = 0;
    for (int i = 0; i < sizes.length - 1; i++) {
      size =
          switch (kind) {
            case XIPH -> xiphSize(block);
            case FIXED -> block.available() / sizes.length;
            default -> size + ebmlStep(block, i > 0);
          };
      sizes[i] = (int) Math.max(0, Math.min(size, block.available()));
    }
    sizes[sizes.length - 1] = block.available();
    return sizes;
  }

  private static long xiphSize(ByteInput block) throws IOException {
    long size = 0;
    int part = 255;
    while (part == 255 && block.request(1)) {
      part = block.u8(0);
      size += part;
      block.skip(1);
    }
    return size;
  }

  private static long ebmlStep(ByteInput block, boolean signed) throws IOException {
    int size = Element.numberSize(block, 0);
    if (size == 0) {
      return 0;
    }
    long value = Element.number(block, 0, size);
    block.skip(size);
    return signed ? value - ((1L << (7 * size - 1)) - 1) : value;
  }
}
