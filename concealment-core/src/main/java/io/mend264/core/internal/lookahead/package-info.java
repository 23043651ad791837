/**
 * What later pictures tell about a damaged one: their motion, and the error that shows when intact
 * intra data replaces damaged samples. Start at {@link
 * io.mend264.core.internal.lookahead.ErrorTrace}.
 */
@NullMarked
package io.mend264.core.internal.lookahead;

import org.jspecify.annotations.NullMarked;
