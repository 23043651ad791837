/** Runs reconstruction, deblocking and concealment on as many threads as are allowed. */
@NullMarked
package io.mend264.codec.internal.pipeline;

import org.jspecify.annotations.NullMarked;
