/** The one contract of every reader: tracks, samples, display data and notes. */
@NullMarked
package io.mend264.streams.internal.sample;

import org.jspecify.annotations.NullMarked;
