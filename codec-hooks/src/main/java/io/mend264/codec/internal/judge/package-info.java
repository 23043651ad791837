/** The loss judge: what is missing between pictures, as pure functions of the stream's history. */
@NullMarked
package io.mend264.codec.internal.judge;

import org.jspecify.annotations.NullMarked;
