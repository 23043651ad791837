/** Display order, and the pictures and reports that the caller receives. */
@NullMarked
package io.mend264.codec.internal.output;

import org.jspecify.annotations.NullMarked;
