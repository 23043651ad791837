package io.mend264.codec.internal.reconstruct;

import io.mend264.codec.internal.dsp.Surface;
import io.mend264.codec.internal.picture.Macroblocks;
import io.mend264.codec.internal.picture.Samples;
import io.mend264.codec.internal.syntax.SliceHeader;

/** Turns one macroblock's levels into its residual, and adds that to the prediction. */
interface Residual {
  /** The bits of a stored level that hold its position. */
  int POSITION_MASK = (1 << Macroblocks.POSITION_BITS) - 1;

  /** Takes a macroblock's levels. */
  void load(Macroblocks macroblocks, int address, SliceHeader header);

  /**
   * Adds one block of luma or 4:4:4 chroma, as intra prediction of the next block needs it.
   *
   * @param position the raster position of its first 4x4 block
   * @param mode the mode that predicted it
   */
  void addBlock(int plane, int position, int mode, Surface surface, int at);

  /** Adds every block that has not been added yet. */
  void addRest(Samples samples, int lumaAt, int chromaAt);
}
