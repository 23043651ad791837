/** The command that lists the concealment methods. */
@NullMarked
package io.mend264.tools.internal.methods;

import org.jspecify.annotations.NullMarked;
