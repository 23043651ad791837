package io.mend264.streams.internal.encode;

/** Takes syntax elements. The same code writes a macroblock and counts what it would cost. */
interface BitSink {
  /** Takes the low {@code length} bits of a value, at most 32. */
  void put(int value, int length);

  /** Returns the number of bits so far. */
  int position();

  default void flag(boolean value) {
    put(value ? 1 : 0, 1);
  }

  /** Takes ue(v). JCodec's own writer stops at 32766, which a macroblock address can pass. */
  default void ue(int value) {
    int zeros = ueLength(value) / 2;
    put(0, zeros);
    put(value + 1, zeros + 1);
  }

  default void se(int value) {
    ue(codeNumber(value));
  }

  static int seLength(int value) {
    return ueLength(codeNumber(value));
  }

  static int ueLength(int value) {
    return 63 - 2 * Integer.numberOfLeadingZeros(value + 1);
  }

  private static int codeNumber(int signed) {
    return signed > 0 ? 2 * signed - 1 : -2 * signed;
  }

  /** Only counts. */
  final class Counter implements BitSink {
    private int bits;

    Counter reset() {
      bits = 0;
      return this;
    }

    @Override
    public void put(int value, int length) {
      bits += length;
    }

    @Override
    public int position() {
      return bits;
    }
  }
}
