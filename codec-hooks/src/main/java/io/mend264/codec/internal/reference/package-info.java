/** Picture order counts, the reference store and reference picture lists. */
@NullMarked
package io.mend264.codec.internal.reference;

import org.jspecify.annotations.NullMarked;
