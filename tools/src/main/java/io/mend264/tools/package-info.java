/** The command line's entry point. */
@NullMarked
package io.mend264.tools;

import org.jspecify.annotations.NullMarked;
