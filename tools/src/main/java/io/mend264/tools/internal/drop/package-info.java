/** The drop command. */
@NullMarked
package io.mend264.tools.internal.drop;

import org.jspecify.annotations.NullMarked;
