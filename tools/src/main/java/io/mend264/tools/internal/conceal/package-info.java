/** The command that repairs a still image. */
@NullMarked
package io.mend264.tools.internal.conceal;

import org.jspecify.annotations.NullMarked;
