package io.mend264.codec.internal.dsp;

import java.util.function.BooleanSupplier;

/** The kernels for one kind of sample. They hold buffers, so a set serves one thread at a time. */
public record Kernels(
    InterKernel inter, IntraKernel intra, TransformKernel transform, EdgeKernel edges) {
  /** Returns the fastest kernels that need no Vector API, for samples in shorts or in bytes. */
  public static Kernels of(boolean wide) {
    return wide
        ? new Kernels(new PlainInter(), new WideIntra(), new WideTransform(), new PlainEdges())
        : packed();
  }

  /** Returns the vector kernels or the scalar ones, as {@link KernelChoice} says. */
  public static Kernels of(boolean wide, boolean vector) {
    return vector ? vector(wide) : of(wide);
  }

  /** Returns the edge kernel alone. */
  public static EdgeKernel edges(boolean wide, boolean vector) {
    if (vector) {
      return create(wide ? "ShortEdge" : "ByteEdge", EdgeKernel.class);
    }
    return wide ? new PlainEdges() : new PackedEdges();
  }

  /**
   * Readies the JIT for the vector kernels, or returns false if the processor does not suit them.
   */
  static boolean prepareVectors() {
    return create("Primer", BooleanSupplier.class).getAsBoolean();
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

  /**
   * Returns the versions that use the Vector API, which must be present, for up to 10 bits. They
   * are found by name, since only they are compiled with its module.
   */
  static Kernels vector(boolean wide) {
    Kernels scalar = of(wide);
    String kind = wide ? "Short" : "Byte";
    return new Kernels(
        create(kind + "Inter", InterKernel.class),
        scalar.intra,
        scalar.transform,
        create(kind + "Edge", EdgeKernel.class));
  }

  private static <T> T create(String name, Class<T> type) {
    try {
      String full = Kernels.class.getPackageName() + ".Vector" + name + "Kernel";
      return Class.forName(full).asSubclass(type).getDeclaredConstructor().newInstance();
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("a vector kernel is missing", e);
    }
  }
}
