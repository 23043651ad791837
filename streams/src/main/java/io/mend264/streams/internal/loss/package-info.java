/** Loss models, and the harness that applies them to a stream's packets. */
@NullMarked
package io.mend264.streams.internal.loss;

import org.jspecify.annotations.NullMarked;
