package io.mend264.codec.internal.reconstruct;

import io.mend264.codec.internal.dsp.IntraKernel;
import io.mend264.codec.internal.dsp.IntraNxN;
import io.mend264.codec.internal.dsp.Kernels;
import io.mend264.codec.internal.dsp.Surface;
import io.mend264.codec.internal.picture.CodedPicture;
import io.mend264.codec.internal.picture.Macroblocks;
import io.mend264.codec.internal.picture.Mb;
import io.mend264.codec.internal.picture.Neighbours;
import io.mend264.codec.internal.picture.Samples;
import io.mend264.codec.internal.picture.Slice;

/** Predicts a macroblock and adds its residual, with the kernels for one kind of sample. */
final class MacroblockBuilder {
  private final IntraKernel intra;
  private final InterPredictor inter;
  private final Residual transformed;
  private final Residual lossless = new LosslessResidual();
  private final Residual switching;

  MacroblockBuilder(Kernels kernels) {
    intra = kernels.intra();
    inter = new InterPredictor(kernels.inter());
    transformed = new TransformResidual(kernels.transform());
    switching = new SwitchingResidual(kernels.transform());
  }

  /** Reconstructs a macroblock, whose inter prediction may have been done already. */
  void build(CodedPicture picture, int column, int row, boolean predicted) {
    Macroblocks macroblocks = picture.macroblocks;
    int address = row * macroblocks.columns + column;
    int flags = macroblocks.flags[address];
    int parity = macroblocks.inField[address] ? row & 1 : Samples.FRAME;
    Samples samples = picture.frame.field(parity).samples;
    int ownRow = parity == Samples.FRAME ? row : row >> 1;
    Slice slice = picture.sliceOf(address);
    int lumaAt = samples.lumaAt(column, ownRow);
    int chromaAt = samples.chromaAt(column, ownRow);
    if ((flags & Mb.PCM) != 0) {
      copyPcm(macroblocks, address, samples, lumaAt, chromaAt);
      return;
    }
    boolean requantised =
        (flags & Mb.SI) != 0 || (flags & (Mb.SWITCHING | Mb.INTRA)) == Mb.SWITCHING;
    boolean hasResidual = requantised || macroblocks.coded[address] != 0;
    Residual residual =
        requantised
            ? switching
            : hasResidual && (flags & Mb.LOSSLESS) != 0 ? lossless : transformed;
    if (hasResidual) {
      residual.load(macroblocks, address, slice.header);
    }
    if ((flags & Mb.INTRA) != 0) {
      predictIntra(samples, flags, macroblocks.intraModes[address], lumaAt, chromaAt, residual);
    } else if (!predicted) {
      inter.predict(picture, slice, address, parity, 16 * column, 16 * ownRow);
    }
    if (hasResidual) {
      residual.addRest(samples, lumaAt, chromaAt);
    }
  }

  private void predictIntra(
      Samples samples, int flags, long modes, int lumaAt, int chromaAt, Residual residual) {
    int available = flags >> Mb.AVAILABLE_SHIFT & 63;
    for (int plane = 0; plane < (samples.isMonochrome() ? 1 : 3); plane++) {
      Surface surface = samples.planes[plane];
      if (plane > 0 && samples.chromaWidth == 8) {
        intra.chroma(
            surface, chromaAt, samples.chromaHeight, flags >> Mb.CHROMA_MODE_SHIFT & 3, available);
      } else if ((flags & Mb.INTRA_16X16) != 0) {
        intra.macroblock(surface, lumaAt, flags >> Mb.LUMA_MODE_SHIFT & 3, available);
      } else {
        predictBlocks(surface, plane, lumaAt, flags, modes, residual);
      }
    }
  }

  private void predictBlocks(
      Surface surface, int plane, int first, int flags, long modes, Residual residual) {
    int available = flags >> Mb.AVAILABLE_SHIFT & 63;
    int span = (flags & Mb.INTRA_8X8) != 0 ? 2 : 1;
    for (int n = 0; n < 16; n += span * span) {
      int position = Neighbours.blockInOrder(n);
      int x = position & 3;
      int y = position >> 2;
      int at = first + 4 * (y * surface.stride + x);
      int mode = (int) (modes >>> (4 * position)) & 15;
      intra.block(surface, at, 4 * span, mode, IntraNxN.blockAvailability(available, x, y, span));
      residual.addBlock(plane, position, mode, surface, at);
    }
  }

  private static void copyPcm(
      Macroblocks macroblocks, int address, Samples samples, int lumaAt, int chromaAt) {
    int[] values = macroblocks.levels();
    int next = macroblocks.firstLevel[address];
    for (int plane = 0; next < macroblocks.endLevel[address]; plane++) {
      Surface surface = samples.planes[plane];
      int width = plane == 0 ? 16 : samples.chromaWidth;
      int count = width * (plane == 0 ? 16 : samples.chromaHeight);
      for (int i = 0; i < count; i++) {
        int at = (plane == 0 ? lumaAt : chromaAt) + i / width * surface.stride + i % width;
        surface.set(at, values[next++] >> Macroblocks.POSITION_BITS);
      }
    }
  }
}
