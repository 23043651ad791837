package io.mend264.core.internal.frequency;

/** A rule that grows an {@link Extrapolator}'s model; what tells the methods apart. */
interface Selection {
  /** An energy below which a residual is rounding noise, relative to the squared total weight. */
  float NEGLIGIBLE = 1e-7f;

  /** Runs one iteration, or returns false if nothing is worth adding. */
  boolean iterate();

  /** Iterates until a count is reached or nothing is worth adding. */
  default void run(int iterations) {
    int done = 0;
    while (done < iterations && iterate()) {
      done++;
    }
  }
}
