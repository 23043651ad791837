/** The queue of units that wait to be decoded, and the account of those that are dropped. */
@NullMarked
package io.mend264.codec.internal.input;

import org.jspecify.annotations.NullMarked;
