package io.mend264.codec.internal.syntax;

import io.mend264.codec.NalUnit;
import org.jspecify.annotations.Nullable;

/**
 * A slice whose header is believed.
 *
 * @param unit the slice, or its data partition A
 * @param partitionB the partition with the intra residual, if the slice has one and it arrived
 * @param partitionC the partition with the inter residual, likewise
 */
public record CodedSlice(
    SliceHeader header, NalUnit unit, @Nullable NalUnit partitionB, @Nullable NalUnit partitionC) {

  /** Creates a slice without further partitions. */
  public CodedSlice(SliceHeader header, NalUnit unit) {
    this(header, unit, null, null);
  }
}
