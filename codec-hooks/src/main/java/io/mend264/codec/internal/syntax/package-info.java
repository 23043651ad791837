/** Parameter sets and slice headers, with every value checked where it is read. */
@NullMarked
package io.mend264.codec.internal.syntax;

import org.jspecify.annotations.NullMarked;
