/** An example player, built only on the library's public API. */
@NullMarked
package io.mend264.tools.internal.play;

import org.jspecify.annotations.NullMarked;
