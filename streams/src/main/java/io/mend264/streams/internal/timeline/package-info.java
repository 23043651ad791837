/** One trusted time for every sample: the only place that doubts a clock. Start at Timeline. */
@NullMarked
package io.mend264.streams.internal.timeline;

import org.jspecify.annotations.NullMarked;
