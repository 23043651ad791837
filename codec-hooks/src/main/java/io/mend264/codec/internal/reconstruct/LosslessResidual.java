package io.mend264.codec.internal.reconstruct;

import io.mend264.codec.internal.dsp.Surface;
import io.mend264.codec.internal.picture.Macroblocks;
import io.mend264.codec.internal.picture.Mb;
import io.mend264.codec.internal.picture.Samples;
import io.mend264.codec.internal.syntax.SliceHeader;
import java.util.Arrays;

/** The residual under transform bypass, where levels are differences of samples (8.5.15). */
final class LosslessResidual implements Residual {
  private static final int VERTICAL = 0;
  private static final int HORIZONTAL = 1;
  private static final int CHROMA_VERTICAL = 2;

  /** Each plane's differences in rows of 16. All zero between macroblocks. */
  private final int[][] differences = new int[3][256];

  private int blockSize;
  private int chromaBlocks;

  @Override
  public void load(Macroblocks macroblocks, int address, SliceHeader header) {
    int flags = macroblocks.flags[address];
    blockSize = (flags & Mb.TRANSFORM_8X8) != 0 ? 8 : 4;
    chromaBlocks = header.parameters.sps.chromaBlocks();
    int[] levels = macroblocks.levels();
    for (int i = macroblocks.firstLevel[address]; i < macroblocks.endLevel[address]; i++) {
      place(levels[i] & POSITION_MASK, levels[i] >> Macroblocks.POSITION_BITS);
    }
    for (int plane = 0; plane < 3; plane++) {
      if (plane == 0 || chromaBlocks == 16) {
        if ((flags & Mb.INTRA_16X16) != 0) {
          accumulate(differences[plane], 0, 16, flags >> Mb.LUMA_MODE_SHIFT & 3);
        }
      } else if ((flags & Mb.INTRA) != 0) {
        int mode = flags >> Mb.CHROMA_MODE_SHIFT & 3;
        if (mode == HORIZONTAL || mode == CHROMA_VERTICAL) {
          accumulate(differences[plane], 0, 16, mode == HORIZONTAL ? HORIZONTAL : VERTICAL);
        }
      }
    }
  }

  private void place(int position, int level) {
    boolean full = position < 256 || chromaBlocks == 16;
    int size = full ? blockSize : 4;
    int across = full ? 16 / size : 2;
    int perPlane = full ? 256 : 16 * chromaBlocks;
    int block = position % perPlane / (size * size);
    int x = block % across * size + position % size;
    int y = block / across * size + position / size % size;
    differences[full ? position / 256 : 1 + (position - 256) / perPlane][16 * y + x] = level;
  }

  /** Under vertical and horizontal prediction, each difference is from the sample before. */
  private static void accumulate(int[] values, int first, int size, int mode) {
    for (int y = mode == VERTICAL ? 1 : 0; mode <= HORIZONTAL && y < size; y++) {
      for (int x = mode == HORIZONTAL ? 1 : 0; x < size; x++) {
        int i = first + 16 * y + x;
        values[i] += values[i - (mode == VERTICAL ? 16 : 1)];
      }
    }
  }

  @Override
  public void addBlock(int plane, int position, int mode, Surface surface, int at) {
    int first = 16 * (position & 12) + 4 * (position & 3);
    accumulate(differences[plane], first, blockSize, mode);
    add(differences[plane], first, blockSize, blockSize, surface, at);
  }

  @Override
  public void addRest(Samples samples, int lumaAt, int chromaAt) {
    add(differences[0], 0, 16, 16, samples.planes[0], lumaAt);
    for (int plane = 1; plane < 3 && chromaBlocks > 0; plane++) {
      add(
          differences[plane],
          0,
          samples.chromaWidth,
          samples.chromaHeight,
          samples.planes[plane],
          chromaAt);
      Arrays.fill(differences[plane], 0);
    }
  }

  private static void add(int[] values, int first, int width, int height, Surface surface, int at) {
    for (int y = 0; y < height; y++) {
      for (int x = 0; x < width; x++) {
        int to = at + y * surface.stride + x;
        surface.set(to, surface.clip(surface.get(to) + values[first + 16 * y + x]));
        values[first + 16 * y + x] = 0;
      }
    }
  }
}
