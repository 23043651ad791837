/** The computations behind the quality metrics. */
@NullMarked
package io.mend264.core.internal.metrics;

import org.jspecify.annotations.NullMarked;
