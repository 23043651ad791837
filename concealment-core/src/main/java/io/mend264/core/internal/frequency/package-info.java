/** Frequency selective extrapolation: one engine and the five published methods on it. */
@NullMarked
package io.mend264.core.internal.frequency;

import org.jspecify.annotations.NullMarked;
