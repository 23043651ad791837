package io.mend264.codec.internal.dsp;

/** Intra prediction of bytes, eight samples at a time. */
final class PackedIntra implements IntraKernel {
  private final IntraNxN blocks = new IntraNxN();
  private final PlainIntra plain = new PlainIntra();

  @Override
  public void block(Surface plane, int at, int size, int mode, int available) {
    blocks.predict(plane.bytes, at, plane.stride, size, mode, available);
  }

  @Override
  public void macroblock(Surface plane, int at, int mode, int available) {
    IntraMacroblock.predictLuma(plane.bytes, at, plane.stride, mode, IntraNxN.whole(available));
  }

  @Override
  public void chroma(Surface plane, int at, int height, int mode, int available) {
    if (height == 8 && (available & IntraNxN.LOWER_LEFT_DIFFERS) == 0) {
      IntraMacroblock.predictChroma(plane.bytes, at, plane.stride, mode, available);
    } else {
      plain.chroma(plane, at, height, mode, available);
    }
  }
}
