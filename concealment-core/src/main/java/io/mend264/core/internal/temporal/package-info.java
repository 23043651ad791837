/** Filling lost macroblocks, and whole lost pictures, from the pictures around them. */
@NullMarked
package io.mend264.core.internal.temporal;

import org.jspecify.annotations.NullMarked;
