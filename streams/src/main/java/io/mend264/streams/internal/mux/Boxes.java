package io.mend264.streams.internal.mux;

import java.util.function.IntSupplier;

/** Writes the nested boxes of ISO/IEC 14496-12. */
final class Boxes {
  private static final long MAX_SHORT_TIME = Integer.MAX_VALUE;

  private Boxes() {}

  static void box(ByteWriter out, String type, Runnable contents) {
    int start = out.size();
    out.u32(0).text(type);
    contents.run();
    out.set(start, out.size() - start, Integer.BYTES);
  }

  static void fullBox(ByteWriter out, String type, int version, int flags, Runnable contents) {
    box(
        out,
        type,
        () -> {
          out.u8(version).number(flags, 3);
          contents.run();
        });
  }

  /** Writes a full box that starts with a count, which {@code entries} returns. */
  static void table(ByteWriter out, String type, IntSupplier entries) {
    fullBox(
        out,
        type,
        0,
        0,
        () -> {
          int at = out.size();
          out.u32(0);
          out.set(at, entries.getAsInt(), Integer.BYTES);
        });
  }

  /** Returns version 1, whose times have 64 bits, if a duration needs it. */
  static int versionFor(long duration) {
    return duration > MAX_SHORT_TIME ? 1 : 0;
  }
}
