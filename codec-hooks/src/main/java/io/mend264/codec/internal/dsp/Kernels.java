package io.mend264.codec.internal.dsp;

/** The kernels for one kind of sample. They hold buffers, so a set serves one thread at a time. */
public record Kernels(
    InterKernel inter, IntraKernel intra, TransformKernel transform, EdgeKernel edges) {
  /** Returns the fastest kernels for samples in shorts or in bytes. */
  public static Kernels of(boolean wide) {
    return wide ? plain() : packed();
  }

  /** Returns the fastest edge kernel alone. */
  public static EdgeKernel edges(boolean wide) {
    return wide ? new PlainEdges() : new PackedEdges();
  }

  /** Returns the versions that are written as the standard reads, for any samples. */
  static Kernels plain() {
    return new Kernels(new PlainInter(), new PlainIntra(), new PlainTransform(), new PlainEdges());
  }

  /** Returns the versions for bytes that work on several samples in a {@code long}. */
  static Kernels packed() {
    return new Kernels(
        new PackedInter(), new PackedIntra(), new InverseTransform(), new PackedEdges());
  }
}
