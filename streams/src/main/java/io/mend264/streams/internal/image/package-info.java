/** Turns decoded samples into RGB pixels. */
@NullMarked
package io.mend264.streams.internal.image;

import org.jspecify.annotations.NullMarked;
