package io.mend264.core.internal.template;

/** A rule that says how much each candidate contributes to a patch. */
interface MatchWeighting {
  /**
   * Writes the places that contribute and their weights, and returns how many there are. There is
   * at least one candidate.
   */
  int weigh(Matches matches, int[] places, float[] weights);
}
