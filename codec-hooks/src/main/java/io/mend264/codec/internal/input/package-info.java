/** The units that wait to be decoded, and the count of what became of them. */
@NullMarked
package io.mend264.codec.internal.input;

import org.jspecify.annotations.NullMarked;
