/**
 * The look-ahead stage, in front of the decoder. Start at {@link
 * io.mend264.codec.internal.lookahead.LookAheadStage}.
 */
@NullMarked
package io.mend264.codec.internal.lookahead;

import org.jspecify.annotations.NullMarked;
