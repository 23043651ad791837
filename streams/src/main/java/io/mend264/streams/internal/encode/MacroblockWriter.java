package io.mend264.streams.internal.encode;

import io.mend264.codec.NalUnit;

/** Writes {@code slice_data} (7.3.4) after a slice's header, under one entropy coder. */
interface MacroblockWriter {
  /**
   * Writes the mirror's current macroblock, as I_PCM if it would take more bits than are allowed.
   *
   * @return false, with nothing written, if the slice would pass its size limit
   */
  boolean write(Candidate candidate);

  /** Ends the slice. */
  NalUnit finish();
}
