package io.mend264.codec.internal.reconstruct;

import io.mend264.codec.internal.dsp.IntraMacroblock;
import io.mend264.codec.internal.dsp.IntraNxN;
import io.mend264.codec.internal.picture.CodedPicture;
import io.mend264.codec.internal.picture.Macroblocks;
import io.mend264.codec.internal.picture.Mb;
import io.mend264.codec.internal.picture.Motion;
import io.mend264.codec.internal.picture.Neighbours;
import io.mend264.codec.internal.picture.Samples;
import io.mend264.codec.internal.picture.Slice;

/**
 * Turns parsed macroblocks into samples, before deblocking. Intra prediction reads the row above,
 * so a row may be deblocked only after the row below it has been reconstructed.
 */
public final class Reconstructor {
  private final IntraNxN intra = new IntraNxN();
  private final InterPredictor inter = new InterPredictor();
  private final Residual residual = new Residual();
  private final Prefetcher prefetcher = new Prefetcher();

  /** Reconstructs the macroblocks of a row that are present. */
  public void reconstructRow(CodedPicture picture, int row) {
    Macroblocks macroblocks = picture.macroblocks;
    prefetcher.fetchRow(picture, row);
    int predictedUpTo = 0;
    for (int column = 0; column < macroblocks.columns; column++) {
      int address = row * macroblocks.columns + column;
      if (!macroblocks.isPresent(address)) {
        continue;
      }
      if (column >= predictedUpTo) {
        predictedUpTo = column + StillRuns.predict(picture, column, row);
      }
      if (column >= predictedUpTo || macroblocks.coded[address] != 0) {
        reconstruct(picture, column, row, column < predictedUpTo);
      }
    }
  }

  /** Reconstructs one macroblock. The chroma of a monochrome picture is left alone. */
  public void reconstruct(CodedPicture picture, int column, int row) {
    reconstruct(picture, column, row, false);
  }

  private void reconstruct(CodedPicture picture, int column, int row, boolean predicted) {
    Macroblocks macroblocks = picture.macroblocks;
    Samples samples = picture.frame.samples;
    int address = row * macroblocks.columns + column;
    int flags = macroblocks.flags[address];
    int coded = macroblocks.coded[address];
    Slice slice = picture.sliceOf(address);
    int lumaAt = samples.lumaAt(column, row);
    int chromaAt = samples.chromaAt(column, row);
    if ((flags & Mb.PCM) != 0) {
      copyPcm(picture, address, lumaAt, chromaAt);
      return;
    }
    if (coded != 0) {
      residual.load(macroblocks, address, slice.header.parameters);
    }
    if ((flags & Mb.INTRA) != 0) {
      predictIntra(picture, address, lumaAt, chromaAt);
    } else if (!predicted) {
      inter.predict(picture, slice, column, row);
    }
    if (coded != 0) {
      residual.addRest(samples, lumaAt, chromaAt);
    }
  }

  private void predictIntra(CodedPicture picture, int address, int lumaAt, int chromaAt) {
    Samples samples = picture.frame.samples;
    int flags = picture.macroblocks.flags[address];
    int available = flags >> Mb.AVAILABLE_SHIFT & 15;
    if ((flags & Mb.INTRA_16X16) != 0) {
      int mode = flags >> Mb.LUMA_MODE_SHIFT & 3;
      IntraMacroblock.predictLuma(samples.luma, lumaAt, samples.lumaStride, mode, available);
    } else {
      int span = (flags & Mb.INTRA_8X8) != 0 ? 2 : 1;
      predictBlocks(samples, lumaAt, picture.macroblocks.intraModes[address], span, available);
    }
    if (!picture.monochrome) {
      int mode = flags >> Mb.CHROMA_MODE_SHIFT & 3;
      IntraMacroblock.predictChroma(samples.cb, chromaAt, samples.chromaStride, mode, available);
      IntraMacroblock.predictChroma(samples.cr, chromaAt, samples.chromaStride, mode, available);
    }
  }

  private void predictBlocks(Samples samples, int lumaAt, long modes, int span, int available) {
    int stride = samples.lumaStride;
    for (int n = 0; n < 16; n += span * span) {
      int position = Neighbours.blockInOrder(n);
      int x = position & 3;
      int y = position >> 2;
      int at = lumaAt + 4 * (y * stride + x);
      int mode = (int) (modes >>> (4 * position)) & 15;
      int around = IntraNxN.blockAvailability(available, x, y, span);
      intra.predict(samples.luma, at, stride, 4 * span, mode, around);
      if (span == 2) {
        residual.add8x8(Motion.quadrantOf(position), samples.luma, at, stride);
      } else {
        residual.add4x4(position, samples.luma, at, stride);
      }
    }
  }

  private static void copyPcm(CodedPicture picture, int address, int lumaAt, int chromaAt) {
    Samples samples = picture.frame.samples;
    int[] values = picture.macroblocks.levels();
    int from = picture.macroblocks.firstLevel[address];
    copy(values, from, samples.luma, lumaAt, samples.lumaStride, 16);
    if (!picture.monochrome) {
      copy(values, from + 256, samples.cb, chromaAt, samples.chromaStride, 8);
      copy(values, from + 320, samples.cr, chromaAt, samples.chromaStride, 8);
    }
  }

  private static void copy(int[] values, int from, byte[] plane, int at, int stride, int size) {
    for (int i = 0; i < size * size; i++) {
      plane[at + i / size * stride + i % size] =
          (byte) (values[from + i] >> Macroblocks.POSITION_BITS);
    }
  }
}
