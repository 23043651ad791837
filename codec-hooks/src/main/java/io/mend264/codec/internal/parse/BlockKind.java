package io.mend264.codec.internal.parse;

import java.util.Arrays;
import org.jcodec.codecs.h264.decode.CoeffTransformer;

/** The kinds of residual block ({@code ctxBlockCat}), with their scans and CABAC contexts. */
enum BlockKind {
  LUMA_DC(85, 105, 166, 227, spread(CoeffTransformer.zigzag4x4)),
  LUMA_AC(89, 120, 181, 237, Arrays.copyOfRange(CoeffTransformer.zigzag4x4, 1, 16)),
  LUMA_4X4(93, 134, 195, 247, CoeffTransformer.zigzag4x4.clone()),
  CHROMA_DC(97, 149, 210, 257, spread(new int[] {0, 1, 2, 3})),
  CHROMA_AC(101, 152, 213, 266, Arrays.copyOfRange(CoeffTransformer.zigzag4x4, 1, 16)),
  LUMA_8X8(-1, 402, 417, 426, CoeffTransformer.zigzag8x8.clone());

  final int codedContext;
  final int significantContext;
  final int lastContext;
  final int levelContext;

  /** Where each level is stored, counted from the block's start. */
  @SuppressWarnings("ImmutableEnumChecker") // never written; a list would box in the hottest loop
  final int[] scan;

  BlockKind(int coded, int significant, int last, int level, int[] scan) {
    codedContext = coded;
    significantContext = significant;
    lastContext = last;
    levelContext = level;
    this.scan = scan;
  }

  /** DC levels go to the starts of their blocks. */
  private static int[] spread(int[] order) {
    int[] positions = new int[order.length];
    for (int i = 0; i < order.length; i++) {
      positions[i] = 16 * order[i];
    }
    return positions;
  }
}
