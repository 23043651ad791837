/** The encode command. */
@NullMarked
package io.mend264.tools.internal.encode;

import org.jspecify.annotations.NullMarked;
