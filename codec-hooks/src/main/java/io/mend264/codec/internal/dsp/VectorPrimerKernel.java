package io.mend264.codec.internal.dsp;

import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;

import java.util.function.BooleanSupplier;
import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.ShortVector;

/**
 * Prepares the JIT for the vector kernels. It turns an operation into an instruction only if it has
 * a profile of the API's own method, which takes some hundreds of calls; a kernel that is compiled
 * before then stays slow for good. So the operations that the kernels use least are run first.
 */
final class VectorPrimerKernel implements BooleanSupplier {
  private static final int CALLS = 600;

  private final short[] shorts = new short[16];
  private final byte[] bytes = new byte[16];

  /** Returns false, and does nothing, on a processor that would only emulate 256-bit vectors. */
  @Override
  public boolean getAsBoolean() {
    if (ShortVector.SPECIES_PREFERRED.vectorBitSize() < 256) {
      return false;
    }
    for (int i = 0; i < CALLS; i++) {
      callEach();
    }
    return true;
  }

  private void callEach() {
    ShortVector row = ShortVector.broadcast(ShortVector.SPECIES_256, (short) 1);
    IntVector pairs =
        row.sub(ShortVector.zero(ShortVector.SPECIES_256))
            .sub((short) 1)
            .abs()
            .lanewise(ASHR, 1)
            .lanewise(LSHL, 1)
            .or(row)
            .and(row)
            .reinterpretAsInts();
    pairs
        .and(1)
        .lanewise(LSHL, 1)
        .or(pairs)
        .lanewise(LSHR, 1)
        .reinterpretAsShorts()
        .intoArray(shorts, 0);
    ByteVector narrow = ByteVector.fromArray(ByteVector.SPECIES_128, bytes, 0);
    narrow.sub(narrow).and(narrow).add(narrow).intoArray(bytes, 0);
  }
}
