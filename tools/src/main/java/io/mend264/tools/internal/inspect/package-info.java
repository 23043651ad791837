/** The command that lists a stream's parameters, slices and losses. */
@NullMarked
package io.mend264.tools.internal.inspect;

import org.jspecify.annotations.NullMarked;
