/** Hands damaged pictures to the concealment methods. */
@NullMarked
package io.mend264.codec.internal.repair;

import org.jspecify.annotations.NullMarked;
