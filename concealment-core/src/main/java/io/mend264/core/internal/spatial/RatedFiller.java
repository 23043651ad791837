package io.mend264.core.internal.spatial;

/** A filler that also says how well its method explained what is known around each sample. */
public interface RatedFiller extends BlockFiller {
  /** Returns, for each sample of the last block, an error in sample values; lower is better. */
  float[] mismatches();
}
