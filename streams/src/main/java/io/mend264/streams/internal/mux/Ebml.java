package io.mend264.streams.internal.mux;

import java.util.function.Consumer;

/** Writes the elements of Matroska (RFC 8794). Ids include their length marks. */
final class Ebml {
  private static final int VOID = 0xec;

  private Ebml() {}

  private static int bytesOf(long value) {
    return Math.max(1, (Long.SIZE + 7 - Long.numberOfLeadingZeros(value)) / 8);
  }

  /** Writes an element's id and size. */
  static ByteWriter header(ByteWriter out, int id, long size) {
    int bytes = 1;
    while (size >= (1L << (7 * bytes)) - 1) {
      bytes++;
    }
    return out.number(id, bytesOf(id)).number(1L << (7 * bytes) | size, bytes);
  }

  static void master(ByteWriter out, int id, Consumer<ByteWriter> children) {
    ByteWriter contents = new ByteWriter();
    children.accept(contents);
    header(out, id, contents.size()).bytes(contents.view());
  }

  static void unsigned(ByteWriter out, int id, long value) {
    header(out, id, bytesOf(value)).number(value, bytesOf(value));
  }

  /** Writes a signed or unsigned number whose size does not depend on its value. */
  static void wide(ByteWriter out, int id, long value) {
    header(out, id, Long.BYTES).number(value, Long.BYTES);
  }

  static void real(ByteWriter out, int id, double value) {
    wide(out, id, Double.doubleToLongBits(value));
  }

  static void text(ByteWriter out, int id, String value) {
    master(out, id, contents -> contents.text(value));
  }

  static void binary(ByteWriter out, int id, byte[] value) {
    header(out, id, value.length).bytes(value);
  }

  /** Fills at least nine bytes with an element that means nothing. */
  static void pad(ByteWriter out, int bytes) {
    out.u8(VOID).u8(1).number(bytes - 9, 7).zeros(bytes - 9);
  }
}
