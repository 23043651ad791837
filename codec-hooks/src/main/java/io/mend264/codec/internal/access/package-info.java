/** Access units: which slices make a picture. */
@NullMarked
package io.mend264.codec.internal.access;

import org.jspecify.annotations.NullMarked;
